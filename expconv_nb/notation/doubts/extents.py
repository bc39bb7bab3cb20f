"""Doubts about where an argument, an exponent, a root, a divisor or an index ends."""

from expconv_nb.notation.doubts.spot import WAVES, Spot
from expconv_nb.notation.lexing import spellings
from expconv_nb.notation.lexing.runs import has_op
from expconv_nb.notation.lexing.statements import uses
from expconv_nb.notation.rewriting.operators import has_operator

_OWN_FACTORS = ("e", *spellings.IMAGINARY_UNITS, *spellings.SHORT_FUNCTIONS)  # as in 1/2e^t
_RUN_ON = WAVES - {"exp"} | {"e"}  # e^2t and sin^2t are plain


def _ends(spot: Spot, last: int, part: str, end: str) -> str:
    return f"In {spot.quote(-1, last)}, the {part} ends at {end}. For more, put brackets round it."


def constant_argument(spot: Spot) -> str | None:
    """A note on sin 2*t and e^-3 t, where the variable is left outside as a factor."""
    power = spot[0].text == "^"
    if power and spot[-1].text != "e":
        return None
    first = end = 1 + spot[1].is_op("-", "+")
    while spot.is_constant(spot[end]) or spot[end].is_op("*"):
        end += 1
    if end == first or not spot.varies(spot[end]) or spot[end - 1].text in spellings.SHORT_FUNCTIONS:
        return None
    fraction = spot[first].text == "{" and has_op(spot[first].items, "/")
    closed = spot[first].kind == "group" and (power or not fraction)
    if not (closed or any(t.is_op("*") or (power and t.spaced) for t in spot.run(first + 1, end))):
        return None
    return (
        f"In {spot.quote(-power, end)}, {spot.names.variable} is read as a factor outside the "
        f"{'exponent' if power else 'function'}. To have it inside, put one pair of brackets round it all."
    )


def bare_argument(spot: Spot) -> str | None:
    """A note on sin t*w, sin t^2 and cos hx."""
    if spot[1].text == "h" and not spot.names.is_taken("h"):
        return f"In {spot.quote(0, 2)}, h is read as a constant. For {spot[0].text}h, leave no space."
    if spot[1].text != spot.names.variable:
        return None
    if spot[2].is_op("^"):
        return (
            f"In {spot.quote(0, 3)}, the power is inside the argument. Write brackets to say which is meant."
        )
    if spot[2].is_op("*") and not spot[2].spaced and spot[3].text != "e" and spot.is_constant(spot[3]):
        return f"In {spot.quote(0, 3)}, the argument ends at {spot[1].text}. For more, put brackets round it."
    return None


def exponent(spot: Spot) -> str | None:
    """A note on n^23^n, a^2n, t^1/2 and 2^n-1."""
    base, above = spot[-1].function or spot[-1].text, spot[1]
    if spot[2].is_op("^"):
        return f"{spot.quote(-1, 3)} is read as a power of a power. For a product of powers, put * in."
    if above.kind in ("name", "number") and base not in _RUN_ON and spot.is_glued_variable(2):
        return _ends(spot, 2, "exponent", above.text)
    divided = spot[2].is_op("/") and not spot[2].spaced and spot[3].kind == "number"
    if divided and (above.text == "1" or (base == "e" and above.kind != "group")):
        return _ends(spot, 3, "exponent", above.text)
    return _tight_sum(spot, 1 + above.is_op("-"), "exponent")


def _tight_sum(spot: Spot, at: int, part: str) -> str | None:
    if (
        spot[at].text == spot.names.variable
        and spot.is_tight_sum(at + 1)
        and (spot.spaces_its_terms() or (spot[at + 3].spaced and spot[at + 3].kind in ("name", "group")))
    ):
        return _ends(spot, at + 2, part, spot[at].text)
    return None


def divisor(spot: Spot) -> str | None:
    """A note on 1/n(n+1), 1/2m, sin(t)/2t and v/R*C."""
    below = spot[1]
    at = 3 if spot[2].is_op("*") and not spot[2].spaced and below.kind == "name" else 2
    more = spot[at]
    constant = more.kind == "name" and more.text not in _OWN_FACTORS and spot.is_constant(more)
    if below.text == spot.names.variable:
        unclear = at == 2 and more.kind == "group" and not more.spaced
    elif below.kind == "number":
        unclear = (constant and not more.spaced) or (spot.is_glued_variable(2) and spot[-1].kind != "number")
    else:
        unclear = constant and not more.is_cut and below.kind == "name" and spot.is_constant(below)
    return _ends(spot, at, "divisor", below.text) if unclear else _tight_sum(spot, 1, "divisor")


def factored_divisor(spot: Spot) -> str | None:
    """A note on 1/(s+1)(s+2) and 10/s^2(s+1); and in a transfer function, on 1/2s and 1/RCs."""
    last = 3 + spot[3].is_op("-") if spot[2].is_op("^") else 1
    while spot[last + 1].is_cut and spot.is_constant(spot[last + 1]):
        last += 1
    below, more, variable = spot[1], spot[last + 1], spot.names.variable
    if more.text not in ("(", "[", variable) or (below.text == variable and last == 1 and not more.spaced):
        return None
    if more.spaced:
        unclear = spot.in_transform and spot.varies(below) and spot.varies(more)
    else:
        transform = spot.in_transform and spot.varies(more)
        unclear = transform or below.text == variable or below.text == more.text == "("
    named = below.kind == "name" and (below.function or spot.names.is_signal(below.text))
    return _ends(spot, last + 1, "divisor", spot.quote(1, last)[1:-1]) if unclear and not named else None


def open_denominator(spot: Spot) -> str | None:
    """A note on 1/s+1 and z/z - 0.5 in a transfer function, where no later term is a fraction."""
    rest = spot.run(1, len(spot.tokens))
    if not (spot.in_transform and spot.outermost) or spot[1].kind == "group" or has_op(rest, "/"):
        return None
    at = next((at for at in range(2, len(rest)) if spot[at].is_op("+", "-") and spot[at - 1].text != "^"), 0)
    if at and (spot.varies(spot[1]) or spot[1].text == "1" or not spot[at].spaced):
        return _ends(spot, len(rest), "denominator", spot.quote(1, at - 1)[1:-1])
    return None


def root(spot: Spot) -> str | None:
    """A note on √LC, √k/m and √2t."""
    under = spot[1]
    if under.kind not in ("name", "number"):
        return None
    at = 3 if spot[2].is_op("/", "*") and under.kind == "name" else 2
    constant = spot[at].kind != "group" and spot[at].text not in _OWN_FACTORS and spot.is_constant(spot[at])
    if constant or spot.is_glued_variable(at):
        return f"In {spot.quote(0, at)}, the root is of {under.text} alone. For more, write sqrt(…)."
    return None


def missing_index(spot: Spot) -> str | None:
    """A note on a sequence's bare name, where it has an index elsewhere."""
    name, variable = spot[0].text, spot.names.variable
    if (after := spot[1]).text == "{" and spot.varies(after):
        raise after.error(f"These braces are not read as an index. Put _ before them: {name}_{{…}}.")
    if after.kind != "group" and any(variable in index for index in _indices(spot)):
        return f'"{name}" with no index is read as {name}[{variable}]. For a constant, rename it.'
    return None


def unbraced_shift(spot: Spot) -> str | None:
    """A note on a_n+1, where the rest of the equation hints at a_{n+1}."""
    variable = spot.names.variable
    if not (spot[1].text == "_" and spot[1].holds_only(variable) and spot[2].is_op("+", "-")):
        return None
    sign, shift = spot[2], spot[3].text
    if shift not in tuple("123456789") or spot[4].kind in ("name", "group") or spot[4].is_op("^", "*"):
        return None
    indices, meant = _indices(spot), f"{variable}{sign.text}{shift}"
    skipped = meant not in indices and any(index[:-1] == meant[:-1] and index > meant for index in indices)
    twice = indices.count(variable) > 1 and not has_operator(spot.statement)
    if spot.is_tight_sum(2):
        hinted = skipped or twice or spot[4].is_op("=") or spot.spaces_its_terms()
    else:
        hinted = twice and (skipped or sign.text == "-")
    if not hinted:
        return None
    return (
        f"In {spot.quote(0, 3)}, the index is {variable} alone. "
        f"For a shift, write {spot[0].text}_{{{meant}}}."
    )


def _indices(spot: Spot) -> list[str]:
    """Each index that the statement gives to the sequence here."""
    brackets = [use.bracket for use in uses(spot.statement) if use.name == spot[0].text]
    return ["".join(token.text for token in bracket.items) for bracket in brackets if bracket]
