"""Transactions that bear on each other, in one HOT file or in several."""

from decimal import Decimal

import pytest

from schemas.settings import Settings
from tests.warehouse.ingest.tickets.hot_files import (
    CARD,
    NAME,
    conjunction,
    flight,
    hot_file,
    refunding,
    replacing,
    transaction,
)
from tests.warehouse.ledger.ledgers import HEADER, export
from tests.workspaces import append, in_warehouse, published, run_without_prefect, write
from warehouse.ingest import read_extracts
from warehouse.ledger import PublishedNames, draw_up
from warehouse.validate import validate
from warehouse.validate.inputs import terms_in

A, B, C, D, EMD, AUTHORITY = (f"074100000000{digit}" for digit in range(1, 7))


def sale(number, place, euros, *more, **details):
    flights = flight("BRU", place, "10FEB26", cabin="3"), flight(place, "BRU", "17FEB26", cabin="3")
    return transaction("TKTT", number, euros * 100, *more, *flights, **details)


def refund(number, euros, *links, **details):
    return transaction("RFND", number, -euros * 100, *(links or [refunding(number)]), issued="260125", **details)


class Books:
    """The ledger of some HOT files, each a list of transactions."""

    def __init__(self, folder, files, upgraded=False, **input_settings):
        settings = Settings(currency="EUR", year_start="2026-01", input=input_settings)
        self.files = []
        for number, transactions in enumerate(files):
            (path := folder / f"{number}.hot").write_text(hot_file(*transactions))
            self.files += read_extracts(path, path.name, settings, upgraded=upgraded)
        ledger = draw_up(self.files, terms_in([]), settings, PublishedNames())
        self.bought = _sums(ledger.bought, "destination", "tickets")
        self.outcomes = _sums(ledger.reconciliation, "outcome", "rows")
        warnings = [*(each for file in self.files for each in file.warnings), *(each for _, each in ledger.warnings)]
        self.warnings = {each.kind: each for each in warnings}


def _sums(rows, by, count):
    return {name: (its[count].sum(), its["amount"].sum()) for (name,), its in rows.group_by(by)}


@pytest.fixture(params=["one file", "a file each"])
def books(request, tmp_path):
    together = request.param == "one file"
    return lambda *events, **settings: Books(
        tmp_path, [events] if together else [[each] for each in events], **settings
    )


@pytest.mark.parametrize(("coupons", "tickets"), [("0000", 1), ("0200", 1), ("1200", 0), ("", 0)])
def test_a_refund_takes_back_a_ticket_only_with_its_first_flight(tmp_path, coupons, tickets):
    found = Books(tmp_path, [[sale(A, "JFK", 3000), refund(A, 400, refunding(A, coupons))]])
    assert found.bought == {"JFK": (tickets, 2600)}


def test_a_net_fare_that_is_refunded_at_the_published_one_leaves_nothing(books):
    assert books(sale(A, "JFK", 3000, net=2100_00), refund(A, 3000)).bought == {"JFK": (0, 0)}


class TestAPenalty:
    EVENTS = sale(A, "JFK", 1000), sale(B, "JFK", 1000), refund(A, 1000, taxes=[("BE", -10_00), ("CP", 200_00)])

    def test_is_a_fee_that_adds_no_row_and_passes_the_audits(self, bare):
        write(bare, "bsp/january.hot", hot_file(*self.EVENTS))
        run_without_prefect(bare)
        reconciled = published(bare, "reconciliation").select("outcome", "rows", "amount")
        assert sorted(reconciled.rows()) == [("fee", 0, 200), ("kept", 3, 1000)]
        assert in_warehouse(bare, "select transaction_type, penalty from bsp where penalty > 0") == [("REFUND", 200)]

    def test_counts_once_if_its_refund_is_repeated(self, tmp_path):
        found = Books(tmp_path, [self.EVENTS, self.EVENTS[2:]])
        assert found.outcomes == {"kept": (3, 1000), "fee": (0, 200), "repeated": (1, -800)}

    def test_on_an_exchange_is_a_fee_too(self, books):
        found = books(sale(A, "JFK", 1000), sale(B, "JFK", 50, replacing(A), taxes=[("CP", 75_00)]))
        assert found.outcomes == {"kept": (2, 1050), "fee": (0, 75)}


class TestACombinedRefund:
    SALES = sale(A, "JFK", 3000), sale(B, "MAD", 300), sale(C, "MAD", 300)

    @pytest.mark.parametrize("number", [AUTHORITY, B])
    def test_takes_back_each_ticket(self, books, number):
        found = books(*self.SALES, refund(number, 3300, refunding(B), refunding(A)))
        assert found.bought == {"JFK": (0, 0), "MAD": (1, 300)}
        assert (found.outcomes, found.warnings) == ({"kept": (4, 300)}, {})

    def test_finds_its_sales_in_the_warehouse(self, bare):
        january = write(bare, "bsp/january.hot", hot_file(*self.SALES))
        run_without_prefect(bare)
        january.unlink()
        later = write(bare, "bsp/later.hot", hot_file(refund(AUTHORITY, 3300, refunding(B), refunding(A))))
        run_without_prefect(bare)
        later.unlink()
        assert _sums(validate(bare).ledger.bought, "destination", "tickets") == {"JFK": (0, 0), "MAD": (1, 300)}

    def test_of_another_sum_is_shared_to_the_cent_and_says_so(self, tmp_path):
        found = Books(tmp_path, [[*self.SALES, refund(AUTHORITY, 1000, *map(refunding, (A, B, C)))]])
        assert found.bought == {"JFK": (0, Decimal("2166.67")), "MAD": (0, Decimal("433.33"))}
        assert found.warnings.keys() == {"combined_refund"}

    def test_gives_a_ticket_that_was_partly_flown_what_is_left(self, tmp_path):
        found = Books(tmp_path, [[*self.SALES, refund(AUTHORITY, 1200, refunding(A, "0200"), refunding(B))]])
        assert found.bought == {"JFK": (1, 2100), "MAD": (1, 300)}

    def test_knows_what_an_exchanged_ticket_cost_in_all(self, tmp_path):
        events = sale(D, "JFK", 100, replacing(A)), refund(AUTHORITY, 3400, refunding(D), refunding(B))
        assert Books(tmp_path, [[*self.SALES, *events]]).bought == {"JFK": (0, 0), "MAD": (1, 300)}

    def test_leaves_out_aloud_what_it_cannot_place(self, tmp_path):
        found = Books(tmp_path, [[*self.SALES, refund(AUTHORITY, 800, refunding(D), refunding(B))]])
        assert found.bought == {"JFK": (1, 3000), "MAD": (1, 300)}
        assert found.outcomes["sale unknown"] == (1, -500)
        assert found.warnings.keys() == {"combined_refund", "sale_unknown"}

    def test_counts_once_if_it_is_repeated(self, tmp_path):
        both = refund(AUTHORITY, 3300, refunding(B), refunding(A))
        assert Books(tmp_path, [[*self.SALES, both], [both]]).bought == {"JFK": (0, 0), "MAD": (1, 300)}


@pytest.mark.parametrize(
    ("later", "left"),
    [
        ([refund(B, 900)], (1, 2100)),
        ([refund(AUTHORITY, 900, refunding(C))], (1, 2100)),
        ([refund(B, 900), refund(C, 900)], (1, 1200)),
        ([refund(A, 3000, refunding(A, "1234"), refunding(B), refunding(C))], (0, 0)),
        ([refund(A, 1500, refunding(A, "0034"), refunding(B))], (1, 1500)),
        ([transaction("CANX", number, 0) for number in (A, B, C)], (0, 0)),
        ([sale(D, "AMS", 100, replacing(B))], (1, 3100)),
    ],
)
def test_a_long_ticket_is_known_under_each_of_its_numbers(tmp_path, later, left):
    found = Books(tmp_path, [[sale(A, "SYD", 3000, conjunction(B), conjunction(C))], later])
    assert (found.bought, found.warnings) == ({"SYD": left}, {})


class TestATicketBoughtWithAnEmd:
    EVENTS = transaction("EMDS", EMD, 500_00), sale(A, "JFK", 2500, replacing(EMD))

    def test_is_a_trip_and_the_emd_stays_a_fee(self, books):
        found = books(*self.EVENTS)
        assert (found.bought, found.outcomes["fee"]) == ({"JFK": (1, 2500)}, (1, 500))

    @pytest.mark.parametrize(
        ("later", "left"),
        [
            (sale(B, "JFK", 100, replacing(A), issued="260120"), (1, 2600)),
            (sale(B, "JFK", 100, replacing(EMD), issued="260120"), (1, 2600)),
            (sale(B, "JFK", 2500, replacing(EMD)), (2, 5000)),
            (transaction("CANX", A, 0), (0, 0)),
            (refund(A, 2500), (0, 0)),
            (refund(EMD, 100), (1, 2500)),
        ],
    )
    def test_is_followed_like_any_other(self, tmp_path, later, left):
        assert Books(tmp_path, [self.EVENTS, [later]]).bought == {"JFK": left}

    def test_is_a_trip_in_an_export_too(self, bare):
        rows = f"{EMD},2026-01-05,EMD,KL,,,500,", f"{A},2026-01-20,Exchange,KL,BRU,JFK,2500,{EMD}"
        export(bare, *rows, header=HEADER.replace("\n", ",Original Ticket\n"))
        assert _sums(validate(bare).ledger.bought, "destination", "tickets") == {"JFK": (1, 2500)}


class TestOneCustomerOfAnAgency:
    OURS = sale(A, "JFK", 1000, customer="ACME", tour="ACME01", agreement="DEAL1")
    THEIRS = sale(B, "SIN", 5000, customer="OTHERCO", tour="OTHER", agent="08299992")
    ACME = (("customer", ["ACME"]),)

    @pytest.mark.parametrize(
        ("section", "title", "value"),
        [
            *(("keep", title, "acme") for title in ("Customer File Reference", "CSTF", "customer", "client_ref")),
            *(("keep", title, "ACME01") for title in ("Tour Code", "tour_code", "TOUR")),
            *(("keep", title, "08-2 1234") for title in ("AGTN", "office", "IATA number")),
            ("keep", "CARF", "DEAL1"),
            ("leave_out", "Customer reference", "OTHERCO"),
            ("leave_out", "agent", "08299992"),
        ],
    )
    def test_is_picked_by_a_filter(self, tmp_path, section, title, value):
        found = Books(tmp_path, [[self.OURS, self.THEIRS]], **{section: {title: value}})
        assert (found.outcomes, found.warnings) == ({"kept": (1, 1000), "filtered": (1, 5000)}, {})

    @pytest.mark.parametrize("mark", ["", "R-77"])
    def test_keeps_what_follows_its_sales_whatever_the_mark(self, books, mark):
        found = books(
            self.OURS,
            self.THEIRS,
            sale(C, "JFK", 100, replacing(A), customer=mark),
            sale(D, "SIN", 700, replacing(B), customer=mark),
            refund(C, 1100, customer=mark, taxes=[("CP", 50_00)]),
            refund(D, 5700, customer=mark, taxes=[("CP", 80_00)]),
            sale(EMD, "LAX", 40, replacing(AUTHORITY), customer=mark),
            keep=dict(self.ACME),
        )
        assert (found.bought, found.outcomes["fee"]) == ({"JFK": (0, 0)}, (0, 50))
        assert found.outcomes.keys() == {"kept", "fee", "filtered"}

    def test_gets_its_share_of_a_combined_refund(self, books):
        found = books(self.OURS, self.THEIRS, refund(AUTHORITY, 6000, refunding(B), refunding(A)), keep=dict(self.ACME))
        assert found.bought == {"JFK": (0, 0)}

    def test_keeps_a_ticket_bought_with_an_unmarked_emd(self, books):
        events = transaction("EMDS", EMD, 500_00), sale(A, "JFK", 2500, replacing(EMD), customer="ACME")
        found = books(*events, sale(B, "SIN", 900, replacing(EMD)), keep=dict(self.ACME))
        assert found.bought == {"JFK": (1, 2500)}

    def test_stores_nothing_of_the_others_trips(self, bare):
        append(bare, "tco.toml", 'keep = { customer = "ACME" }')
        write(bare, "bsp/january.hot", hot_file(self.OURS, self.THEIRS, sale(C, "SIN", 70, replacing(B))))
        [file] = validate(bare).extracts
        filled = {column.name for column in file.rows[1:] if column.is_not_null().any()}
        places = {"file", "row", "row_count", "month", "day", "document", "original_document"}
        assert filled == places | {"tickets", "amount", "currency", "left_out"}

    def test_is_told_of_a_filter_that_does_nothing_or_keeps_nothing(self, tmp_path):
        unused = Books(tmp_path, [[self.OURS]], keep={"Cost centre": "7"})
        assert unused.bought == {"JFK": (1, 1000)}
        assert '"Customer File Reference", "Tour Code"' in unused.warnings["setting_unused"].message
        assert Books(tmp_path, [[self.OURS]], keep={"customer": "ACNE"}).warnings.keys() == {"nothing_kept"}

    def test_loses_nothing_to_a_filter_that_was_written_for_an_export(self, tmp_path):
        found = Books(tmp_path, [[self.OURS]], upgraded=True, keep={"Office": "Brussels"})
        assert (found.bought, found.warnings.keys()) == ({"JFK": (1, 1000)}, {"setting_unused"})

    def test_is_warned_of_the_others_without_their_names(self, tmp_path):
        others = (sale(B, "SIN", 1, customer=mark) for mark in (NAME, "TESTER", CARD, "C1001"))
        warning = Books(tmp_path, [[self.OURS, *others]]).warnings["several_customers"]
        assert "5 customer references, among them ACME, C1001," in warning.message
        assert '"Customer File Reference" = ["your reference"] under [input.keep]' in warning.message
        assert "TESTER" not in repr(warning)
        assert CARD not in repr(warning)

    def test_is_not_warned_of_a_reference_for_each_booking(self, tmp_path):
        sales = [sale(f"07420000000{n}", "JFK", 1, customer=f"D26{n}") for n in range(10, 20)]
        assert not Books(tmp_path, [sales]).warnings
