"""One true ledger in many dialects gives the true totals or a question, and never a third thing."""

import pytest

from tests.warehouse.ingest.dialects.dialect import AXES, ROUND, draw_dialect
from tests.warehouse.ingest.dialects.ledger import draw_ledger
from tests.warehouse.ingest.dialects.trial import AT_ONCE, RIGHT, try_out

SEEDS = range(ROUND)


def test_the_totals_are_true_at_once_or_after_true_answers(tmp_path_factory):
    trials = [try_out(draw_ledger(seed), draw_dialect(seed), tmp_path_factory.mktemp(f"seed{seed}-")) for seed in SEEDS]
    if wrong := [f"{trial.verdict}: {trial.story}" for trial in trials if trial.verdict not in RIGHT]:
        pytest.fail("\n\n".join(wrong), pytrace=False)
    # Or a reader that asked about everything would pass.
    assert sum(trial.verdict == AT_ONCE for trial in trials) > len(SEEDS) / 2


@pytest.mark.parametrize("axis", AXES)
def test_the_seeds_cover_every_value(axis):
    assert {getattr(draw_dialect(seed), axis) for seed in SEEDS} == set(AXES[axis])
