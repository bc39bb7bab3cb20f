"""Doubts about tokens that commonly mean something else: units, lost superscripts, lists, %, ° and *."""

import re
from itertools import pairwise

from expconv_nb.notation.doubts.spot import WAVES, Spot
from expconv_nb.notation.lexing import spellings, vocabulary
from expconv_nb.notation.lexing.runs import flat, kinds_of, texts_of, words
from expconv_nb.notation.lexing.statements import use_at, uses
from expconv_nb.notation.lexing.tokens import END, Token, Tokens, span_of

_ANGLES = frozenset(("theta", "phi", "psi", "alpha", "beta", "gamma", *WAVES))
_TERM_ENDS = ("", "+", "-", "=")
_ODD_BASE = re.compile(r"1|[2-9]\.[2-9]")


def default_step(spot: Spot) -> str | None:
    """A note on Θ(n) and u_s(t), which are steps by default alone."""
    names = spot.names
    letter, _, below = spot[0].text.partition("_")
    if letter not in spellings.SHORT_FUNCTIONS:
        return None
    use = use_at(spot.tokens, spot.index)
    if not (use.bracket and names.function(use)):
        return None
    quoted = spot.quote(0, 1 + bool(use.order))
    instants = ("a", "b", "c", "", *names.parameters, *names.inputs)
    if not (below[:1].isdigit() or below.removesuffix("pi") in instants):
        return f"{quoted} is read as switching at {below}. For an input of that name, define it."
    usual = letter == "delta" or (letter in ("u", "U") and use.bracket.text != "_")
    if letter == "Delta" or (names.discrete and not usual):
        meaning = "an impulse" if letter == "Delta" else "a step"
        return f"{quoted} is read as {meaning}. For an order of growth or another input, write a formula."
    if not words(use.bracket.items) - {"pi"}:
        return f"{quoted} is read as a constant. For a delay, write {letter}({names.variable} - …)."
    return None


def applied_name(spot: Spot) -> str | None:
    """A note on f(y), O(1) and r(1 - t), which look like calls."""
    name, bracket, names = spot[0].text, spot[1], spot.names
    if bracket.text not in ("(", "[") or name in ("pi", "e") or names.is_signal(name):
        return None
    if names.function(use_at(spot.tokens, spot.index)) or spot[-1].is_op("^") or spot[2].is_op("^"):
        return None
    timed = spot.varies(bracket) and words(bracket.items).isdisjoint(names.unknowns)
    called = (timed or name in ("f", "g")) and not (bracket.spaced or names.is_taken(name))
    if called or len(bracket.items) == 1:
        return f"{spot.quote(0, 1)} is read as {name} times the bracket. If it is a function, define it."
    return None


def lowered_letter(spot: Spot) -> str | None:
    """A note on θs, whose s is a factor, since a Greek letter ends a name."""
    if spot[1].kind == "name" and not spot[1].spaced and not spot.names.is_taken(spot[1].text):
        return f"{spot.quote(0, 1)} is read as a product. For one name, put _ before {spot[1].text}."
    return None


def unit(spot: Spot) -> str | None:
    """A note on a quantity that only the letters of a unit follow."""
    name, before = spot[0], spot[-1]
    trailing = before.kind == "group" and name.spaced and name.text in ("V", "A", "N", "m")
    if name.text not in vocabulary.UNITS or not (before.kind == "number" or trailing):
        return None
    end = 0
    while spot[end].text in vocabulary.UNITS or spot[end].text in ("/", "^", "2", "*"):
        end += 1
    if spot[end].kind not in ("end", "separator", "keyword") or not (spot.outermost or name.spaced):
        return None
    if spot.names.is_taken(name.text):  # k = 4m is a formula, but x(0) = 0.2 m is a length
        alone = spot.outermost and "=" in (spot[-2].text, spot[-3].text)
        measured = name.spaced or spot.names.is_signal(spot.statement[0].text) or not before.text.isdigit()
        if not (alone and measured) or any(map(spot.varies, spot.tokens)):
            return None
    return f"{spot.quote(-1, end - 1)} is read as a product with {name.text}. If it is a unit, leave it out."


def power_of_ten(spot: Spot) -> str | None:
    """A note on 4e-2t and 2×10-3."""
    number, after = spot[0].text, spot[1]
    timed = spot[1 + after.is_op("*")].text == spot.names.variable
    if spot.in_transform:  # where 2.5e-3s is a time constant, and only a numerator such as 4e-2s a delay
        timed = timed and spot.outermost and number[0] != "1" and "." not in number
    if "e" in number.lower() and (timed or ("E" in number and "E" in words(spot.statement))):
        return f"In {spot.quote(0, 1)}, {number} is read as a power of ten. For an exponential, write e^(…)."
    if number == "10" and spot[-1].is_op("*") and after.is_op("-") and spot.is_tight_sum(1):
        return f"{spot.quote(0, 2)} is read as a difference. For a power, write 10^(…)."
    return times_sign(spot)


def times_sign(spot: Spot) -> str | None:
    """A note on 3 x 10^8."""
    if (after := spot[1]).text not in ("x", "x10"):
        return None
    between = after.spaced and spot[2].spaced and spot[2].kind in ("name", "group")
    if after.text == "x10" or spot[2].kind == "number" or (between and not spot.names.is_taken("x")):
        return f"In {spot.quote(0, 2)}, x is read as a name. To multiply, write *."
    return None


def trailing_number(spot: Spot) -> str | None:
    """A note on (n + 1)2 and sin2 t, which is how powers come out of a PDF."""
    number, before = spot[0], spot[-1]
    if before.kind not in ("name", "group", "prime") or spot[1].is_op("^"):
        return None
    if number.is_cut and before.function in WAVES and spot[1].spaced:
        return f"In {spot.quote(-1, 1)}, {number.text} is read as part of the argument. For a power, write ^."
    if number.is_cut or any(spot[at].function for at in (-1, -3)):
        return None
    return f"{spot.quote(-1, 0)} is read as a product. If a sign or a ^ is missing, put it in."


def odd_base(spot: Spot) -> str | None:
    """A note on -1^n, and on 3.2^n for 3·2^n."""
    if spot.names.discrete and _ODD_BASE.fullmatch(spot[-1].text) and spot.varies(spot[1]):
        return f"In {spot.quote(-1, 1)}, the base is {spot[-1].text}. For anything else, write brackets or *."
    return None


def mixed_number(spot: Spot) -> str | None:
    """A note on 2\\frac{1}{2}, which is a mixed number to most people."""
    if spot[-1].kind != "number" or spot[-2].is_op("^"):
        return None
    if re.fullmatch("[0-9]+ / [0-9]+", " ".join(token.text for token in flat(spot[0].items))):
        return f"{spot.quote(-1, 0)} is read as a product. Write a mixed number as one fraction."
    return None


def lowered_index(spot: Spot) -> str | None:
    """A note on (-1)n and (1/3)n u[n]."""
    if not spot.names.discrete or spot[1].text != spot.names.variable or spot[-1].kind == "name":
        return None
    looks_raised = spot[2].text in spellings.SHORT_FUNCTIONS or (
        len(spot[0].items) < 3 and not spot[1].spaced
    )
    if looks_raised and spot.is_constant(spot[0]):
        return f"{spot.quote(0, 1)} is read as a product. For a power, put ^ before {spot[1].text}."
    return None


def list_brackets(spot: Spot) -> str | None:
    """A note on [1 -1], [2] and [n/2]."""
    bracket, items = spot[0], spot[0].items
    if bracket.is_guess:
        return f"{spot.quote(0, 0)} is read as a list. For a sum, put spaces on both sides of each sign."
    before = spot[-1]
    leads = before.kind in ("end", "number") or before.is_op("+", "-", "=")
    if not leads or "separator" in kinds_of(items):
        return None
    short = bracket.text == "[" and len(items) < 4
    if short and spot.varies(bracket) and not any(map(spot.names.is_signal, words(items))):
        return f"In {spot.quote(0, 0)}, the brackets only group. If a name is missing before them, put it in."
    pairs = pairwise(items[1:])
    listed = any(sign.is_op("+", "-") and sign.spaced and not term.spaced for sign, term in pairs)
    alone = spot.outermost and spot[1] is END and before.text in ("", "=")
    entry = spot.names.unknowns and spot.statement[0].text in spot.names.parameters  # as in D = [0]
    if alone and (listed or (short and not entry)) and spot.is_constant(bracket):
        return f"{spot.quote(0, 0)} is read as one constant. For a sequence, put commas in, as in [2, 0]."
    return None


def percent(spot: Spot) -> str | None:
    if spot[1].kind == "number":
        raise spot[0].error("After a number, % means per cent. For a remainder, write mod(7, 2).")
    if spot[-1].kind != "number" or (spot[0].spaced and spot[1].kind in ("name", "group")):
        return f"In {spot.quote(-1, 0)}, % is read as per cent, not as a remainder or a remark."
    if spot.outermost and spot.index > 4 and spot[-2].is_op("+", "-") and spot[1].text in ("+", "-", ""):
        return f"{spot.quote(-1, 0)} is added as a plain number. For a share of something, multiply."
    return None


def remainder(spot: Spot) -> str | None:
    if spot.quote(0, 0) == '"%"':
        return f"In {spot.quote(-1, 1)}, % is read as a remainder. Write mod for that, or /100 for per cent."
    return None


def factorial(spot: Spot) -> str | None:
    if spot[-1].kind == "number" and spot[0].span[1] == len(spot.text.rstrip()):
        return f"{spot.quote(-1, 0)} is read as a factorial. If the ! ends a sentence, remove it."
    if spot[1].is_op("!"):
        return f"{spot.quote(-1, 1)} is read as a factorial of a factorial. A double factorial is not known."
    return None


def degree(spot: Spot) -> str | None:
    stems = {name.partition("_")[0] for name in words(spot.statement)}
    stems |= {token.function for token in flat(spot.statement)}
    if spot[1].text not in ("C", "F", "K") and (stems & _ANGLES or not spot.outermost):
        return None
    return f"{spot.quote(-1, 0)} is read as an angle, and put in radians. For a temperature, leave out the °."


def star(spot: Spot) -> str | None:
    """A note on a * between two signals that each start, as the two of a convolution do."""
    if spot.in_transform or (_is_coefficient(spot, spot[-1]) and spot[-2].text in _TERM_ENDS):
        return None
    first = last = 0
    while spot[first - 1].text not in _TERM_ENDS:
        first -= 1
    while spot[last + 1].text not in _TERM_ENDS or spot[last].text == "^":
        last += 1
    sides = spot.run(first, -1), spot.run(1, last)
    applied = spot.text[span_of(spot.tokens)[1] :].lstrip().startswith(f")({spot.names.variable})")
    if all(_starts(spot, side) for side in sides) and not applied:
        return (
            f"In {spot.quote(first, last)}, * multiplies. To convolve, write ∗ or \\ast, or use %%convolve."
        )
    return None


def convolution(spot: Spot) -> str | None:
    """A note on 1 ∗ f, which is how books write an integral, and on a page that prints every * as ∗."""
    for side in (-1, 1):
        if spot[side].text == "1" and spot[2 * side].text in _TERM_ENDS:
            return (
                f"{spot.quote(-1, 1)} is read as a convolution where the other side is a known signal, and "
                f"else as a product. To say which, write step({spot.names.variable}) for 1, or * for ∗."
            )
    stars = sum(token.is_op("∗") for token in flat(spot.statement))
    if stars > 1 and spot[-1].kind == "number" and not spot[-2].is_op("^"):
        return "Beside a constant, ∗ multiplies; between two signals, it convolves. For a product, write *."
    return None


def wave_convention(spot: Spot) -> str | None:
    """A note on square and sawtooth, since books differ on their period and their height."""
    if spot.names.is_taken(spot[0].text):
        return None
    return (
        f"{spot.quote(0, 1)} is read as in SciPy: between -1 and 1, with period 2π in its argument. "
        "For another wave, define one period, and add f(t + T) = f(t)."
    )


def _is_coefficient(spot: Spot, token: Token) -> bool:
    if token.kind == "name":
        return not (token.text in spot.names.inputs or token.function)
    return token.kind == "number" or (token.text == "(" and "name" not in kinds_of(flat(token.items)))


def _starts(spot: Spot, tokens: Tokens) -> bool:
    listed = any(token.text in ("[", "{") and "," in texts_of(token.items) for token in tokens)
    return listed or any(
        use.name in spot.names.inputs or spot.names.function(use) in ("step", "delta", "rect", "ramp")
        for use in uses(tokens)
    )


def dash(spot: Spot) -> str | None:
    """A note on the dashes before a label, and on the bullet before a condition."""
    if spot[1].is_op("-") and not spot[1].spaced:
        return '"--" is read as two minus signs. If it leads to a label or a remark, put # before it.'
    if spot.index == 0 and spot.outermost and spot[1].spaced and spot[1].text in spot.names.unknowns:
        bracket = use_at(spot.tokens, 1).bracket
        if bracket and not spot.varies(bracket):
            return (
                f"In {spot.quote(0, len(spot.tokens))}, the dash is a minus sign. "
                "If it is a bullet, remove it."
            )
    return None
