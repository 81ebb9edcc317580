"""An empty workbook with a sheet per table, a note on each column, and drop-downs."""

from datetime import datetime
from io import BytesIO

import polars as pl

from schemas.inputs import SCHEMAS, required_columns

ROWS = 5000
SHEETS = ("airlines", "alliances", "demand", "fares", "discounts", "baseline", "rates")
CHOICES = {
    "trip": ["return", "one_way"],
    "route_deal": ["yes", "no"],
    "incremental": ["yes", "no"],
    "applies_to": ["total", "non_route_deal"],
}
DEFINED_IN = {"airline": "airlines", "alliance": "alliances"}
NOTES = {
    "prefix": "The three digits that start its ticket numbers, like 074. Needed for BSP HOT files.",
    "month": "Like 2026-01.",
    "rate": "What one unit of this currency costs in the currency of tco.toml.",
    "airline": "A code or a name, the same on every sheet.",
    "name": "The airline's full name.",
    "alliance": "As on the alliances sheet.",
    "commission_pct": "The agency's commission, included in the fare. 7 means 7%.",
    "override_pct": "What the airline pays the agency on top. 1 means 1%.",
    "manager_hours": "Hours a year spent on this contract.",
    "origin": "Fill it in on every row of demand and fares, or on none.",
    "destination": "An airport, a city or any name, the same on every sheet.",
    "cabin": "Fill it in on every row of demand and fares, or on none.",
    "trip": "Blank means return.",
    "tickets": "For the whole contract year.",
    "region": "For rules and ladders that differ by region.",
    "min_carriers": "Replaces the policy's minimum of airlines in this market.",
    "min_share_pct": "Replaces the policy's minimum share for each airline in this market.",
    "price": "After any route deal; before taxes and back-end discounts.",
    "route_deal": "Is the price a negotiated one? Blank means no.",
    "extra_minutes": "Longer than the quickest trip.",
    "delay_minutes": "The usual delay.",
    "flights_per_week": "Blank passes any rule on frequency.",
    "currency": "Blank means the currency in tco.toml.",
    "from_amount": "The spend that earns this tier. Fill in one of the from_ columns.",
    "from_share_pct": "The share that earns this tier: of tickets if the row names a market, else of turnover.",
    "discount_pct": "This tier's whole rate. 5 means 5%.",
    "applies_to": "Blank means total.",
    "share_pct": "Today's share of the market. Give this or tickets.",
    "valid_from": "The first month, like 2026-01. Blank means always.",
    "valid_to": "The last month, like 2026-12. Blank means always.",
    "joint_ventures": "Those that the airline is in, between commas. A ladder names one in its alliance column.",
    "market_groups": "Named groups that the market is in, between commas.",
    "fair_share_pct": "The airline's share of this market without a contract. Needed for from_share_gap_pts.",
    "co2_kg": "Kilograms of CO2 per ticket.",
    "ladder_name": "Tells apart a party's ladders over the same markets. Their rebates add up.",
    "market_group": "Limits the ladder to one of the demand sheet's market_groups.",
    "from_tickets": "The number of tickets that earns this tier.",
    "from_share_gap_pts": "The points of share above the fair share that earn this tier.",
    "bonus_amount": "A sum paid once, on reaching this tier.",
    "incremental": "Is each rate earned only on the spend in its own band? The same on all tiers. Blank means no.",
    "cap_amount": "The most that the ladder pays in a year. The same on all tiers.",
}


def workbook_template() -> bytes:
    from xlsxwriter import Workbook  # type: ignore[import-untyped]  # only this command needs it

    content = BytesIO()
    with Workbook(content, {"in_memory": True, "strings_to_formulas": False}) as book:
        book.set_properties({"created": datetime(2026, 1, 1)})  # the same bytes every time
        required, optional = (book.add_format({"bold": True, "bg_color": shade}) for shade in ("#FFE699", "#EDEDED"))
        text = book.add_format({"num_format": "@"})
        for table in SHEETS:
            sheet = book.add_worksheet(table)
            sheet.freeze_panes(1, 0)
            for place, (name, column) in enumerate(SCHEMAS[table].columns.items()):
                is_required = name in required_columns(table)
                # As text, 074 keeps its zero and 2026-01 does not become a day.
                sheet.set_column(
                    place, place, len(name) + 6, text if column.dtype.type in (pl.String, pl.Date) else None
                )
                sheet.write_string(0, place, name, required if is_required else optional)
                sheet.write_comment(0, place, f"{'Required. ' if is_required else ''}{NOTES[name]}", {"x_scale": 2})
                if name in CHOICES:
                    sheet.data_validation(1, place, ROWS, place, {"validate": "list", "source": CHOICES[name]})
                elif DEFINED_IN.get(name, table) != table:
                    source = f"={DEFINED_IN[name]}!$A$2:$A${ROWS}"
                    # Only a warning, as a joint venture or an airline known from history is on no sheet.
                    rule = {"validate": "list", "source": source, "error_type": "warning"}
                    sheet.data_validation(1, place, ROWS, place, rule)
    return content.getvalue()
