"""Text → the signals of a convolution."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

from expconv_nb import limits
from expconv_nb.errors import NOWHERE, EquationError
from expconv_nb.exact import Scalar
from expconv_nb.method.time import CONTINUOUS, DISCRETE, Time
from expconv_nb.notation import sources, tree, two_sided
from expconv_nb.notation.doubts import forms, free_names
from expconv_nb.notation.formulas import Formula, read_formula, refuse_undefined_calls, statements_of
from expconv_nb.notation.lexing.statements import has_equals, head_of, use_at, uses
from expconv_nb.notation.lexing.tokens import (
    SUM,
    Token,
    Tokens,
    all_words,
    groups,
    has_op,
    peek,
    span_of,
    split,
    texts_of,
    words,
)
from expconv_nb.notation.meaning.definitions import Definitions, unchained
from expconv_nb.notation.meaning.evaluator import Evaluator
from expconv_nb.notation.meaning.functions import Functions
from expconv_nb.notation.names.scope import Names
from expconv_nb.notation.names.variable import find_variable
from expconv_nb.notation.rewriting import exercise_labels, implicit_products, indices, repetition
from expconv_nb.notation.transcript import Source, Statement, Transcript
from expconv_nb.signals import substitution
from expconv_nb.signals.curves import Curve
from expconv_nb.signals.forcing import Forcing
from expconv_nb.signals.ordering import Ordering
from expconv_nb.solver.problem import ConvolutionProblem, Operand


def read_convolution(
    source: Source, discrete: bool | None, namespace: sources.Namespace | None = None
) -> tuple[ConvolutionProblem, Transcript]:
    """One signal a line. With `discrete` None, time is discrete where the variable is n or k."""
    notes: list[str] = []
    with sources.reading(source.text, notes):
        given = [curve for curve, _ in source.signals]
        tokens = sources.problem_tokens(source, namespace, notes, bare_formulas=True)
        tokens, everywhere = two_sided.without_for_all(tokens)
        statements = _with_result_line(
            repetition.joined(list(unchained(statements_of(tokens))), source.params, equations=False)
        )
        heads = [head_of(statement) if has_equals(statement) else None for statement in statements]
        constants = {head.name for head in heads if head and not head.bracket} | set(source.params)
        fixed = constants | {total.letter for statement in statements for total in groups(statement, SUM)}
        time, variable = (
            _time_of_given(statements, fixed, given) if given else _time_of(statements, fixed, discrete)
        )
        inputs = {head.name for head in heads if head and head.bracket}
        splitter = implicit_products.Splitter(variable, inputs, constants)
        statements = [splitter.apply(statement) for statement in statements]
        defining = {head.name: statement for head, statement in zip(heads, statements, strict=True) if head}
        if len(defining) < sum(map(bool, heads)):
            raise EquationError("A name is defined twice. Keep one definition.")
        inputs |= {
            name
            for name, statement in defining.items()
            if variable in words(statement) or _is_list(statement)
        }
        names = Names(variable, time.discrete, [], inputs, constants - inputs)
        definitions = Definitions.read(dict(defining), names, source)
        evaluate = Evaluator(source.text, names, Functions(Forcing(time, Ordering())), definitions.values)
        signals = [statement for head, statement in zip(heads, statements, strict=True) if not head]
        bare = [part for signal in signals for part in split(signal, "op", "∗")]
        bare = _rejoin_powers(bare) or [defining[name][:1] for name in defining if name in inputs]
        _check_factors(bare, len(given))
        for statement in defining.values():
            refuse_undefined_calls(statement, names)
        formulas = [_factor(tokens, evaluate) for tokens in bare]
        past = two_sided.among(formulas, everywhere, evaluate, any(curve.past for curve in given), notes)
        notes += two_sided.shift_notes([f for f in formulas if f not in past], evaluate)
        operands = (
            *(Operand(_with_values(curve, evaluate), 1, NOWHERE) for curve in given),
            *(Operand(f.signal, f.copies, f.tree.span, f in past) for f in formulas),
        )
        shown = (
            *(Statement("signal", node) for _, node in source.signals),
            *(Statement("signal", f.tree, copies=f.copies) for f in formulas),
            *definitions.statements(names),
        )
        problem = ConvolutionProblem(time, variable, operands, evaluate.functions.zero.ordering)
        notes += forms.notes([*(_copies(part)[0] for part in bare), *defining.values()], names, source.text)
        notes += exercise_labels.notes([part for part in bare if part[0].text == "("])
        notes += [*splitter.notes(), *definitions.notes(evaluate), *_factor_notes(bare, defining, len(given))]
        if evaluate.defaults:
            notes += free_names.notes(shown[len(given) :], names, source.text)
        return problem, Transcript(
            source, shown, definitions.parameters(evaluate), tuple(dict.fromkeys(notes))
        )


def _with_result_line(statements: list[list[Token]]) -> list[list[Token]]:
    """y(t) = x(t)*h(t), or (x*h)(t), says what to convolve, where x and h are defined and nothing uses y."""
    heads = [head_of(statement) for statement in statements]
    defined = {
        head.name
        for head, s in zip(heads, statements, strict=True)
        if head and (head.bracket or words(s[1:]) & {"t", "n", "k"} or s[-1].text in ("[", "{"))
    }
    for index, (head, statement) in enumerate(zip(heads, statements, strict=True)):
        body = split(statement, "op", "=")[-1]
        if body and body[0].kind == "group" and len(body) < 3 and (len(body) == 1 or len(body[1].items) == 1):
            body = list(body[0].items)
        parts = split([Token("op", "∗", t.span) if t.is_op("*") else t for t in body], "op", "∗")
        named = all(part and part[0].text in defined and use_at(part, 0).end == len(part) for part in parts)
        others = [*statements[:index], *statements[index + 1 :]]
        starred = has_op(body, "∗")
        if len(parts) < 2 or not all(parts) or not (named or (head and starred)):
            continue
        if all(map(head_of, others)) and not (head and head.name in all_words(others)):
            unused = defined - words(body) - {head.name if head else ""}
            if starred or not unused:
                return [*others, *(parts if named else split(body, "op", "∗"))]
    return statements


def _factor_notes(factors: list[list[Token]], defining: dict[str, list[Token]], given: int) -> Iterator[str]:
    if len(factors) + given == 1 and factors and _copies(factors[0])[0] == factors[0]:
        yield (
            "There is one signal here, so nothing is convolved: * multiplies. "
            "Put each signal on a line of its own."
        )
    listed = [part[0].text for part in factors if len(part) == 1]
    for name in listed:
        for other in listed:
            if other != name and name in defining and name in words(defining.get(other, [])[1:]):
                yield (
                    f"{other} is defined from {name}, and both are convolved. "
                    "To choose, add a line such as x ∗ h."
                )
    numbers = [part[-1] for part in factors if len(part) < 3 and part[-1].kind == "number"]
    if any(b.span[0] - a.span[1] < 4 for a, b in pairwise(numbers)) and len(numbers) > 2:
        yield "Each number is read as a constant signal. For a sequence, write brackets, as in [1, 2, 3]."


def _with_values(curve: Curve, evaluate: Evaluator) -> Curve | Forcing:
    """An earlier result, with any values that this text gives to its symbols."""
    values = {name: evaluate.defined(name) for name in curve.symbols & evaluate.names.parameters}
    constants = {name: value for name, value in values.items() if isinstance(value, Scalar)}
    if constants and curve.past:
        raise EquationError(f"Give {min(constants)} its value in the problem that this signal came from.")
    return substitution.with_values(curve.signal, constants, evaluate.functions.zero) if constants else curve


def _is_list(statement: Tokens) -> bool:
    """Whether it ends in a finite sequence."""
    before, last = peek(statement, len(statement) - 2), statement[-1]
    return isinstance(last.tree, tree.Matrix) or (
        last.text in ("[", "{") and "," in texts_of(last.items) and before.text not in ("^", "in")
    )


def _time_of(statements: list[list[Token]], constants: set[str], discrete: bool | None) -> tuple[Time, str]:
    def appears(letter: str) -> bool:
        splitter = implicit_products.Splitter(letter, set(), constants)
        return letter not in constants and any(letter in words(splitter.apply(s)) for s in statements)

    if discrete is None:
        listed = any(map(_is_list, statements))
        discrete = not (
            appears("t")
            or (appears("x") and not any(u.name == "x" and u.bracket for s in statements for u in uses(s)))
        ) and (listed or appears("k") or appears("n"))
    if not discrete:
        return CONTINUOUS, find_variable(statements, constants)
    letters = [letter for letter in "knt" if appears(letter)]
    index = indices.find_index([token for statement in statements for token in statement])
    if len(letters) > 1 and index not in letters:
        raise EquationError(
            f"Either of {' and '.join(letters)} could be the index. Give the other a value, or rename it."
        )
    return DISCRETE, index if index in letters and index else letters[0] if letters else "k"


def _time_of_given(
    statements: list[list[Token]], constants: set[str], given: list[Curve]
) -> tuple[Time, str]:
    """Earlier results settle the kind of time and its letter, and the text must agree with them."""
    time, variable = given[0].signal.time, given[0].variable
    known = constants.union(*(curve.signal.symbols for curve in given))
    splitter = implicit_products.Splitter(variable, set(), known)
    used = {word for statement in statements for word in words(splitter.apply(statement))} - known
    typed = set() if variable in used else used.intersection("tnk" if time.discrete else "tx")
    if others := (typed | {curve.variable for curve in given}) - {variable}:
        raise EquationError(
            f"These signals have different variables, {variable} and {min(others)}. Use one for all."
        )
    return time, variable


def _rejoin_powers(parts: list[list[Token]]) -> list[list[Token]]:
    """The ∗ of f^∗3 separates nothing."""
    joined: list[list[Token]] = []
    for part in parts:
        if joined and peek(joined[-1], len(joined[-1]) - 1).is_op("^"):
            joined[-1] += [Token("op", "*"), *part]
        else:
            joined.append(part)
    return joined


def _check_factors(factors: list[list[Token]], given: int) -> None:
    if not (factors or given) or not all(factors):
        raise EquationError("A signal is missing. Write one on each line, such as e^(-t) and then sin(t).")
    if given:
        return
    stars = [t for i, t in enumerate(factors[0]) if t.is_op("*") and not peek(factors[0], i - 1).is_op("^")]
    if len(factors) == 1 and _copies(factors[0])[1] == 1 and any(star.spaced for star in stars):
        raise next(star for star in stars if star.spaced).error(
            "* multiplies, so there is only one signal here. Put each signal on a line of its own."
        )


def _copies(tokens: Tokens) -> tuple[Tokens, int]:
    """f^{*3}, f^(*3) and f^*3 are f convolved with itself."""
    for length, above in ((2, tokens[-1].contents()), (3, tokens[-2:])):
        if peek(tokens, len(tokens) - length).is_op("^") and peek(above, 0).is_op("*", "∗"):
            if len(above) != 2 or not above[1].text.isdigit() or not above[1].text.strip("0"):
                raise EquationError(
                    "A convolution power is a whole number from 1, as in (e^(-t))^{*3}.", span_of(above)
                )
            limits.check(float(above[1].text), limits.ORDER, "for a convolution power", span_of(above))
            return tokens[:-length], int(above[1].text)
    return tokens, 1


def _factor(tokens: Tokens, evaluate: Evaluator) -> Formula:
    tokens, copies = _copies(tokens)
    return read_formula(tokens, evaluate, copies)
