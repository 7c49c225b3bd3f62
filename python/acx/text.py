"""Numbers and scripts as text, where Python's own conversions give up."""

import re
from decimal import Decimal
from fractions import Fraction

from .errors import ParseError

_NUMBER = re.compile(r"\s*[-+]?\d+(\.\d*|/\d+)?\s*")


def number_text(value: Fraction) -> str:
    """`str` refuses an `int` of more than 4,300 digits, and `Decimal` does not."""
    numerator, denominator = map(Decimal, value.as_integer_ratio())
    return f"{numerator}" if denominator == 1 else f"{numerator}/{denominator}"


def exact(value: int | str | Fraction) -> Fraction:
    """As `Fraction(value)`, with any number of digits."""
    if not isinstance(value, str) or not _NUMBER.fullmatch(value):
        return Fraction(value)
    numerator, _, denominator = value.partition("/")
    return Fraction(Decimal(numerator)) / Fraction(Decimal(denominator or 1))


def encoded(script: str | bytes) -> bytes:
    """The bytes of a script. Those that `errors="surrogateescape"` has kept in a `str` come back."""
    if not isinstance(script, str):
        return script
    try:
        return script.encode(errors="surrogateescape")
    except UnicodeEncodeError as error:
        lines = script[: error.start].split("\n")
        raise ParseError(len(lines), len(lines[-1]) + 1, "a lone surrogate is no character") from None
