"""A text on its way through the passes."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Flag, auto

from expconv_nb.errors import Span
from expconv_nb.notation.answers.setting import Setting
from expconv_nb.notation.lexing.tokens import Statement, Token
from expconv_nb.notation.names.roles import Roles
from expconv_nb.notation.rewriting.regions import Bound
from expconv_nb.notation.transcript import Source

_NO_SETTING = Setting("", False, False, (), {}, frozenset())


class Way(Flag):
    """The ways in."""

    PROBLEM = auto()
    SIGNALS = auto()  # of a convolution
    VALUE = auto()  # of one name in `params`
    CONSTANT = auto()  # such as a point in time
    ANSWER = auto()


@dataclass
class Draft:
    """What a reader knows beforehand, and then each fact that a pass has decided."""

    way: Way
    source: Source
    discrete: bool | None  # a convolution may leave it to the text
    variable: str = ""  # where nothing has shown it yet
    known: set[str] = field(default_factory=set)  # the names whose values come from outside the text
    spelled: set[str] = field(default_factory=set)  # other names from outside it
    signals: set[str] = field(default_factory=set)  # those of them that vary
    namespace: Mapping[str, object] | None = None  # for each $name
    notes: list[str] = field(default_factory=list)
    tables: set[str] = field(default_factory=set)  # the known names that are matrices
    in_matrix_form: bool = False
    subject: str = ""  # the name that a value is for
    setting: Setting = _NO_SETTING  # of an answer

    text: str = ""
    may_hold_words: bool = False
    tokens: list[Token] = field(default_factory=list)
    statements: list[Statement] = field(default_factory=list)
    transform: str | None = None  # the s or z of a transfer function
    matrix: str = ""  # the name of one that stands alone for its system
    alone: bool = False  # whether one signal is wanted, and no convolution
    region: list[Bound] = field(
        default_factory=list
    )  # of convergence, where a signal is given by its transform
    limit_letter: str = ""  # an x that stands only in a limit, as in |y(x)| < ∞
    everywhere: dict[Span, str] = field(default_factory=dict)  # the formulas that are said to hold for all t
    resting: list[Statement] = field(default_factory=list)  # those that say "at rest"
    particular: bool = False  # whether an answer calls itself so
    roles: Roles | None = None
