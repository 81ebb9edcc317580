import signal
import socket
from datetime import UTC, date, datetime, timedelta
from urllib.parse import urlsplit
from zoneinfo import ZoneInfo

import pytest

from tco_model.data import add_months, month_at
from tests.workspaces import buy, published, read_until, start_tco, swap, tco, wait_for
from warehouse.ledger import awaited
from warehouse.validate import validate

TOKYO = "Asia/Tokyo"


def test_the_month_is_that_of_the_named_time_zone():
    moment = datetime(2026, 10, 31, 21, tzinfo=UTC)
    assert (month_at(moment, TOKYO), month_at(moment, "UTC")) == (date(2026, 11, 1), date(2026, 10, 1))


def test_an_unknown_time_zone_exits_2(small):
    result = tco("schedule", small.root, "--timezone", "Europe/Brusels")
    assert (result.exit_code, "Europe/Brussels" in result.stderr) == (2, True)


def test_a_month_is_awaited_from_every_source_that_held_the_one_before(small):
    for source, month in (("a", "2000-01"), ("b", "2000-01"), ("a", "2000-02")):
        buy(small, month, f"{source}/{month}", KL=ord(source))
    extracts = validate(small).extracts
    assert [awaited(extracts, date(2000, month, 1)) for month in (1, 2, 4)] == [[], ["input/bsp/b"], ["input/bsp"]]


@pytest.mark.usefixtures("prefect_server")
def test_a_run_that_cannot_try_again_fails_and_publishes_nothing(small):
    from flows.prefect import scheduled_run

    state = scheduled_run(small.root, TOKYO, "2000-03", return_state=True)
    assert (state.is_failed(), "The extract of 2000-02 is not yet in input/bsp" in state.message) == (True, True)
    assert not small.published.exists()


def test_a_schedule_on_a_server_of_its_own_waits_for_the_extract_and_then_publishes(small, tmp_path, loopback_only):
    from prefect.client.orchestration import SyncPrefectClient
    from prefect.states import Scheduled

    from flows.prefect.scheduled import HOURS_BETWEEN_TRIES

    now = datetime.now(ZoneInfo(TOKYO))
    month = month_at(now, TOKYO)
    if month_at(now + timedelta(hours=HOURS_BETWEEN_TRIES + 1), TOKYO) > month:
        pytest.skip("a run in a month's last hours does not try again")
    swap(small, "tco.toml", "2000-01", f"{add_months(month, -1):%Y-%m}")
    environment = loopback_only | {"PREFECT_HOME": str(tmp_path / "prefect"), "PREFECT_RUNNER_POLL_FREQUENCY": "1"}

    with start_tco("schedule", small.root, "--timezone", TOKYO, **environment) as process:
        try:
            address = read_until(process, "Prefect is at").split()[-1]
            read_until(process, "Serving")
            with SyncPrefectClient(f"{address}/api") as client:

                def run_that(wanted):
                    return wait_for(lambda: next(filter(wanted, client.read_flow_runs()), None))

                ended = run_that(lambda run: run.state.is_final())
                assert (ended.state_name, "Nothing was published" in ended.state.message) == ("Postponed", True)
                assert not small.published.exists()

                buy(small, f"{add_months(month, -1):%Y-%m}", KL=10)
                retry = run_that(lambda run: run.state.is_scheduled() and not run.auto_scheduled)
                assert retry.expected_start_time > now
                client.set_flow_run_state(retry.id, Scheduled(scheduled_time=now), force=True)
                assert run_that(lambda run: run.id == retry.id and run.state.is_final()).state_name == "Completed"
                assert published(small, "tco").select("as_of", "flown_tickets").rows() == [(month, 10)]
                assert (small.reports / f"tco-{month:%Y-%m}.xlsx").is_file()
                assert {each.flow_run_id for each in client.read_artifacts()} == {ended.id, retry.id}

                due = datetime.combine(add_months(month, 1), datetime.min.time(), ZoneInfo(TOKYO)).replace(hour=6)
                run_that(lambda run: run.auto_scheduled and run.expected_start_time == due)
        finally:
            process.send_signal(signal.SIGTERM)
            _, progress = process.communicate(timeout=120)
            print(progress)
    assert process.returncode == 0
    with socket.socket() as probe:
        assert probe.connect_ex(("127.0.0.1", urlsplit(address).port)) != 0
