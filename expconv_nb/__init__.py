"""Exact solutions of linear differential and difference equations, by the Vandermonde method.

In a notebook, `%load_ext expconv_nb` gives the magics %%ode, %%diffeq, %%convolve and %%transform.
"""

from __future__ import annotations

from typing import Any

from expconv_nb.api import convolve, solve_diffeq, solve_ode, transform
from expconv_nb.errors import EquationError
from expconv_nb.exercises import Exercise, exercise
from expconv_nb.homework.marking.verdict import Verdict
from expconv_nb.results import Convolution, Finding, Signal, Solution, TransformPair

__all__ = [
    "Convolution",
    "EquationError",
    "Exercise",
    "Finding",
    "Signal",
    "Solution",
    "TransformPair",
    "Verdict",
    "convolve",
    "exercise",
    "solve_diffeq",
    "solve_ode",
    "transform",
]


def load_ipython_extension(shell: Any) -> None:
    """Called by %load_ext. Importing the package registers nothing."""
    from expconv_nb.magics import EquationMagics

    shell.register_magics(EquationMagics)
