"""The estimator, where the truth is known."""

import numpy as np
import pytest

from chiro.enumerate.estimation import LEAST_TO_CORRECT, estimate, excess_of, extrapolated, measured
from chiro.enumerate.listing import Listing
from chiro.model.family import Family
from chiro.runtime.jobs.runs import Run

CHIROTOPES_OF_ORDER_FIVE = 696_409_071_360


def whole(family):
    bases, found = measured(Listing(family), Run())
    return np.array([base.extended for base in found], float), excess_of(family, len(bases), bases, found, Run())


def test_values_that_follow_a_known_quantity_leave_no_doubt():
    known = np.arange(100.0) - 49.5
    total, margin = extrapolated(7 + 3 * known[:10], np.column_stack([known[:10], np.ones(10)]), 100)
    assert total == pytest.approx(700) and margin == pytest.approx(0, abs=1e-6)


def test_with_nothing_known_it_is_students_interval():
    total, margin = extrapolated(np.array([1.0, 2, 3]), np.empty((3, 0)), 12)
    assert total == 24 and margin == pytest.approx(12 * 4.303 * (1 / 3 - 1 / 12) ** 0.5, rel=1e-3)


@pytest.mark.slow
def test_the_sums_over_parts_hold_with_ties():
    values, excess = whole(Family(3, non_simple=True))
    assert values.sum() == 58_266_120 and np.ptp(excess, axis=0).all()
    assert excess.sum(axis=0) == pytest.approx([0, 0], abs=1e-6)


@pytest.mark.exhaustive
def test_the_intervals_cover_the_count_of_order_five():
    values, excess = whole(Family(4))
    assert values.sum() == CHIROTOPES_OF_ORDER_FIVE
    assert excess.sum(axis=0) == pytest.approx([0, 0], abs=1e-3)
    draw = np.random.default_rng(0)
    for size, known in [(100, 0), (LEAST_TO_CORRECT, 2), (1000, 2)]:
        samples = (draw.choice(len(values), size, replace=False) for _ in range(4000))
        totals, margins = np.array([extrapolated(values[k], excess[k, :known], len(values)) for k in samples]).T
        assert 0.935 < (abs(totals - CHIROTOPES_OF_ORDER_FIVE) <= margins).mean() < 0.965


@pytest.mark.slow
def test_a_large_sample_is_corrected():
    plain, corrected = (estimate(5, sample=size) for size in (LEAST_TO_CORRECT - 1, LEAST_TO_CORRECT))
    assert abs(corrected.chirotopes - CHIROTOPES_OF_ORDER_FIVE) < corrected.chirotopes_margin
    assert corrected.chirotopes_margin < 0.6 * plain.chirotopes_margin
