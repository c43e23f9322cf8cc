import random

import pytest

from postscen.ui.typed_numbers import NumberRule, Refusal, as_typed

RATE, VOLUME = NumberRule(), NumberRule(blank="Unlimited", unit="kg", usual=1000)
MONEY = NumberRule(usual=1e6, takes_multiples=True)


@pytest.mark.parametrize(
    ("rule", "text", "now", "value"),
    [
        (RATE, "0,7", 0.5, 0.7),
        (RATE, " .25 ", None, 0.25),
        (RATE, "0,125", None, 0.125),
        (RATE, "1.250", 1.1, 1.25),
        (RATE, "1,250", 1200, 1250),
        (RATE, "1.234,5", None, 1234.5),
        (RATE, "€ 12", None, 12),
        (VOLUME, "8,000", None, 8000),
        (VOLUME, "8 000 KG", None, 8000),
        (VOLUME, "1.200.000", None, 1_200_000),
        (VOLUME, "no limit", 5, None),
        (VOLUME, "", 5, None),
        (NumberRule(-100, unit="%"), "−12,5 %", 10, -12.5),
        (MONEY, "4.1m", None, 4_100_000),
        (MONEY, "€4,1 Million", None, 4_100_000),
        (MONEY, "1,250k", None, 1_250_000),
        (MONEY, "1.250m", None, 1_250_000),
    ],
)
def test_numbers_are_read_as_people_write_them(rule, text, now, value):
    assert rule.read(text, now) == value


@pytest.mark.parametrize(
    ("rule", "text", "now", "remedy"),
    [
        (RATE, "1,250", 1.1, "Type 1250 or 1.25."),
        (VOLUME, "8.000", 7000, "Type 8000 or 8."),
        (VOLUME, "8.125", None, "Type 8125 or 8.1250."),
        (MONEY, "1,250m", None, "two ways"),
        (MONEY, "m", None, "not a number"),
        (RATE, "4m", None, "not a number"),
        (VOLUME, "8 t", None, "not a number"),
        (VOLUME, "1,2,3", None, "not a number"),
        (RATE, "unlimited", None, "not a number"),
        (RATE, "nan", None, "not a number"),
        (RATE, "-1", None, "Type 0 or more."),
        (RATE, "1e999", None, "too large"),
        (NumberRule(whole=True), "2,5", None, "whole number"),
    ],
)
def test_what_could_be_misread_is_refused_with_a_remedy(rule, text, now, remedy):
    with pytest.raises(Refusal) as refusal:
        rule.read(text, now)
    assert text in str(refusal.value) and remedy in str(refusal.value)


def test_a_shown_value_reads_back_even_with_a_digit_changed():
    draw = random.Random(0)
    for _ in range(2000):
        value = round(draw.uniform(1, 9), draw.randrange(5)) * 10.0 ** draw.randrange(-7, 9)
        for rule in (RATE, VOLUME):
            assert rule.read(as_typed(value), value) == value
            assert rule.read(as_typed(value), value * 1.1) == pytest.approx(value, rel=1e-11)
