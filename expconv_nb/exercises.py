"""Exercises that a topic and a seed fix for good."""

from __future__ import annotations

import numbers
import re
import secrets
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from expconv_nb import api, asking
from expconv_nb.errors import EquationError
from expconv_nb.homework import prompts
from expconv_nb.homework.exercises.draws import Draws
from expconv_nb.homework.exercises.topics import TOPICS
from expconv_nb.homework.marking.verdict import Verdict
from expconv_nb.results import Convolution, Solution, TransformPair


@dataclass(frozen=True, repr=False)
class Exercise:
    """A problem to do by hand. It displays its question, and never its solution."""

    topic: str
    seed: str

    @cached_property
    def text(self) -> str:
        """The problem, as it would be typed under %%ode, %%diffeq, %%convolve or %%transform."""
        return TOPICS[self.topic].write(Draws(self.topic, self.seed))

    @cached_property
    def solution(self) -> Solution | Convolution | TransformPair:
        topic = TOPICS[self.topic]
        if topic.task != "Solve":
            return (api.convolve if topic.task == "Convolve" else api.transform)(
                self.text, discrete=topic.discrete
            )
        return (api.solve_diffeq if topic.discrete else api.solve_ode)(self.text)

    def check(self, answer: object) -> Verdict:
        """Mark an answer: text in our notation, or a SymPy expression. It is to any `find:` line."""
        return asking.mark(self.solution, answer)

    def __reduce__(self) -> tuple[object, ...]:
        return Exercise, (self.topic, self.seed)

    def __repr__(self) -> str:
        return f"{TOPICS[self.topic].task}\n{self.text}"

    def _repr_markdown_(self) -> str:
        solution = self.solution
        data = solution._solved if isinstance(solution, Solution) else solution._convolved
        return prompts.markdown(data, solution._style)


def exercise(topic: str, seed: int | str | None = None) -> Exercise:
    """A problem with tidy numbers. One topic and seed give the same one on any machine, in any release.

    The topics are distinct, repeated, complex, forcing, resonance, step, impulse, convolution, matrix,
    transfer, filter, crossing, extreme, transform and inverse-transform; put "discrete-" before any of them
    for sequences. The seeds 7 and "7" are the same. With no seed, one is picked at random, as `.seed`.

    >>> e = exercise("resonance", seed="s1024")
    >>> print(e.text)
    y'' + 6y' + 9y = -4 e^(-3t)
    y(0) = 4, y'(0) = -11
    >>> e.check(e.solution.expr)
    Correct.
    """
    if seed is None:
        seed = secrets.randbelow(10**6)
    if not isinstance(seed, str | numbers.Integral):
        raise EquationError(
            f"A seed is text or a whole number, not a {type(seed).__name__}. Put it in quotes."
        )
    return Exercise(_known(topic), seed if isinstance(seed, str) else str(Decimal(int(seed))))


def _known(topic: object) -> str:
    """Also takes "Repeated roots", "transfer functions" and "discrete_steps"."""
    words = re.findall(r"[^\s_-]+", topic.lower()) if isinstance(topic, str) else []
    name = re.sub("-(root|form|function)$", "", "-".join(word.removesuffix("s") for word in words))
    if name not in TOPICS:
        raise EquationError(f"{repr(topic)[:40]} is not a topic. The topics are: {', '.join(TOPICS)}.")
    return name
