"""Names the mistake in a wrong answer. It quotes the problem and the answer, and never the key."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from expconv_nb.display.numbers import ONE, product, raised
from expconv_nb.exact import Mp
from expconv_nb.homework.marking.coefficient_tables import Row, Span, Table, minus
from expconv_nb.homework.marking.comparison import Comparison
from expconv_nb.homework.marking.keys import Key
from expconv_nb.homework.marking.weights import PAST, Kick, Shape
from expconv_nb.method.roots import Root
from expconv_nb.notation.tree import Call, Name, Node, Relation
from expconv_nb.signals.forcing import Wave
from expconv_nb.solver.problem import Condition
from expconv_nb.solver.solution import Solved, solve

ROUNDED = "The decimals are rightly rounded, but they are approximate: exact numbers would be better still."
BADLY_ROUNDED = (
    "The answer is close, but its decimals are neither exact nor rightly rounded to three or more "
    "significant digits. Keep the numbers exact, or round only at the end."
)
NOT_FINITE = "The answer has no finite value at some point, or one too large to work with."
PARTICULAR = "It is marked as a particular solution. The general one adds the solutions with no input."
GAPS = "Outside the ranges that it gives, the answer is taken to be zero."
SPARE_CONSTANTS = "It has more constants than it needs."
BOUNDED_CONSTANTS = (
    "The answer is not general: its constants do not reach every solution. "
    "Let each multiply a mode, so that it can take any size and sign."
)
_LONGEST_QUOTE = 60
_MOST_LISTED = 6


def stray_names(key: Key, names: Sequence[str]) -> str:
    advice = "The conditions fix every constant" if key.solved else "There is no free constant here"
    return (
        f"The answer has {_listed(name[:_LONGEST_QUOTE] for name in names)} in it, which does not belong. "
        f"{advice}, and the variable is {key.style.variable}."
    )


def no_closed_form(key: Key) -> str:
    if key.marks:
        trouble = "does not satisfy the equation" if key.solved else "is not this signal"
        return f"The answer {trouble}: check the convolution with the input that is no sum of modes."
    return (
        "The answer has a term that is not a mode. "
        f"Write it with powers of {key.style.variable}, exponentials, sines, cosines and steps."
    )


def too_few_constants(typed: int, independent: int) -> str:
    if typed > independent:
        return "The answer is not general: its constants are not independent, so it misses some solutions."
    have = "too few" if typed else "no"
    return f"The answer is a solution, but not the general one: it has {have} arbitrary constants."


def _listed(items: Iterable[str]) -> str:
    *first, last = list(items)[:_MOST_LISTED]
    return f"{', '.join(first)} and {last}" if first else last


@dataclass(frozen=True)
class Diagnosis:
    trial: Comparison
    tolerance: Mp  # coarse for an answer with decimals, so that their rounding is not blamed

    def mistakes(self) -> list[str]:
        """A sentence for each mistake that is greater than the tolerance."""
        if not self._error:
            return []
        if self._key.sampled or self._key.inputs:
            return [self._failure()]
        return list(dict.fromkeys([*self._strangers(), *self.missing_factor(), self._failure()]))

    @property
    def _key(self) -> Key:
        return self.trial.key

    @cached_property
    def _error(self) -> Table:
        if self.tolerance == self.trial.tolerance:
            return self.trial.error
        return self.trial.freedom.remainder(minus(*self.trial.tables, self.tolerance), self.tolerance)

    @cached_property
    def _natural(self) -> set[Row]:
        """The modes that the equations allow with no input."""
        key = self._key
        roots = key.solved.roots if key.solved else ()
        waves = (Wave(r.growth, j, r.frequency) for f, count in roots for r in f.roots for j in range(count))
        return {
            Row(unknown, instant, root, wave.power)
            for wave in waves
            for unknown, start in enumerate(key.starts)
            for instant, places in [self.trial.grid.places(wave._replace(onset=start))]
            for root in places
        }

    def _text(self, node: Node) -> str:
        text = self._key.style.text(node)
        return text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "…"

    def _strangers(self) -> Iterator[str]:
        """The first term of each kind that no solution has."""
        allowed = {*self.trial.tables[1], *self._natural}
        instants, powers = {row.instant for row in allowed}, _highest_powers(allowed)
        style, t = self._key.style, self._key.style.variable
        found: dict[str, Shape] = {}
        for unknown, shape in (place for place in self.trial.given if place[0] < len(self._key.curves)):
            instant, roots = self.trial.grid.places(shape)
            here = (row for row in self._error if row[:2] == (unknown, instant) and row not in allowed)
            wrong = [row for row in here if row.root in roots or (row.root is None and not roots)]
            if wrong and instant not in instants and shape.onset != self._key.starts[unknown]:
                found.setdefault("instant", shape)
            elif wrong and isinstance(shape, Kick) and not style.time.discrete:
                found.setdefault("", shape)
            elif isinstance(shape, Wave) and any(row.root not in powers for row in wrong):
                found.setdefault(" Its root is not one of this problem's: check the roots and signs.", shape)
            elif isinstance(shape, Wave) and any(shape.power == r.power > powers[r.root] for r in wrong):
                found.setdefault(f" Its power of {t} is too high: check the multiplicity of its root.", shape)
        if switch := found.pop("instant", None):
            at = self._text(style.numbers.tree(switch.onset or 0))
            yield f"The answer switches at {t} = {at}, where nothing should."
        yield from (f"The {self._term(shape)} does not belong.{cause}" for cause, shape in found.items())

    def _term(self, shape: Shape) -> str:
        writer = self._key.style.writer
        if isinstance(shape, Kick):
            return "impulse " + self._text(Call("delta", [writer.elapsed(shape.onset)], shape.order))
        root, time = Root(shape.growth, shape.frequency), Name(writer.variable)
        wave = writer.wave("sin" if shape.sine else "cos", root, time)
        node = product([raised(time, shape.power), writer.envelope(root, time), wave])
        return "constant mode" if node == ONE else f"mode {self._text(node)}"

    def missing_factor(self) -> Iterator[str]:
        given, wanted = map(_highest_powers, self.trial.tables)
        if any(power < wanted.get(root, 0) for root, power in given.items()):
            cause = "or resonance with the input" if self._key.solved else "or one that two signals share"
            yield f"A factor of {self._key.style.variable} is missing. Look for a repeated root, {cause}."

    def _failure(self) -> str:
        key = self._key
        equation = "the equations" if len(key.names) > 1 else "the equation"
        wrong = [row for row in self._error if row not in self._natural]
        if not any(row.root is not None for row in wrong) and (broken := self._broken()):
            return f"The answer satisfies {equation}, but not {broken}."
        verdict = f"The answer does not satisfy {equation}" if key.solved else "The answer is not this signal"
        return f"{verdict}: {cause}." if (cause := self._cause(wrong)) else f"{verdict}."

    def _broken(self) -> str:
        """The conditions that fail, if the equations hold."""
        solved = self._key.solved
        if not solved:
            return ""
        if (broken := self._broken_conditions(solved)) is not None or not solved.problem.limits:
            return self._named(broken) if broken else ""
        broken = self._broken_conditions(solve(replace(solved.problem, limits=())))
        return (
            ""
            if broken is None
            else (f"{self._named(broken)}, nor " if broken else "") + "what is asked at infinity"
        )

    def _broken_conditions(self, solved: Solved) -> list[Condition] | None:
        """A handle changes one condition alone, so an error that is made of handles shows which fail."""
        key, grid, handles = self._key, self.trial.grid, solved.handles
        tagged = ({**grid.table(key.free(h.vector)), Row(-1, i, None, 0): 1} for i, h in enumerate(handles))
        left = Span(tagged, self.trial.tolerance).remainder(self._error, self.tolerance)
        if any(row.unknown >= 0 for row in left):
            return None
        subjects = (handles[row.instant].subject for row in sorted(left))
        return [subject for subject in subjects if isinstance(subject, Condition)]

    def _cause(self, wrong: Sequence[Row]) -> str:
        key = self._key
        if key.inputs:
            return f"check how it depends on {min(key.inputs)}"
        if key.sampled:
            first = min(self.trial.grid.instants[row.instant].real + row.power for row in self._error)
            return "" if key.constants else f"it first goes wrong at {key.style.variable} = {int(first)}"
        return self._cause_in_time(wrong) or self._cause_in_modes(wrong)

    def _cause_in_time(self, wrong: Sequence[Row]) -> str:
        """A mistake in when something happens, if there is one."""
        key, (given, wanted) = self._key, self.trial.tables
        if key.curves[0].past and any(row.unknown == PAST for row in wrong):
            return "it is wrong in the past, where a term with no step holds too"
        if key.style.time.discrete:
            if all(row.root is None for row in self._error):
                return f"it is right for large {key.style.variable}, so check its first values and its steps"
        elif any(row.root is None and row not in given for row in wrong):
            return "an impulse is missing"
        if given and {row.instant for row in wanted} - {row.instant for row in given}:
            return "a part that is switched on at another instant is missing"
        return ""

    def _cause_in_modes(self, wrong: Sequence[Row]) -> str:
        key, (given, wanted) = self._key, self.trial.tables
        if not key.solved:
            absent = {row.root for row in wanted} - {row.root for row in given} - {None}
            return (
                "a mode is missing" if absent else "a coefficient is wrong" * any(r in wanted for r in wrong)
            )
        driven = {row.root for row in wanted if row not in self._natural}
        if any(row.root in driven for row in wrong):
            return "its particular solution, the part due to the input, is wrong"
        return "check the ratios in which the unknowns share each mode" * (len(key.names) > 1 and not wrong)

    def _named(self, conditions: Sequence[Condition]) -> str:
        assert self._key.solved
        if self._key.solved.problem.at_rest:
            return "the condition that it starts at rest"
        style = self._key.style
        trees = (Relation([style.writer.subject(c), style.numbers.tree(c.value)], ["="]) for c in conditions)
        return f"the condition{'s' * (len(conditions) > 1)} {_listed(map(self._text, trees))}"


def _highest_powers(rows: Iterable[Row]) -> dict[int | None, int]:
    return {row.root: row.power for row in sorted(rows, key=lambda row: row.power) if row.root is not None}
