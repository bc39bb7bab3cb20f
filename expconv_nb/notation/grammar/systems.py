"""The system objects of SciPy, python-control and SymPy, read without importing any of those."""

from typing import Any

import sympy

from expconv_nb.errors import EquationError
from expconv_nb.notation.grammar.python_values import from_python
from expconv_nb.notation.tree import System

_LIBRARIES = ("scipy.signal.", "control.", "sympy.physics.control.")


def read(system: Any) -> System | None:
    if not any(kind.__module__.startswith(_LIBRARIES) for kind in type(system).__mro__):
        return None
    discrete: bool | None
    if isinstance(system, sympy.Basic):
        system = system.doit()  # a series, a parallel or a feedback connection becomes one system
        discrete = str(getattr(system, "var", "")) == "z" or not getattr(system, "is_continuous", True)
    else:
        step = getattr(system, "dt", None)
        discrete = None if step is None and hasattr(system, "ninputs") else bool(step)
    parts = _parts(system, sympy.Symbol("z" if discrete else "s"))
    return System([(name, from_python(value)) for name, value in parts.items()], discrete)


def _parts(system: Any, letter: Any) -> dict[str, Any]:
    if hasattr(system, "state_matrix"):
        return dict(zip("ABCD", system.args, strict=False))
    if hasattr(system, "A"):
        return (
            {name: getattr(system, name) for name in "ABCD"} if system.A.size else {"num": system.D, "den": 1}
        )
    if isinstance(system, sympy.Basic) and hasattr(system, "num"):
        if letter.name in map(str, system.free_symbols - {system.var}):
            raise EquationError(f"{letter} is the variable of a transfer function. Rename that symbol.")
        return {f"H({letter})": (system.num / system.den).xreplace({system.var: letter})}
    if hasattr(system, "gain") and system.zeros.ndim == 1:  # multiplying out would blur a repeated pole
        top, bottom = (sympy.Mul(*(letter - x for x in roots)) for roots in (system.zeros, system.poles))
        return {f"H({letter})": top / bottom * system.gain}
    if getattr(system, "ninputs", 0) == getattr(system, "noutputs", 0) == 1 and hasattr(system, "num"):
        return {"num": system.num[0][0], "den": system.den[0][0]}
    if getattr(getattr(system, "num", None), "ndim", 0) == 1:
        return {"num": system.num, "den": system.den}
    raise EquationError("Give a state-space model, or a transfer function with one input and one output.")
