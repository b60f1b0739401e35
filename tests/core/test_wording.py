import pytest

from analytics import Estimate
from app.core import wording


@pytest.mark.parametrize(
    ("value", "text"),
    [(10860, "10,900"), (0.027107, "0.0271"), (999.7, "1,000"), (-8.0, "-8"), (2e-7, "2e-07")],
)
def test_three_significant_digits(value, text):
    assert wording.number(value) == text


@pytest.mark.parametrize(
    ("share", "text"),
    [(0.6637, "66.4%"), (0.99987, "99.987%"), (1 - 1e-12, "over 99.99999%"), (1, "100%")],
)
def test_only_certainty_reads_as_100_percent(share, text):
    assert wording.percent(share) == text


def test_bounds_too_near_certainty_to_write_are_said_once():
    assert wording.bounds(Estimate(None, 0.999, 1 - 1e-12), wording.percent) == "at least 99.9%"
    assert wording.bounds(Estimate(None, 1 - 1e-11, 1 - 1e-12), wording.percent) == "over 99.99999%"


def test_absence_is_never_a_number():
    assert wording.quantity(float("nan"), "h") == wording.percent(None) == "–"
    assert wording.bounds(Estimate(None, 248.4)) == "at least 248"


def test_long_lists_are_cut():
    assert [wording.listed("ABCDE"[:n]) for n in (1, 2, 5)] == [
        "A",
        "A and B",
        "A, B, C and 2 more",
    ]
