"""Every pass, in order: its name, the ways in that take it, what it does, and the passes that it must follow.

A pass that acts on a formula is taken by every way in, so a formula means the same wherever it is typed.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

from expconv_nb.notation.lexing import phrases, sentences
from expconv_nb.notation.names import signals
from expconv_nb.notation.passes import on_answers, on_models, on_statements, on_text, on_tokens
from expconv_nb.notation.passes.draft import Draft, Way
from expconv_nb.notation.rewriting import aggregates, keywords

PROBLEM, SIGNALS, VALUE, CONSTANT, ANSWER = Way
ALL = PROBLEM | SIGNALS | VALUE | CONSTANT | ANSWER
PASTED = PROBLEM | SIGNALS  # may come with an exercise's words
DEFINING = PROBLEM | SIGNALS | VALUE  # may define an input


class Pass(NamedTuple):
    name: str
    ways: Way
    run: Callable[[Draft], None]
    after: tuple[str, ...] = ()


def _on(field: str, change: Callable[[Any], object]) -> Callable[[Draft], None]:
    """The pass that puts one field of a draft through a function."""
    return lambda draft: setattr(draft, field, change(getattr(draft, field)))


PASSES = (
    # The text is overwritten in place, so that an error can point into what was typed.
    Pass("comments", ALL, on_text.blank_comments),
    Pass("any words", PASTED, on_text.glance_for_words, ("comments",)),
    Pass("other programs", PASTED, on_text.refuse_other_programs, ("any words",)),
    Pass("line breaks", ALL ^ SIGNALS, _on("text", sentences.unbroken), ("comments",)),
    Pass("phrases", ALL, _on("text", phrases.as_signs), ("line breaks",)),
    Pass("prose", PASTED, on_text.pass_over_prose, ("other programs", "phrases")),
    Pass("answer's signs", ANSWER, on_answers.respell_signs, ("phrases",)),
    Pass("scan", ALL, on_text.scan, ("prose", "answer's signs")),
    # Each thing comes to have one spelling in tokens.
    Pass("LaTeX", ALL, on_tokens.undo_latex, ("scan",)),
    Pass("system objects", PROBLEM, on_models.unpack_systems, ("LaTeX",)),
    Pass("objects", ALL, on_tokens.show_objects, ("system objects",)),
    Pass("SymPy's calls", ALL, on_tokens.undo_sympy_calls, ("LaTeX",)),
    Pass("collections", PASTED, on_tokens.unpack_collections, ("SymPy's calls",)),
    Pass("plain problem", PROBLEM, on_statements.recognise_plain, ("objects", "collections")),
    Pass("for all time", SIGNALS, on_tokens.take_for_all, ("collections",)),
    Pass("integrals and sums", ALL, _on("tokens", aggregates.grouped), ("plain problem", "for all time")),
    Pass("limits", PROBLEM, on_tokens.write_limits, ("integrals and sums",)),
    Pass("answer's words", ANSWER, on_answers.pass_over_words, ("integrals and sums",)),
    Pass("answer's variable", ANSWER, on_answers.find_variable, ("answer's words",)),
    Pass("answer's ranges", ANSWER, on_answers.write_ranges, ("answer's variable",)),
    Pass("answer's constants", ANSWER, on_answers.unglue_constants, ("answer's ranges",)),
    Pass("answer's vectors", ANSWER, on_answers.group_vectors, ("answer's constants",)),
    Pass("matrices", PROBLEM | VALUE, on_tokens.group_matrices, ("limits",)),
    Pass("odd heads", PROBLEM, on_tokens.refuse_odd_heads, ("matrices",)),
    Pass("no equation", PROBLEM, on_models.supply_equations, ("odd heads",)),
    Pass("rows", PROBLEM | VALUE, on_tokens.group_rows, ("no equation",)),
    Pass("transfer function", PROBLEM, on_tokens.find_transform, ("rows",)),
    Pass("kind of time", ALL, on_tokens.refuse_other_time, ("transfer function",)),
    Pass("subscripts", ALL, on_tokens.join_subscripts, ("kind of time", "answer's vectors")),
    Pass("derivatives", ALL, on_tokens.write_derivatives, ("subscripts",)),
    Pass("vectors' primes", PROBLEM, on_tokens.distribute_over_vectors, ("derivatives",)),
    Pass("one spelling", ALL, on_tokens.spell_names_alike, ("vectors' primes",)),
    Pass("answer's forms", ANSWER, on_answers.write_forms, ("one spelling",)),
    Pass("keywords", ALL, _on("tokens", keywords.normalize), ("one spelling", "answer's forms")),
    Pass("answer's period", ANSWER, on_answers.write_period, ("keywords",)),
    Pass("if as a comma", PROBLEM, on_tokens.split_at_if, ("keywords",)),
    Pass("region", SIGNALS, on_tokens.take_region, ("keywords",)),
    Pass("value's name", VALUE, on_tokens.name_value, ("keywords",)),
    # Each statement comes to say one thing.
    Pass("statements", ALL ^ ANSWER, on_statements.split, ("if as a comma", "region", "value's name")),
    Pass("lost commas", PROBLEM, on_statements.restore_commas, ("statements",)),
    Pass("labels", PROBLEM, on_statements.note_labels, ("lost commas",)),
    Pass("placed conditions", PROBLEM, on_statements.place_conditions, ("labels",)),
    Pass("definitions", DEFINING, on_statements.join_definitions, ("placed conditions",)),
    Pass("base cases", PROBLEM, on_statements.separate_base_cases, ("definitions",)),
    Pass("at rest", PROBLEM, on_statements.take_rest, ("base cases",)),
    # Each name gets its role.
    Pass("roles", PROBLEM, on_statements.assign_roles, ("at rest",)),
    Pass("what is convolved", SIGNALS, _on("statements", signals.with_result_line), ("definitions",)),
    Pass("signals' variable", SIGNALS, on_statements.find_time, ("what is convolved",)),
    Pass("products", SIGNALS | VALUE | CONSTANT, on_statements.separate_products, ("signals' variable",)),
)
_TAKEN = {way: [step for step in PASSES if way in step.ways] for way in Way}


def run(draft: Draft, last: str = "") -> Draft:
    """Take a draft through its passes, or through those up to the `last`. Its roles end a problem's."""
    for step in _TAKEN[draft.way]:
        step.run(draft)
        if draft.roles or step.name == last:
            break
    return draft
