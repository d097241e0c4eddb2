"""Regular expressions that compare the spelling of an xsd:decimal with a bound.

Engines compare numbers after rounding them, each in its own way: Jena 2 takes 1.5 for 1. Spellings compare exactly.
"""

from __future__ import annotations

from fractions import Fraction

NUMBER = r"[+-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)"
INTEGER = r"[+-]?([0-9]+(\.0*)?|\.0+)"
_ANY_FRACTION = r"(\.[0-9]*)?"


def equal_to(bound: Fraction) -> str:
    """Like `greater_than` and `less_than`, it needs a bound with a decimal spelling, and a text that is a `NUMBER`."""
    whole, fraction = _digits(bound)
    sign = "-" if bound < 0 else r"\+?" if bound else "[+-]?"
    return f"{sign}0*{whole}" + (rf"\.{fraction}0*" if fraction else r"(\.0*)?")


def greater_than(bound: Fraction) -> str:
    return rf"\+?{_larger(bound)}" if bound >= 0 else f"[+0-9.].*|-{_smaller(bound)}"


def less_than(bound: Fraction) -> str:
    return f"-{_larger(bound)}" if bound <= 0 else rf"-.*|\+?{_smaller(bound)}"


def _digits(bound: Fraction) -> tuple[str, str]:
    """The digits before and after the point, with no zeros at the outer ends."""
    places = bound.denominator.bit_length()
    digits = str(int(abs(bound) * 10**places)).zfill(places)
    return digits[:-places].lstrip("0"), digits[-places:].rstrip("0")


def _larger(bound: Fraction) -> str:
    """Unsigned numbers above the bound's magnitude: they are longer, or have a larger digit where they first differ."""
    whole, fraction = _digits(bound)
    wholes = [f"[1-9][0-9]{{{len(whole)},}}"]
    wholes += [f"{whole[:at]}[{int(d) + 1}-9]{_any(len(whole) - at - 1)}" for at, d in enumerate(whole) if d != "9"]
    fractions = [f"{fraction[:at]}[{int(d) + 1}-9]" for at, d in enumerate(fraction) if d != "9"]
    fractions.append(f"{fraction}0*[1-9]")
    return rf"0*(({'|'.join(wholes)}){_ANY_FRACTION}|{whole}\.({'|'.join(fractions)})[0-9]*)"


def _smaller(bound: Fraction) -> str:
    """Unsigned numbers below the magnitude of a bound that is not zero."""
    whole, fraction = _digits(bound)
    cases = []
    if whole:
        wholes = [f"{whole[:at]}[0-{int(d) - 1}]{_any(len(whole) - at - 1)}" for at, d in enumerate(whole) if d != "0"]
        cases.append(f"([0-9]{{0,{len(whole) - 1}}}|{'|'.join(wholes)}){_ANY_FRACTION}")
    if fraction:
        # A fraction that stops early goes on with zeros.
        fractions = [
            fraction[:at] + (f"([0-{int(d) - 1}][0-9]*)?" if d != "0" else "") for at, d in enumerate(fraction)
        ]
        cases.append(rf"{whole}(\.({'|'.join(fractions)}))?")
    return f"0*({'|'.join(cases)})"


def _any(count: int) -> str:
    return f"[0-9]{{{count}}}" if count else ""
