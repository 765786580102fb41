import pytest

from blowdown.cos_engine import BlowdownError
from blowdown.cos_engine.base.labels import classify
from blowdown.cos_engine.frontend import is_missing, typed_number

WORDS = ["", "NA", "n.a.", "N/A", "#N/A", "#NV", "#DIV/0!", "--", "k.A.", "o. A.", "NULL", "s/d"]
CODES = [-99, -999, -9999.0, "-999,9", " −9999 ", "-9 999", -32768, -3.4028235e38, float("nan")]


@pytest.mark.parametrize("cell", [None, *WORDS, *CODES])
def test_words_and_codes_for_no_value_are_known(cell):
    assert is_missing(cell)


@pytest.mark.parametrize("cell", [0, "0", -1, 999, -100, -99.5, "Ka", "N", "ND", "A-9", False])
def test_values_are_not_taken_for_none(cell):
    assert not is_missing(cell)


def test_labels_for_no_value_form_no_class():
    classes = classify(["n/a", "Lot 1", "-", -999, "NA"])
    assert (classes.names, classes.index.tolist()) == (["Lot 1"], [-1, 0, -1, -1, -1])


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("85", 85),
        ("85,5", 85.5),
        ("0.125", 0.125),
        ("1'250", 1250),
        ("1.250,00", 1250),
        (1.125,) * 2,
    ],
)
def test_a_typed_number_may_have_any_style(text, value):
    assert typed_number(text, "price") == value


@pytest.mark.parametrize(
    ("text", "cause"),
    [("1.250", "ambiguous"), ("1,250", "ambiguous"), ("NA", "no possible"), ("-1", "no possible")],
)
def test_a_typed_number_with_two_readings_or_none_is_refused(text, cause):
    with pytest.raises(BlowdownError, match=cause):
        typed_number(text, "price", least=0)
