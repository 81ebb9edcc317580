"""Each contract's way to its tiers."""

from decimal import Decimal

from schemas.rows import Row
from schemas.words import counted
from warehouse.present.reports.figures import Style
from warehouse.present.reports.listing import Field, Listing
from warehouse.present.reports.report import Report
from warehouse.present.risk_words import chance

NARROW_PCT = 1


def tiers(report: Report) -> Listing:
    rows = [row | _reading(row, report) for row in report.base("tiers")]
    rows.sort(key=lambda row: (-row["rebate_expected"], -row["volume"]))
    rows.sort(key=lambda row: (not row["at_risk"], -(row["at_stake"] or 0), not row["is_narrow"]))
    fields = [
        Field("ladder", "Contract"),
        Field("status", "Status"),
        Field("tier", "Tier reached" if report.closed else "Tier planned", Style.COUNT),
        Field("threshold", "From", _threshold_style),
        Field("discount_pct", "Rate", Style.RATE),
        Field("bonus_amount", "Bonuses", Style.MONEY, sparse=True),
        Field("cap_amount", "Cap", Style.MONEY, sparse=True),
        Field("rebate_expected", "Rebate", Style.MONEY, summed=True),
        Field("rebate_not_counted", "Of it, within the margin", Style.MONEY, summed=True, sparse=True),
        *_chance_fields(report),
        Field("volume", "Volume of the year", _volume_style),
        Field("share_pct", "As a share", Style.PERCENT, sparse=True),
        Field("fair_share_pct", "Fair share", Style.PERCENT, sparse=True),
        Field("headroom", "Headroom", _volume_style),
        Field("next_threshold", "Next tier from", _threshold_style),
        Field("to_next_tier", "Missing for it", _volume_style),
    ]
    if not report.closed and report.total["flown_tickets"]:
        fields += [
            Field("volume_flown", "Volume so far", _volume_style),
            Field("tier_so_far", "Tier so far", Style.COUNT),
            Field("rebate_accrued", "Rebate so far", Style.MONEY, summed=True),
            Field("tier_at_pace", "Tier at this pace", Style.COUNT),
            Field("rebate_at_pace", "Rebate at this pace", Style.MONEY, summed=True),
        ]
    note = "Headroom is what could go to other airlines before the tier is lost."
    if any(row["measure"] == "share_gap_pts" for row in rows):
        note += " Where there is a fair share, thresholds are points above it."
    if not report.closed:
        note = f"{statuses(report)} {note}"
    return Listing("Tiers", note, fields, rows, "No contract has a discount.")


def _chance_fields(report: Report) -> list[Field]:
    fields = [
        Field("chance_pct", "Chance of the tier", Style.PERCENT),
        Field("rebate_at_risk", "Rebate at risk", Style.MONEY, summed=True),
        Field("next_chance_pct", "Chance of the next", Style.PERCENT, sparse=True),
    ]
    return fields if report.total["draws"] else []


def statuses(report: Report) -> str:
    at_risk = "At risk: the plan counts on the tier, and the pace so far falls short of it. "
    narrow = f"Narrow: under {NARROW_PCT}% of the volume still to come is to spare."
    if report.total["draws"]:
        following = report.total["compliance_pct"].normalize()
        narrow += f" Chances assume that {following:f}% of bookings follow the plan from now on."
    return at_risk + narrow if report.total["flown_tickets"] else narrow


def _reading(row: Row, report: Report) -> Row:
    """What a row means. `reached_at` and `next_at` are the thresholds as volumes."""
    reached = "Reached" if report.closed else "On pace" if row["tier_at_pace"] is not None else "Planned"
    can_be_lost = row["rebate_expected"] > 0 and row["headroom"] is not None
    is_narrow = can_be_lost and 100 * row["headroom"] < NARROW_PCT * row["volume_planned"]
    return {
        "status": "At risk" if row["at_risk"] else "Narrow" if is_narrow else reached if row["tier"] else "No tier",
        "is_narrow": is_narrow,
        "emphasis": "alert" if row["at_risk"] else None,
        "at_stake": row["rebate_expected"] - row["rebate_at_pace"] if row["at_risk"] else None,
        "reached_at": None if row["headroom"] is None else row["volume"] - row["headroom"],
        "next_at": None if row["to_next_tier"] is None else row["volume"] + row["to_next_tier"],
        "story": " ".join(_story(row, report)),
    }


def _story(row: Row, report: Report) -> list[str]:
    def volume(amount: Decimal) -> str:
        if row["unit"] == "tickets":
            return counted(int(amount), "ticket")
        return report.money(amount, Style.CENTS if amount < 100 else Style.MONEY)

    def threshold(amount: Decimal) -> str:
        if row["measure"] == "share_gap_pts":
            side = "above" if amount >= 0 else "below"
            return f"{abs(amount).normalize():f} points {side} the fair share" if amount else "the fair share"
        return f"a share of {amount.normalize():f}%" if row["measure"] == "share_pct" else volume(amount)

    sentences = []
    if row["tier"]:
        start = f" {'on the spend beyond' if row['incremental'] else 'from'} {threshold(row['threshold'])}"
        spare = (
            ""
            if row["headroom"] is None
            else f", with {volume(row['headroom']) if row['headroom'] else 'nothing'} to spare"
        )
        pays = f"pays {row['discount_pct'].normalize():f}%" if row["discount_pct"] else "holds"
        sentences.append(f"Tier {row['tier']} {pays}{start if row['threshold'] or spare else ''}{spare}.")
    if row["chance_pct"] is not None and row["headroom"] is not None:
        sentences.append(f"Its chance under the plan is {chance(row['chance_pct'])}.")
    if row["bonus_amount"]:
        sentences.append(f"Bonuses come to {report.money(row['bonus_amount'])}.")
    if row["cap_amount"] is not None and row["rebate_expected"] >= row["cap_amount"]:
        sentences.append("The rebate is at its cap.")
    if row["at_risk"]:
        lower = f"tier {row['tier_at_pace']}, worth {report.money(row['rebate_at_pace'])}"
        sentences.append(f"The pace so far reaches {lower if row['tier_at_pace'] else 'no tier'}.")
    elif row["to_next_tier"] is not None:
        short = "was missed by" if report.closed else "needs another"
        sentences.append(f"Tier {row['tier'] + 1} {short} {volume(row['to_next_tier'])}.")
    return sentences


def _volume_style(row: Row) -> Style:
    return Style.TICKETS if row.get("unit") == "tickets" else Style.MONEY


def _threshold_style(row: Row) -> Style:
    return Style.RATE if row.get("measure") in ("share_pct", "share_gap_pts") else _volume_style(row)
