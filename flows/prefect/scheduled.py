"""The run that a schedule starts: it waits for the month's extract, and then is a monthly run."""

import asyncio
import logging
from datetime import UTC, date, datetime, timedelta
from hashlib import sha256
from pathlib import Path
from uuid import UUID
from zoneinfo import ZoneInfo

from prefect import flow, get_client
from prefect.client.schemas import State
from prefect.runtime import deployment, flow_run
from prefect.schedules import Cron
from prefect.states import Completed, Failed, Scheduled
from prefect.types.entrypoint import EntrypointType

from flows.prefect.tasks import carry_out, leave_artifact
from flows.steps import RunPlan
from tco_model.data import add_months, month_at, parse_month
from warehouse.cases import plan_runs
from warehouse.ledger import awaited
from warehouse.present.terminal import plain
from warehouse.publish import sole_writer
from warehouse.validate import validate
from warehouse.workspace import BusyError, Workspace

log = logging.getLogger(__name__)

HOUR = 6
HOURS_BETWEEN_TRIES = 3


@flow(name="airline-tco-scheduled-run", persist_result=False)
def scheduled_run(folder: Path, timezone: str, as_of: str | None = None) -> State[None]:
    """Publishes the month that it was scheduled in, once the extract of the month before has arrived."""
    workspace = Workspace(folder)
    month = parse_month(as_of) if as_of else month_at(flow_run.scheduled_start_time, timezone)
    try:
        with sole_writer(workspace):
            inputs, before = validate(workspace), add_months(month, -1)
            if month > inputs.settings.year_start and (late := awaited(inputs.extracts, before)):
                return _postpone(month, timezone, f"The extract of {before:%Y-%m} is not yet in {' or '.join(late)}.")
            jobs = plan_runs(workspace, inputs, [month], skip_current=True)
            carry_out(RunPlan(workspace, inputs, jobs), [month])
    except BusyError as error:
        return _postpone(month, timezone, str(error))
    return Completed(message=f"{month:%Y-%m} is {'published' if jobs else 'up to date'}.")


def serve(workspace: Workspace, timezone: str, day: int) -> None:
    """Serves until stopped. If this month's day has come, its run is queued at once, so that a restart loses none."""
    from prefect.runner import Runner  # slow to import, and no other command needs it

    folder = workspace.root.resolve()
    name = f"tco-{sha256(bytes(folder)).hexdigest()[:8]}"
    runner = Runner(name=name, limit=1)
    deployment_id = runner.add_flow(
        scheduled_run,
        name=name,
        schedule=Cron(f"0 {HOUR} {day} * *", timezone=timezone),
        parameters={"folder": str(folder), "timezone": timezone},
        entrypoint_type=EntrypointType.MODULE_PATH,
    )
    assert isinstance(deployment_id, UUID)
    now = datetime.now(ZoneInfo(timezone))
    if now.day >= day:
        _queue(deployment_id, month_at(now, timezone), now)
    log.info("Serving %s on day %d of each month at %02d:00, %s time. Stop with Ctrl-C", name, day, HOUR, timezone)
    asyncio.run(runner.start())


def _postpone(month: date, timezone: str, reason: str) -> State[None]:
    """The next try is a run of its own on the server, so it outlives this process. The month's end is the last."""
    now = datetime.now(UTC)
    # Tries fall on fixed hours, so that two runs that wait for one month queue the same one.
    hours = HOURS_BETWEEN_TRIES - now.hour % HOURS_BETWEEN_TRIES
    next_try = now.replace(minute=0, second=0, microsecond=0) + timedelta(hours=hours)
    if deployment.id and month_at(next_try, timezone) <= month:
        _queue(UUID(deployment.id), month, next_try)
        when = next_try.astimezone(ZoneInfo(timezone))
        message = f"{reason} Nothing was published; trying again at {when:%Y-%m-%d %H:%M}."
        state: State[None] = Completed(name="Postponed", message=message)
    else:
        message = f"{reason} Nothing was published for {month:%Y-%m}; use `tco backfill` to catch up."
        state = Failed(message=message)
    log.warning("%s", message)
    leave_artifact(month, [plain(message)])
    return state


def _queue(deployment_id: UUID, month: date, moment: datetime) -> None:
    with get_client(sync_client=True) as client:
        client.create_flow_run_from_deployment(
            deployment_id,
            parameters={"as_of": f"{month:%Y-%m}"},
            state=Scheduled(scheduled_time=moment),
            idempotency_key=f"{deployment_id} {month} {moment.isoformat()}",
        )
