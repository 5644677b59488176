"""A small run of the simulation, so that its figures cannot slip unseen. Speed is not tested."""

import pytest

from marking.demo.kinds import written
from tests.benchmarks.simulation import TARGETS, simulate


@pytest.fixture(scope="module")
def tally():
    return simulate(variants_each=15)


@pytest.mark.parametrize("measure", TARGETS)
def test_a_small_simulated_class_meets_the_target(tally, measure):
    least, most = TARGETS[measure]
    assert least <= tally.share(measure) <= most


def test_simulated_students_write_numbers_as_people_do():
    assert [written(n, 3) for n in (1927.2, 0.29996, 999.7, 0)] == ["1930", "0.300", "1000", "0"]
