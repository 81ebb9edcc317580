import shutil

import pytest

from tests.workspaces import BSP, append, read, run_without_prefect, tco, write
from warehouse.samples import write_sample
from warehouse.workspace import Workspace

# What the paper's markets and airlines are called here. Each would be obeyed by a careless report.
AWKWARD = {
    "AMS": "=1+1",
    "AUS": "</script><b>",
    "BOG": "<r><t>&amp;</r>",
    "RIO": "São Paulo {{ 7 }}",
    "ZRH": "http://x.invalid/$a$",
    "CX": "[red]<img src=x>",
    "DL": "007",
}


@pytest.fixture(scope="session")
def awkward():
    return AWKWARD


@pytest.fixture(scope="session")
def reported(tmp_path_factory):
    """The paper's example with awkward names, a scenario and a made-up January, reported as of February."""
    workspace = Workspace(tmp_path_factory.mktemp("reported"))
    write_sample("paper", workspace)
    write(workspace, "tco.toml", read(workspace, "tco.toml").partition("[scenarios")[0])
    append(workspace, "tco.toml", '[scenarios."<i>backup"]\nmin_carriers = 2\nmin_share_pct = 10')
    write(workspace, "baseline.csv", "airline,destination,share_pct\nDL,AUS,100\nSN,LON,100\nKL,AMS,100\n")
    extract = "2000-01,KL,AMS,3,45000\n2000-01,DL,AUS,1,130000\n2000-01,KL,AUS,2,300000\n2000-01,KL,HKG,1,90000\n"
    write(workspace, "bsp/2000-01.csv", BSP + extract)
    for path in workspace.input.rglob("*.csv"):
        rows = [line.split(",") for line in path.read_text(encoding="utf-8").splitlines()]
        path.write_text("".join(f"{','.join(AWKWARD.get(cell, cell) for cell in row)}\n" for row in rows), "utf-8")
    for month in ("2000-01", "2000-02"):
        run_without_prefect(workspace, month)
    assert tco("report", workspace.root).exit_code == 0
    return workspace


@pytest.fixture
def only_published(reported, tmp_path):
    """A folder with no settings, input or warehouse."""
    workspace = Workspace(tmp_path / "copy")
    shutil.copytree(reported.published, workspace.published)
    return workspace
