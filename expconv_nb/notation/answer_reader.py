"""A student's answer → a tree for each formula in it, with its pieces joined and its abbreviations put in."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from expconv_nb.notation import sources
from expconv_nb.notation.answers.labelled import Formula, formulas_of
from expconv_nb.notation.answers.lines import HOMOGENEOUS, PARTICULAR, lines_of
from expconv_nb.notation.answers.setting import Setting
from expconv_nb.notation.passes import order
from expconv_nb.notation.passes.draft import Draft, Way
from expconv_nb.notation.tree import Sum


@dataclass(frozen=True)
class Reading:
    variable: str
    formulas: list[Formula]
    particular: bool = False  # whether it says that it is one solution among many
    besides: Sequence[Formula] = ()  # a particular solution that is given beside the whole one


def read_answer(text: str, setting: Setting) -> Reading:
    with sources.reading(text):
        draft = Draft(Way.ANSWER, sources.make_source(text, None), setting.discrete, setting=setting)
        draft.known, draft.spelled = {*setting.parameters}, {*setting.unknowns}
        order.run(draft)
        setting = replace(setting, variable=draft.variable or setting.variable)
        formulas = formulas_of(lines_of(draft.tokens, setting.variable), setting)
    wholes = [formula for formula in formulas if not formula.part]
    from_parts = [_with_homogeneous(formula, formulas) for formula in formulas if formula.part == PARTICULAR]
    if wholes or not from_parts:
        return Reading(setting.variable, wholes or formulas, draft.particular and not from_parts, from_parts)
    return Reading(setting.variable, from_parts, len(from_parts) == len(formulas))


def _with_homogeneous(particular: Formula, formulas: list[Formula]) -> Formula:
    """y_p, plus any y_h."""
    rest = [(1, f.forms[-1]) for f in formulas if (f.name, f.part) == (particular.name, HOMOGENEOUS)]
    return Formula(particular.name, [Sum([*rest, (1, form)]) if rest else form for form in particular.forms])
