import os
import shutil
import tempfile
from pathlib import Path

import pytest
from hypothesis import settings

import flows  # noqa: F401 - switches off Prefect's analytics before anything imports it
from tests.workspaces import write, write_small
from warehouse.samples import write_sample
from warehouse.workspace import Workspace

SHARED = Path(__file__).parents[2] / "shared"

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_configure(config):
    """The tests never touch the user's Prefect profile or server."""
    home = tempfile.mkdtemp(prefix="tco-prefect-")
    config.add_cleanup(lambda: shutil.rmtree(home, ignore_errors=True))
    os.environ["PREFECT_HOME"] = home
    os.environ["PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL"] = os.environ["PREFECT_SERVER_LOGGING_LEVEL"] = "CRITICAL"
    for name in ("PREFECT_API_URL", "PREFECT_API_KEY", "PREFECT_PROFILE"):
        os.environ.pop(name, None)


@pytest.fixture
def paper(tmp_path):
    """The paper's example, as a workspace of the test's own."""
    workspace = Workspace(tmp_path / "paper")
    write_sample("paper", workspace)
    return workspace


@pytest.fixture
def small(tmp_path):
    return write_small(Workspace(tmp_path / "small"))


@pytest.fixture
def shared():
    if not SHARED.is_dir():
        pytest.skip("the reference cases in ../shared are not here")
    return SHARED


@pytest.fixture
def shared_case(shared, tmp_path):
    def copy(name):
        shutil.copytree(shared / "cases" / name, tmp_path / name, copy_function=shutil.copyfile)
        for folder in (tmp_path / name).glob("**/"):
            folder.chmod(0o755)
        return Workspace(tmp_path / name)

    return copy


@pytest.fixture(scope="session")
def prefect_server():
    """One real server for all tests. Yields its address."""
    from prefect.settings import get_current_settings
    from prefect.testing.utilities import prefect_test_harness

    with prefect_test_harness(server_startup_timeout=180):
        yield get_current_settings().api.url


@pytest.fixture
def loopback_only(tmp_path):
    """The environment for processes that must neither listen nor call beyond this machine."""
    refused = tmp_path / "refused-addresses"
    refused.touch()
    yield {"PYTHONPATH": str(Path(__file__).with_name("loopback_only")), "REFUSED_ADDRESSES": str(refused)}
    assert refused.read_text() == ""


@pytest.fixture
def bare(tmp_path):
    """No tables at all. The settings end under [input], so that a test can append to it."""
    workspace = Workspace(tmp_path / "bare")
    write(
        workspace, "tco.toml", 'currency = "EUR"\nyear_start = "2026-01"\n[estimates]\nfrom_history = true\n[input]\n'
    )
    return workspace
