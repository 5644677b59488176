import pytest

from checks.errors import InputError
from checks.schema import TableSpec
from checks.tables import Table


def table(by, rows, interpolate=False):
    rows = [row.split(", ") for row in rows]
    return Table(TableSpec(title="things", by=by, rows=rows, interpolate=interpolate))


BANDS = table(["grade", "t"], ["A, up to 16 mm, 3", "A, up to 4 cm, 2", "any, up to 10 mm, 1"])
SLOPE = table(["n", "x"], ["2, 5, 0.7", "2, 2.5, 0.4", "3, 2.5, 0.5"], interpolate=True)


@pytest.mark.parametrize(("keys", "result"), [(("A", 16.0), 3), (("A", 16.1), 2), (("B", 9.0), 1)])
def test_the_first_row_that_fits_gives_the_result(keys, result):
    assert BANDS(*keys) == result


@pytest.mark.parametrize(("x", "result"), [(2.5, 0.4), (3.75, 0.55), (5.0, 0.7)])
def test_the_last_key_is_interpolated(x, result):
    assert SLOPE(2.0, x) == pytest.approx(result)


def test_nothing_is_extrapolated():
    with pytest.raises(InputError, match=r"things has no x 5\.1"):
        SLOPE(2.0, 5.1)
    with pytest.raises(InputError, match="has no t 41 mm; it has up to 16 mm, up to 40 mm"):
        BANDS("A", 41.0)


@pytest.mark.parametrize(
    ("rows", "cause"),
    [(["1"], "needs x and a result"), (["1 mm, 1", "1 kN, 2"], "one sort"), (["1, any"], "result")],
)
def test_a_malformed_table_is_refused(rows, cause):
    with pytest.raises(InputError, match=cause):
        table(["x"], rows)
