"""Names the mistake in a wrong answer. It quotes the problem and the answer, and never the key."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from expconv_nb.algebra.forcing import Wave
from expconv_nb.algebra.monomials import Mp
from expconv_nb.algebra.roots import Root
from expconv_nb.homework.comparison import Comparison
from expconv_nb.homework.keys import Key
from expconv_nb.homework.parts import Kick, Shape
from expconv_nb.homework.tables import Row, Span, Table, minus
from expconv_nb.notation.problem import Condition
from expconv_nb.notation.tree import Call, Name, Node, Relation
from expconv_nb.render.numbers import ONE, product, raised

ROUNDED = "The decimals are rightly rounded, though the exact answer has other numbers in their place."
BADLY_ROUNDED = (
    "The answer is close, but its decimals are neither exact nor rightly rounded to three or more "
    "significant digits. Keep the numbers exact, or round only at the end."
)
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
    if any(signal.pieces for signal in key.marks.values()):
        return "The roots here have no formula, so this answer cannot be compared. Give the symbols values."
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
        """Empty where the answer is right to within the tolerance."""
        if not self._error:
            return []
        return list(dict.fromkeys([*self._strangers(), *self.missing_factor(), self._failure()]))

    @property
    def _key(self) -> Key:
        return self.trial.key

    @cached_property
    def _error(self) -> Table:
        return self.trial.freedom.remainder(minus(*self.trial.tables, self.tolerance), self.tolerance)

    @cached_property
    def _handles(self) -> list[tuple[Condition | str, Table]]:
        """Each condition with the solution that changes it alone; then each free constant with its own."""
        handles = self._key.solved.handles if self._key.solved else ()
        return [(handle.subject, self.trial.grid.table(self._key.free(handle.vector))) for handle in handles]

    def _text(self, node: Node) -> str:
        text = self._key.style.text(node)
        return text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "…"

    def _strangers(self) -> Iterator[str]:
        """The first term of each kind that no solution has."""
        allowed = [*self.trial.tables[1], *(row for _, table in self._handles for row in table)]
        instants, powers = {row.instant for row in allowed}, _highest_powers(allowed)
        style, found = self._key.style, dict[str, str]()
        for unknown, shape in self.trial.given:
            instant, roots = self.trial.grid.places(shape)
            wrong = [r for r in self._error if r[:2] == (unknown, instant) and r.root in (roots or [None])]
            if not wrong:
                continue
            if instant not in instants and shape.onset != self._key.starts[unknown]:
                at = self._text(style.numbers.tree(shape.onset or 0))
                found.setdefault(
                    "instant", f"The answer switches at {style.variable} = {at}, where nothing should."
                )
            elif isinstance(shape, Kick):
                if not style.time.discrete and Row(unknown, instant, None, shape.order) not in allowed:
                    found.setdefault("impulse", f"The impulse {self._shape(shape)} does not belong.")
            elif any(row.root not in powers for row in wrong):
                cause = "Its root is not one of this problem's: check the roots and their signs."
                found.setdefault("root", f"The mode {self._shape(shape)} does not belong. {cause}")
            elif any(shape.power == row.power > powers[row.root] for row in wrong):
                cause = f"Its power of {style.variable} is too high: check the multiplicity of its root."
                found.setdefault("power", f"The mode {self._shape(shape)} does not belong. {cause}")
        yield from found.values()

    def _shape(self, shape: Shape) -> str:
        writer = self._key.style.writer
        if not isinstance(shape, Wave):
            return self._text(Call("delta", [writer.elapsed(shape.onset)], shape.order))
        root, time = Root(shape.growth, shape.frequency), Name(writer.variable)
        wave = writer.wave("sin" if shape.sine else "cos", root, time)
        node = product([raised(time, shape.power), writer.envelope(root, time), wave])
        return "that is a constant" if node == ONE else self._text(node)

    def missing_factor(self) -> list[str]:
        given, wanted = map(_highest_powers, self.trial.tables)
        if all(power >= wanted.get(root, 0) for root, power in given.items()):
            return []
        cause = (
            "or an input that resonates with a root" if self._key.solved else "within or between the signals"
        )
        return [f"A factor of {self._key.style.variable} is missing. Look for a repeated root, {cause}."]

    def _failure(self) -> str:
        """Which property the answer lacks."""
        key, (given, wanted) = self._key, self.trial.tables
        tagged = ({**table, Row(-1, i, None, 0): 1} for i, (_, table) in enumerate(self._handles))
        left = Span(tagged, self.trial.tolerance).remainder(self._error, self.tolerance)
        wrong = [row for row in left if row.unknown >= 0]
        subjects = (self._handles[row.instant][0] for row in ([] if wrong else sorted(left)))
        if broken := [subject for subject in subjects if isinstance(subject, Condition)]:
            return f"The answer satisfies the equation{'s' * (len(key.names) > 1)}, but not {self._named(broken)}."
        if key.style.time.discrete and all(row.root is None for row in self._error):
            return f"The answer is right for large {key.style.variable}, but not for all: check where each step starts."
        opening = (
            "The answer does not satisfy the equation" if key.solved else "The answer is not this signal"
        )
        if any(row.root is None and row not in given for row in wrong) and not key.style.time.discrete:
            return f"{opening}: an impulse is missing."
        if {row.instant for row in wanted} - {row.instant for row in given} and given:
            return f"{opening}: a part that is switched on at another instant is missing."
        if not key.solved:
            absent = {row.root for row in wanted} - {row.root for row in given} - {None}
            return f"{opening}: {'a mode is missing' if absent else 'check its coefficients'}."
        return opening + self._blame(wrong)

    def _blame(self, wrong: Sequence[Row]) -> str:
        free = {row[1:] for _, table in self._handles for row in table}
        driven = {row.root for row in self.trial.tables[1] if row[1:] not in free}
        if any(row.root in driven for row in wrong):
            return ": its particular solution, the part due to the input, is wrong."
        if any(row[1:] in free for row in wrong) and len(self._key.names) > 1:
            return "s: check the ratios in which the unknowns share each mode."
        return "."

    def _named(self, conditions: Sequence[Condition]) -> str:
        assert self._key.solved
        if self._key.solved.problem.at_rest:
            return "the condition that it starts at rest"
        style = self._key.style
        trees = (Relation([style.writer.subject(c), style.numbers.tree(c.value)], ["="]) for c in conditions)
        return f"the condition{'s' * (len(conditions) > 1)} {_listed(map(self._text, trees))}"


def _highest_powers(rows: Iterable[Row]) -> dict[int | None, int]:
    return {row.root: row.power for row in sorted(rows, key=lambda row: row.power) if row.root is not None}
