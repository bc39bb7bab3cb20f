"""The tree of a formula: what the parser reads, and what the printers print."""

from collections.abc import Callable, Container, Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any, TypeVar, cast

from expconv_nb.errors import NOWHERE, Span

T = TypeVar("T")


@dataclass(slots=True)
class Node:
    span: Span = field(default=NOWHERE, kw_only=True, compare=False, repr=False)


@dataclass(slots=True)
class Number(Node):
    """A number that is not negative. `text` is its decimal spelling, where that should be kept."""

    value: int | Fraction
    text: str = ""


@dataclass(slots=True)
class Found(Node):
    """The value that conditions gave to a parameter. It is evaluated, but never typed or printed."""

    value: Any


@dataclass(slots=True)
class Name(Node):
    name: str


@dataclass(slots=True)
class Constant(Node):
    name: str  # "pi", "e" or "i"


@dataclass(slots=True)
class Operator(Node):
    name: str  # "D", "E", "Delta" or "nabla"


@dataclass(slots=True)
class Reference(Node):
    """An unknown or a named input, differentiated `order` times, at `argument` or at the variable."""

    name: str
    order: int = 0
    argument: Node | None = None
    bracket: str = "("  # or "[" or "_"
    side: str = ""  # "+" in y(0+)


@dataclass(slots=True)
class Sum(Node):
    terms: list[tuple[int, Node]]  # each with its sign


@dataclass(slots=True)
class Product(Node):
    factors: list[Node]


@dataclass(slots=True)
class Quotient(Node):
    top: Node
    bottom: Node


@dataclass(slots=True)
class Power(Node):
    base: Node
    exponent: Node


@dataclass(slots=True)
class Call(Node):
    function: str
    arguments: list[Node]
    order: int = 0  # primes, as in δ'(t)


@dataclass(slots=True)
class Relation(Node):
    """A chain such as a = b = c, or 0 <= t < 2; also a run of tests joined by "and" or "or"."""

    operands: list[Node]
    operators: list[str]


@dataclass(slots=True)
class Pieces(Node):
    cases: list[tuple[Node, Relation | None]]  # the first whose test holds; None always does


@dataclass(slots=True)
class Samples(Node):
    """A finite sequence."""

    values: list[Node]
    origin: int = 0  # which of them is at index 0


@dataclass(slots=True)
class Matrix(Node):
    rows: list[list[Node]]


@dataclass(slots=True)
class Convolution(Node):
    left: Node
    right: Node


@dataclass(slots=True)
class Repeated(Node):
    """A formula that repeats. With no `period`, that is the range which its pieces cover."""

    formula: Node
    period: Node | None
    sign: int = 1  # -1 where each period is the negative of the one before


@dataclass(slots=True)
class Aggregate(Node):
    """An integral, a sum, or (kind "roots", which is only printed) a sum over the roots of `low`.

    An indefinite integral runs from minus infinity. In an answer, kind "value" is the body at `low`.
    """

    kind: str
    body: Node
    variable: str
    low: Node
    high: Node | None = None


@dataclass(slots=True)
class System(Node):
    """Another library's system, as the definitions that would be typed for it: A to D, num and den, or H."""

    parts: list[tuple[str, Node]]
    discrete: bool | None  # python-control may leave it open


_LEAVES = Number, Name, Constant, Operator


def walk(node: object) -> Iterator[Node]:
    """`node` and every node under it."""
    waiting = [node]
    while waiting:
        item = waiting.pop()
        if isinstance(item, _LEAVES):
            yield item
        elif isinstance(item, Product):  # the commonest
            yield item
            waiting += reversed(item.factors)
        elif isinstance(item, Node):
            yield item
            names: tuple[str, ...] = item.__match_args__  # its fields, but for the span
            waiting += [getattr(item, name) for name in reversed(names)]
        elif isinstance(item, (list, tuple)):
            waiting += reversed(item)


def children(node: Node) -> list[Node]:
    """The nodes directly under `node`."""
    if isinstance(node, _LEAVES):
        return []
    if isinstance(node, Product):
        return list(node.factors)
    if isinstance(node, Sum):
        return [term for _, term in node.terms]
    found = []
    waiting = [getattr(node, name) for name in node.__match_args__]  # type: ignore[var-annotated]
    for item in waiting:
        if isinstance(item, Node):
            found.append(item)
        elif isinstance(item, (list, tuple)):
            waiting += item
    return found


def find(node: object, kind: type[T]) -> list[T]:
    """The nodes of one kind, at or under `node`."""
    return [part for part in walk(node) if isinstance(part, kind)]


def holds(node: object, *names: str) -> bool:
    """Whether one of these names stands at or under `node`."""
    return any(isinstance(part, Name) and part.name in names for part in walk(node))


def refers(node: object, names: Container[str | None]) -> bool:
    """Whether one of these signals stands at or under `node`."""
    if isinstance(node, _LEAVES):
        return False
    if isinstance(node, Reference) and node.name in names:
        return True
    return any(isinstance(part, Reference) and part.name in names for part in walk(node))


def varies(node: Node, variable: str) -> bool:
    """Whether it holds the variable, or a signal."""
    return any(isinstance(part, Reference) or part == Name(variable) for part in walk(node))


def rebuilt(node: T, change: Callable[[Any], Any]) -> T:
    """A copy of a node, or of a list of them, with `change` applied to each part directly under it."""
    if isinstance(node, Node):
        names: tuple[str, ...] = node.__match_args__
        return replace(node, **{name: change(getattr(node, name)) for name in names})
    return cast(T, type(node)(map(change, node))) if isinstance(node, list | tuple) else node


def bound(node: T, values: Mapping[str, Node]) -> T:
    """A copy of `node` with these trees for its names, but for those that an integral or a sum binds."""
    if isinstance(node, Name):
        return cast(T, values.get(node.name, node))
    if isinstance(node, Aggregate):
        inner = {name: value for name, value in values.items() if name != node.variable}
        low, high = bound((node.low, node.high), values)
        return cast(T, replace(node, body=bound(node.body, inner), low=low, high=high))
    return rebuilt(node, lambda part: bound(part, values))


def substituted(node: T, old: Node, new: Node) -> T:
    """A copy of `node` with `new` wherever `old` stood."""
    return cast(T, new) if node == old else rebuilt(node, lambda part: substituted(part, old, new))
