"""The written side of a problem, which the views show and the solver never sees."""

from dataclasses import dataclass, field

from expconv_nb.exact import Scalar
from expconv_nb.notation.tree import Node
from expconv_nb.signals.curves import Curve


@dataclass(frozen=True)
class Parameter:
    name: str
    value: Scalar
    bounds: tuple[Scalar, Scalar] | None  # from "in [0, 4]"
    derived: bool  # whether its value comes from other parameters


@dataclass(frozen=True)
class Statement:
    """One line of the problem as it was read, for showing it back."""

    role: str  # "equation", "condition", "input", "parameter" or "signal"; H(s) = … is an input
    tree: Node
    clause: Node | None = None
    copies: int = 1  # of a signal, from a convolution power


@dataclass(frozen=True)
class Source:
    """What a problem was read from, so that it can be read again with other values."""

    text: str
    params: dict[str, Node | str]
    references: dict[str, Node] = field(default_factory=dict)  # the value that each $name had
    signals: tuple[tuple[Curve, Node], ...] = ()  # earlier results to convolve, each with its formula
    mentioned: frozenset[str] = frozenset()  # the words of the questions that came with it
    spent: frozenset[int] = frozenset()  # the conditions, then limits, that went to fix parameters


@dataclass(frozen=True)
class Transcript:
    source: Source
    statements: tuple[Statement, ...]
    parameters: tuple[Parameter, ...]
    notes: tuple[str, ...] = ()  # on how doubtful text was taken
    vectors: dict[str, tuple[str, ...]] = field(default_factory=dict)  # the unknowns in each, if typed so
    names_variable: bool = False  # outside its formulas, as dy/dt does
    matrix: str = ""  # the name of one that stood alone for its system
    questions: tuple[str, ...] = ()  # from its find: lines

    def having(self, *roles: str) -> list[Statement]:
        return [statement for statement in self.statements if statement.role in roles]
