"""Exercises are stored as a topic and a seed, so their texts must never change."""

import hashlib
import pickle
import re

import numpy as np
import pytest
import sympy as sp

from expconv_nb import EquationError, exercise
from expconv_nb.homework.exercises.topics import TOPICS

PINNED = {
    "distinct": "y'' - 2y' - 3y = 0\ny(0) = 0, y'(0) = -4",
    "repeated": "y''' - 6y'' + 9y' = 0\ny(0) = -3, y'(0) = -14, y''(0) = -48",
    "complex": "y'' + 6y' + 13y = 0\ny(0) = 0, y'(0) = 8",
    "forcing": "y'' + y' - 6y = -8 e^(-2t)\ny(0) = 6, y'(0) = -1",
    "resonance": "y'' + 6y' + 9y = -4 e^(-3t)\ny(0) = 4, y'(0) = -11",
    "step": "y'' + 7y' + 10y = 30 step(t - 1)\ny(0) = 0, y'(0) = 0",
    "impulse": "y' + 5y = -delta(t - 1)\ny(0) = 0",
    "convolution": "e^(-4t) step(t)\ne^(-3t) step(t)",
    "discrete-distinct": "y[n+2] - y[n+1] - 12y[n] = 0\ny[0] = 2, y[1] = 15",
    "discrete-repeated": "4y[n+3] - 3y[n+1] - y[n] = 0\ny[0] = 2, y[1] = -5, y[2] = 0",
    "discrete-complex": "y[n+2] - 4y[n+1] + 8y[n] = 0\ny[0] = 0, y[1] = -6",
    "discrete-forcing": "3y[n+2] + 5y[n+1] - 2y[n] = 6n + 17\ny[0] = 8, y[1] = -5",
    "discrete-resonance": "y[n+2] - 4y[n] = 8 * 2^n\ny[0] = -6, y[1] = -2",
    "discrete-step": "2y[n+2] - 5y[n+1] + 2y[n] = 6 step[n-5]\ny[0] = 1, y[1] = 2",
    "discrete-impulse": "y[n+2] - 4y[n] = -8 delta[n-4]\ny[0] = -1, y[1] = 14",
    "discrete-convolution": "3 * 2^n step[n]\n-(-2)^n step[n]",
}
DIGEST = "b20c76a01c3006b1811d12c33a626f0ed4ccf8db214d9223abc5777ebd7eacfc"
PINNED_SYSTEMS = {
    "matrix": "x' = [[-2, 1], [-1, -4]] x\nx(0) = [7; -4]",
    "transfer": "H(s) = (6s + 21)/(s^2 + 7s + 12)\nx(t) = delta(t)",
    "filter": "H(s) = s/(s + 4)\nx(t) = -40 sin(2t)",
    "discrete-matrix": "x[n+1] = [[3, 1], [0, 4]] x[n]\nx[0] = [2; 1]",
    "discrete-transfer": "H(z) = (-4 + 5z^-1 - 3z^-2)/(2 + z^-1 - z^-2)\nx[n] = step[n]",
    "discrete-filter": "H(z) = (1 + z^-1)/(4 + z^-1)\nx[n] = 51 sin(pi n/2)",
}
SYSTEMS_DIGEST = "710a7975dd8ee32ceadbe25e11093c02e62cc93317b2964a57cd32beb91f14e7"


@pytest.mark.parametrize(("pinned", "digest"), [(PINNED, DIGEST), (PINNED_SYSTEMS, SYSTEMS_DIGEST)])
def test_a_seed_gives_the_same_problem_in_every_release(pinned, digest):
    assert {topic: exercise(topic, "s1024").text for topic in pinned} == pinned
    texts = (exercise(topic, seed).text for topic in pinned for seed in range(500))
    assert hashlib.sha256("\n\n".join(texts).encode()).hexdigest() == digest


@pytest.mark.parametrize("topic", TOPICS)
def test_a_topic_has_hundreds_of_variants_with_small_numbers(topic):
    exercises = [exercise(topic, seed) for seed in range(1000)]
    assert len({e.text for e in exercises}) > 500
    assert max(int(number) for e in exercises for number in re.findall(r"\d+", e.text)) < 200
    for e in exercises[:40]:
        assert e.solution.expr != 0
        assert e.solution.expr.free_symbols <= {e.solution.variable}
        assert max(int(number) for number in re.findall(r"\d+", f"0 {e.solution}")) < 200
        assert "arccos" not in str(e.solution)
        assert e.solution.notes == ()


def has_factor_of_time(s):
    return any(
        f.as_base_exp()[0] == s.variable for term in sp.Add.make_args(s.expr) for f in sp.Mul.make_args(term)
    )


NATURES = {
    "distinct": lambda s: all(root.is_rational for root in s.roots) and list(s.roots.values()) == [1, 1],
    "repeated": lambda s: max(s.roots.values()) > 1 and has_factor_of_time(s),
    "complex": lambda s: len(s.roots) == 2 and all(sp.im(root) for root in s.roots),
    "forcing": lambda s: s.zero_state.expr != 0 and len(s.zero_state.modes) > 1,
    "resonance": lambda s: has_factor_of_time(s.zero_state),
    "step": lambda s: s.zero_state.expr.has(sp.Heaviside),
    "impulse": lambda s: s.expr.has(sp.Heaviside, sp.KroneckerDelta),
    "matrix": lambda s: s.unknowns == ("x_1", "x_2") and sum(s.roots.values()) == 2,
    "transfer": lambda s: list(s.transfer.poles.values()) == [1, 1],
    "filter": lambda s: s.stability == "stable" and s.steady_state.expr.has(sp.cos, sp.sin),
}


@pytest.mark.parametrize("kind", ["", "discrete-"])
@pytest.mark.parametrize("topic", NATURES)
def test_a_problem_is_about_its_topic(kind, topic):
    for seed in range(30):
        s = exercise(kind + topic, seed).solution
        assert NATURES[topic](s), s
        assert s.variable.name == ("n" if kind else "t")


@pytest.mark.parametrize("topic", PINNED_SYSTEMS)
def test_an_exercise_on_systems_marks_its_whole_response(topic):
    for seed in range(4):
        e = exercise(topic, seed)
        assert e.check(str(e.solution))
        assert not e.check(e.solution.expr * 2)


@pytest.mark.parametrize("topic", TOPICS)
def test_displaying_an_exercise_shows_no_solution(topic):
    e = exercise(topic, "s1024")
    assert e.text in repr(e)
    if topic in ("transform", "discrete-transform"):  # the signal is the question
        assert not re.search(r"\b[sz]\b", repr(e) + e._repr_markdown_().partition("$$")[2])
    else:
        assert str(e.solution) not in repr(e)
        assert e.solution.latex() not in e._repr_markdown_()
    assert e._repr_markdown_().count("$$") == 2


def test_seeds_are_text_or_whole_numbers():
    assert exercise("step", 7) == exercise("step", "7") == exercise("step", np.int64(7))
    assert len({exercise("step", seed).text for seed in ("é", "\ud800", "", -1, 10**5000)}) == 5
    unseeded = exercise("step")
    assert exercise("step", unseeded.seed).text == unseeded.text
    with pytest.raises(EquationError, match="whole number"):
        exercise("step", 1.5)


def test_an_unknown_topic_lists_the_known_ones():
    assert exercise("Discrete repeated roots", 1).topic == "discrete-repeated"
    assert exercise("Transfer functions", 1).topic == "transfer"
    for topic in ("laplace", None):
        with pytest.raises(EquationError, match=", ".join(TOPICS)):
            exercise(topic)


def test_an_exercise_is_immutable_and_pickles_without_its_solution():
    e = exercise("resonance", 3)
    assert e.check(e.solution.expr)
    assert len(pickle.dumps(e)) < 100
    assert pickle.loads(pickle.dumps(e)).text == e.text
    with pytest.raises(AttributeError):
        e.seed = "4"


@pytest.mark.parametrize("topic", ["crossing", "extreme", "discrete-crossing", "discrete-extreme"])
def test_an_exercise_with_a_question_marks_its_answer(topic):
    for seed in range(6):
        e = exercise(topic, seed)
        question = e.text.partition("find: ")[2]
        points = np.arange(60) if "discrete" in topic else np.linspace(0, 4, 400_001)
        values = e.solution(points)
        if "when" in question:
            gaps = (values - float(question.split()[-1])) * np.sign(values[0] - values[-1])
            wanted = points[gaps <= 1e-12][0]
        else:
            wanted = values.max() if question == "max y" else values.min()
        assert e.check(f"{wanted:#.4g}"), e.text
        assert not e.check(f"{wanted + 1:#.4g}")
        assert question.replace("<", "&#60;").replace(">", "&#62;") in e._repr_markdown_()


def test_the_topics_with_questions_are_frozen():
    topics = ("crossing", "extreme", "discrete-crossing", "discrete-extreme")
    texts = (exercise(topic, seed).text for topic in topics for seed in range(500))
    assert hashlib.sha256("\n\n".join(texts).encode()).hexdigest()[:16] == "15ace57d201c56ac"


def test_the_topics_on_transforms_are_frozen_and_mark_the_other_side():
    topics = ("transform", "inverse-transform", "discrete-transform", "discrete-inverse-transform")
    texts = (exercise(topic, seed).text for topic in topics for seed in range(500))
    assert hashlib.sha256("\n\n".join(texts).encode()).hexdigest()[:16] == "669d67bc4492cc82"
    for topic in topics:
        e = exercise(topic, 1)
        sought, given = (e.solution.expr, e.solution.transform)[:: 1 if "inverse" in topic else -1]
        assert e.check(sought)
        assert not e.check(2 * sought)
        assert not e.check(given)
