from random import Random

import pytest

from benchmarks.fuzzing.running import PARSERS, READ, outcome_of, write_workspace


@pytest.mark.parametrize("parser", PARSERS)
def test_a_seed_gives_a_workspace_to_try(tmp_path, parser):
    assert any(write_workspace(tmp_path, PARSERS[parser](Random(0))).joinpath("input").rglob("*.*"))


def test_damaged_records_get_past_the_counters_and_through_the_ledger(tmp_path):
    roots = (write_workspace(tmp_path / str(seed), PARSERS["HOT, records"](Random(seed))) for seed in range(3))
    assert READ in [outcome_of(root) for root in roots]
