import pytest

from engine.calc.errors import InputError
from engine.exchange.load_curve import load_curve_from
from engine.exchange.tables import parse_text


@pytest.mark.parametrize(
    "text",
    [
        "0\t0\n12.5\t150\n",
        "Load\tDeflection\n0\t0\n150\t12.5\n",
        "t [s];F [N];w [cm]\n0;0;0\n30;70000;\n60;150000;1,25\n",
    ],
)
def test_columns_are_told_by_heading_or_order(text):
    assert load_curve_from(parse_text(text)) == ((0, 0), (12.5, 150_000))


def test_columns_that_cannot_be_told_apart_are_refused():
    with pytest.raises(InputError, match="two columns"):
        load_curve_from(parse_text("w1 [mm];w2 [mm];F [kN]\n1;2;3\n"))
