"""The questions about one formula: its value, its limit, when it passes a test, and its extremes."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from expconv_nb import exact
from expconv_nb.display.sentences import Sentence
from expconv_nb.errors import EquationError
from expconv_nb.exact import Scalar
from expconv_nb.notation import tree
from expconv_nb.notation.tree import Call, Name, Node, Reference, Relation, Sum, holds
from expconv_nb.questions import endings, searches, trials
from expconv_nb.questions.arithmetic import Trial
from expconv_nb.questions.formulas import Formulas
from expconv_nb.questions.outcomes import Amount, Caption, Mark, Outcome, number, stated
from expconv_nb.questions.reading import Question
from expconv_nb.questions.searches import Extreme, Range
from expconv_nb.questions.subjects import Subject
from expconv_nb.questions.tracks import Track
from expconv_nb.signals import periodic, shifts
from expconv_nb.signals.curves import Curve

_SIGNS = {"=": {0}, "<": {-1}, "<=": {-1, 0}, ">": {1}, ">=": {0, 1}}


def value(question: Question, subject: Subject, formulas: Formulas) -> Outcome:
    node = question.formula
    assert node
    vectors = subject.style.transcript.vectors if subject.solved else {}
    is_signal = holds(node, subject.style.variable)
    if isinstance(node, Reference) and node.name in vectors and node.argument and not is_signal:
        asked = (replace(question, formula=replace(node, name=name)) for name in vectors[node.name])
        return _column([value(each, subject, formulas) for each in asked])
    if isinstance(node, Reference) and formulas.at_infinity(node):
        return limit(replace(question, formula=Reference(node.name, node.order)), subject, formulas)
    found = formulas.value(node)
    if isinstance(found, Curve):
        style = subject.style.fitted([found])
        sign = "≈" if style.equals(found) != "=" else "="
        since = (" for ", _between(Range(found.start), subject)) if found.start and not found.past else ()
        return Outcome(found, (Relation([node, style.formula(found)], [sign]), *since, "."))
    if isinstance(node, Name) and found == exact.symbol(node.name):
        raise EquationError(f"Nothing here fixes {node.name}. Give it a value, or add a condition.")
    marks = []
    if isinstance(node, Reference) and node.argument and not node.order and node.name in subject.names:
        marks = point(node.name, (node, " = ", found), formulas.constant(node.argument), found)
    return Outcome(found, (*stated(found, subject.style, node), "."), marks=tuple(marks))


def _column(parts: list[Outcome]) -> Outcome:
    values = tuple(part.value for part in parts)
    _, *words = (word for part in parts for word in (" ", *part.sentence))
    marks = tuple(mark for part in parts for mark in part.marks)
    return Outcome(None if None in values else values, tuple(words), marks=marks)


def limit(question: Question, subject: Subject, formulas: Formulas) -> Outcome:
    node = question.formula or Reference(subject.only())
    found, proviso = endings.limit(formulas.curve(node), subject)
    formulas.provisos.append(proviso)
    if found is None:
        return Outcome(None, (node, " has no limit: it keeps swinging."))
    marks = [
        Mark(name, ("limit ", level), None, level)
        for name in unknown(node, subject)
        if (level := number(found)) is not None
    ]
    return Outcome(found, (node, " tends to ", *stated(found, subject.style), "."), marks=tuple(marks))


def when(question: Question, subject: Subject, formulas: Formulas) -> Outcome:
    test, style = question.formula, subject.style
    assert isinstance(test, Relation)
    if test.operators[1:]:
        raise EquationError("Ask with one comparison, as in t when y = 30. A range may follow, after for.")
    (left, right), (sign,) = test.operands, test.operators
    curves = [formulas.curve(Sum([(1, part), (-1, right)])) for part in _unbarred(left)]
    within = formulas.range(question.range, curves[0])
    if within.with_past:
        within = replace(within, low=_earliest(curves, _SIGNS[sign], within.low, subject))
    if within.low == curves[0].start and not curves[0].past and (sign == "=" or not style.time.discrete):
        within = replace(within, ends=(False, within.ends[1]))

    def search(trial: Trial) -> trials.Found:
        tracks = [subject.track(curve, trial, within.high or within.low) for curve in curves]
        return (searches.first_of_greatest(tracks, _SIGNS[sign], within),)

    symbols = trials.symbols_of(curves[0], subject, within.low, within.high)
    (time,), proviso = trials.agreed(search, symbols, lambda found: found[0] is None)
    formulas.provisos.append(proviso)
    if time is None:
        hint = " To find where it is passed, write >= or <=." * (sign == "=" and style.time.discrete)
        ranged = (
            (" for ", question.range or _between(within, subject))
            if question.range or not within.with_past
            else ()
        )
        return Outcome(None, (test, " never holds", *ranged, "." + hint))
    names = [*unknown(_unbarred(left)[0], subject), *unknown(right, subject)]
    label = (test, " at ", Name(style.variable), " = ", time)
    marks = [m for name in names[:1] for m in point(name, label, time, height(subject.curve(name), time))]
    opening = ("For ", question.range, ", ") if question.range else ()
    words = (*opening, test, " first at ", *stated(time, style, Name(style.variable)), ".")
    return Outcome(time, words, marks=tuple(marks))


def extreme(question: Question, subject: Subject, formulas: Formulas) -> Outcome:
    node, sign = question.formula, 1 if question.kind == "max" else -1
    assert node
    parts = _unbarred(node)
    curve = formulas.curve(parts[0])
    within = formulas.range(question.range, curve)

    def search(trial: Trial) -> trials.Found:
        track = subject.track(curve, trial, within.high or within.low)
        found = _extreme(track, sign, bool(parts[1:]), within)
        if within.with_past:
            earlier = _in_the_past(curve, within.low, subject, sign, bool(parts[1:]))
            found = searches.higher(earlier.scaled(sign), found.scaled(sign), track).scaled(sign)
        return found.value, found.at, found.reached

    symbols = trials.symbols_of(curve, subject, within.low, within.high)
    (top, at, reached), proviso = trials.agreed(search, symbols)
    assert top is not None and at is not None
    formulas.provisos += [proviso, "That leaves out its impulses." * _has_impulses(curve)]
    if isinstance(top, float) and subject.solved and not question.range:
        points = {
            s.point
            for c in subject.solved.problem.conditions
            for s in c.terms
            if not curve.signal.time.discrete
        }
        formulas.provisos.append(
            "For the interval between its conditions, give that range." * (len(points) > 1)
        )
    ranged = (" for ", question.range) if question.range else ()
    ends = zip((within.low, within.high), within.ends, strict=True)
    reached = reached and not any(at == end and not counts for end, counts in ends)
    words = _extreme_words(node, Extreme(top, at, bool(reached)), sign, ranged, subject)
    label = (f"{question.kind} ", node, " = " if reached and not isinstance(at, float) else " → ", top)
    marks = [
        mark
        for name in unknown(parts[0], subject)
        for mark in point(name, label, at, height(curve, at) if parts[1:] else top)
    ]
    return Outcome(top, words, at, tuple(marks))


def _extreme(track: Track, sign: int, barred: bool, within: Range) -> Extreme:
    """The greatest value of a signal or of its size; with a negative `sign`, the least."""
    if not barred:
        return searches.greatest(track if sign > 0 else -track, within).scaled(sign)
    if sign < 0 and (zero := searches.first_time(track, {0}, within)) is not None:
        return Extreme(0, zero)
    up, down = searches.greatest(track, within), searches.greatest(-track, within)
    if sign > 0:
        return searches.higher(up, down, track)
    nearest = searches.higher(up.scaled(-1), down.scaled(-1), track)
    if isinstance(nearest.value, float) or track.arithmetic.compare(nearest.value, 0) < 0:
        raise EquationError(
            "This changes sign with no zero, so its least size is not found. Ask for min or max."
        )
    return nearest


def _mirror(curve: Curve, end: Scalar, subject: Subject) -> tuple[Track, Scalar]:
    """The track of a two-sided signal at -t, for t before `end`; and where that starts."""
    time = curve.signal.time
    start = time.lag - end
    mirror = Curve(shifts.from_instant(time, shifts.mirrored(curve.past), start), curve.variable, start)
    return subject.track(mirror, {}), start


def _earliest(curves: list[Curve], signs: set[int], end: Scalar, subject: Subject) -> Scalar:
    """A time before which these two-sided signals never have one of the signs."""
    times = []
    for track, start in (_mirror(curve, end, subject) for curve in curves):
        if (time := searches.horizon(track, signs, start)) is None:
            raise EquationError("That holds as far back as one looks, so it has no first time. Give a range.")
        times.append(-time)
    return subject.ordering.earliest(times)


def _in_the_past(curve: Curve, end: Scalar, subject: Subject, sign: int, barred: bool) -> Extreme:
    time, (track, start) = curve.signal.time, _mirror(curve, end, subject)
    found = _extreme(track, sign, barred, Range(start))
    return replace(found, at=-found.at, reached=found.reached and (time.discrete or found.at != start))


def _extreme_words(node: Node, found: Extreme, sign: int, ranged: Sentence, subject: Subject) -> Sentence:
    style, kind = subject.style, "greatest" if sign > 0 else "least"
    variable, amount = Name(style.variable), stated(found.value, style)
    if isinstance(found.value, float):
        return (
            node,
            f" has no {kind} value",
            *ranged,
            f": it is unbounded {'above' if sign > 0 else 'below'}.",
        )
    if isinstance(found.at, float):
        bound = "least upper" if sign > 0 else "greatest lower"
        return (f"The {bound} bound of ", node, *ranged, " is ", *amount, ", which it only approaches.")
    place = ", first at " if found.reached else ", which it only approaches, at "
    return (
        f"The {kind} value of ",
        node,
        *ranged,
        " is ",
        *amount,
        place,
        *stated(found.at, style, variable),
        ".",
    )


def _has_impulses(curve: Curve) -> bool:
    shapes = [part.shape for part in periodic.apart(curve.signal)[1]]
    return not curve.signal.time.discrete and any(signal.impulses for signal in (curve.signal, *shapes))


def _unbarred(node: Node) -> list[Node]:
    """The formulas of which this is the greatest: y and -y for |y|."""
    if isinstance(node, Call) and node.function == "abs" and tree.find(node, Reference):
        return [node.arguments[0], Sum([(-1, node.arguments[0])])]
    return [node]


def _between(within: Range, subject: Subject) -> Node:
    variable, tree_of = Name(subject.style.variable), subject.style.numbers.tree
    signs = ["<=" if counts else "<" for counts in within.ends]
    if within.high is None:
        return Relation([variable, tree_of(within.low)], [signs[0].replace("<", ">")])
    return Relation([tree_of(within.low), variable, tree_of(within.high)], signs)


def unknown(node: Node, subject: Subject) -> list[str]:
    """The name of the unknown that this formula is, if it is no more than that."""
    plain = (
        isinstance(node, Reference)
        and not node.order
        and node.argument in (None, Name(subject.style.variable))
    )
    return [node.name] if isinstance(node, Reference) and plain and node.name in subject.names else []


def height(curve: Curve, time: Amount) -> float | None:
    """The value to mark."""
    at = number(time)
    return None if at is None or curve.symbols else float(curve(np.array([at]))[0].real)


def point(name: str, label: Caption, time: Amount, value: Amount | None) -> list[Mark]:
    """The mark of a point; or, where its time is infinite, of a level."""
    level = value if isinstance(value, float) and math.isfinite(value) else number(value)
    timed = number(time) is not None or isinstance(time, float)
    return [Mark(name, label, number(time), level)] if timed and level is not None else []
