"""One true ledger in many dialects gives the true totals or a question, and never a third thing."""

from functools import cache

import pytest

from tests.warehouse.ingest.dialects.dialect import AXES, ROUND, draw_dialect
from tests.warehouse.ingest.dialects.ledger import draw_ledger
from tests.warehouse.ingest.dialects.trial import AT_ONCE, RIGHT, try_out

SEEDS = range(ROUND)


@pytest.fixture(scope="module")
def trial_of(tmp_path_factory):
    return cache(lambda seed: try_out(draw_ledger(seed), draw_dialect(seed), tmp_path_factory.mktemp(f"seed{seed}-")))


@pytest.mark.parametrize("seed", SEEDS)
def test_the_totals_are_true_at_once_or_after_true_answers(trial_of, seed):
    if (trial := trial_of(seed)).verdict not in RIGHT:
        pytest.fail(f"{trial.verdict}: {trial.story}", pytrace=False)


def test_most_dialects_need_no_question(trial_of):
    """Or a reader that asked about everything would pass."""
    assert sum(trial_of(seed).verdict == AT_ONCE for seed in SEEDS) > len(SEEDS) / 2


@pytest.mark.parametrize("axis", AXES)
def test_the_seeds_cover_every_value(axis):
    assert {getattr(draw_dialect(seed), axis) for seed in SEEDS} == set(AXES[axis])
