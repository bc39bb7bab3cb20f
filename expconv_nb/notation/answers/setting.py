"""What an answer is read against, and which letter is its variable."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from expconv_nb.errors import EquationError
from expconv_nb.notation.transcript import Transcript
from expconv_nb.notation.tree import Name, walk

# By whether time is discrete: the letters that are seldom anything but a variable, and then the others.
_USUAL: dict[bool, tuple[str, ...]] = {False: ("t", "x"), True: ("n", "k", "t", "x")}
_RARE = ("s", "z", "theta", "tau", "xi", "m", "r", "y", "v", "w", "u", "q", "p", "n", "T", "X", "N", "k")


@dataclass(frozen=True)
class Setting:
    variable: str
    is_named: bool  # whether the problem names its variable, or leaves the letter open
    discrete: bool
    unknowns: tuple[str, ...]  # in the order of a vector's entries; a signal has none, and takes any label
    vectors: Mapping[str, tuple[str, ...]]  # the unknowns in each
    parameters: frozenset[str]
    inputs: frozenset[str] = frozenset()  # the problem's, where an answer may speak of them

    def variable_of(self, holds: Callable[[str], bool], is_constant: Callable[[str], bool]) -> str:
        """The letter of an answer that `holds` some letters. In y = k, the k `is_constant`."""
        if holds(self.variable):
            return self.variable
        taken = {*self.unknowns, *self.parameters, *self.inputs}
        for letter in _USUAL[self.discrete] + (() if self.is_named else _RARE):
            if (
                letter not in taken
                and holds(letter)
                and (letter in ("t", "x", "n") or not is_constant(letter))
            ):
                if self.is_named:
                    raise EquationError(f"Here the variable is {self.variable}, not {letter}.")
                return letter
        return self.variable


def names_variable(transcript: Transcript, variable: str) -> bool:
    """y' = t and dy/dt = y name their variable, and y' = y does not."""
    typed = [(statement.tree, statement.clause) for statement in transcript.statements]
    return transcript.names_variable or Name(variable) in walk(typed)
