"""What stands beside an answer, and the numbers that it is written in."""

import re

import numpy as np
import pytest
from steps import typeset

from expconv_nb import convolve, solve_diffeq, solve_ode
from expconv_nb.display import layout, notes, summary, working

SPRING = "m y'' + c y' + k y = cos(3t), m = 1, c = 0.2, k = 4, y(0) = 1, y'(0) = 0"
LOAN = "B[n+1] = (1 + 0.05/12) B[n] - 555.6, B[0] = 100000"


def cell(result):
    data = getattr(result, "_solved", None) or result._convolved
    return summary.bundle(data, result._style), working.markdown(data, result._style)


def displays(signal):
    return [repr(signal), signal._repr_markdown_(), signal._repr_latex_()]


@pytest.mark.parametrize("solve", [lambda: solve_ode("y' + y = t2, y(0) = 1"), lambda: convolve("t2", "t")])
def test_every_display_shows_the_notes(solve):
    result = solve()
    (note,) = result.notes
    parts = [
        result,
        result.modes[0],
        result.rewrite("phase"),
        *filter(None, [getattr(result, "transfer", None)]),
    ]
    shown = [text for part in parts for text in displays(part)]
    shown += [*cell(result)[0].values(), str(result.steps()), repr(result.steps())]
    for text in shown:
        assert text.count("Note:") == 1 and all(word in text for word in re.findall("[a-z]{4,}", note))
    markdown = cell(result)[0]["text/markdown"]
    assert markdown.index("Note:") < markdown.index("**Solution**" if "Problem" in markdown else "**Result**")


def test_a_note_stays_text_in_latex():
    (line,) = notes.sentence_latex(r"} \href{x} $5_ <b>")
    assert not set(r"\{}$_<>") & set("".join(re.findall(r"\\text\{(.*?)\}", line)))
    assert r"\href" not in line and "$" not in line.replace(r"\$", "")


@pytest.mark.parametrize(
    ("solve", "text", "at"),
    [
        (solve_ode, SPRING, [0.5, 3, 20]),
        (solve_diffeq, LOAN, [1, 120, 300]),
        (solve_ode, "(D + 1)(D + 1.000003)y = 1, y(0) = 0.7, y'(0) = 0.1", [0.5, 2, 4]),
    ],
)
def test_typed_decimals_give_decimals_with_enough_digits(solve, text, at):
    s = solve(text)
    assert "≈" in repr(s) and not set("/√") & set(repr(s)) and "sqrt" not in repr(s)
    assert r"\approx" in s._repr_latex_() and "/" in str(s)
    shown = typeset.formula(typeset.displays(s._repr_markdown_())[0])
    assert [complex(shown(x, {})) for x in at] == pytest.approx(s(np.array(at)), rel=1e-4)


def test_short_numbers_and_typed_fractions_stay_exact():
    assert repr(solve_ode("y' + 0.3y = 1, y(0) = 0.25")) == "y(t) = 10/3 - 37/12 e^(-0.3t)"
    assert "sqrt(399)" in repr(solve_ode(SPRING.replace("0.2", "1/5")))
    assert "cos(pi n/3)" in repr(solve_diffeq("y[n] = 0.5y[n-1] + 0.3y[n-2] + cos(pi n/3), at rest"))
    assert r"\sqrt{399}" in cell(solve_ode(SPRING))[1]


def test_the_golden_ratio_is_one_fraction():
    assert "((1 + sqrt(5))/2)^n" in str(solve_diffeq("F_n = F_{n-1} + F_{n-2}, F_0 = 0, F_1 = 1"))


@pytest.mark.parametrize(
    ("text", "terms"),
    [
        (
            "a_n = a_{n-1} + a_{n-2} + a_{n-3}, a_0 = 0, a_1 = 0, a_2 = 1",
            "n = 0: 0, 0, 1, 1, 2, 4, 7, 13, 24, 44, …",
        ),
        ("y[k] = y[k-1]/3 + 1, y[1] = 1", "k = 1: 1, 4/3, 13/9, 40/27,"),
        ("y[n] = 0.9y[n-1], y[-1] = 1", "n = 0: 0.9, 0.81, 0.729, 0.6561,"),
        (LOAN, "n = 0: ≈ 100000, 99861.067,"),
    ],
)
def test_a_recurrences_cell_lists_its_first_terms(text, terms):
    assert terms in cell(solve_diffeq(text))[0]["text/plain"]


def test_a_repeated_matrix_is_shown_once_and_solves_each_side():
    markdown = cell(solve_ode("y'' + 3y' + 2y = step(t - 3) - 2 step(t - 1), at rest"))[1]
    v, *sides = typeset.matrices(markdown, {})
    assert [side.cols for side in sides] == [1] * 4
    assert [list(v * a) for a in sides[::2]] == [list(b) for b in sides[1::2]] == [[0, 0, -2], [0, 0, 1]]
    assert re.findall(r"from \}t = (\d)", markdown) == ["1", "3"]


def test_boundary_values_are_not_called_initial():
    assert "Initial values" in cell(solve_ode("y'' + y = t, y(0) = 0, y'(0) = 2"))[1]
    assert "Initial values" not in cell(solve_ode("y'' + y = t, y(0) = 0, y(1) = 2"))[1]


@pytest.mark.parametrize(
    ("solve", "text", "shown"),
    [
        (solve_ode, "m y'' + c y' + k y = f, f(t) = 1", "H(s) = Y(s)/F(s) = 1/(m s^2 + c s + k)"),
        (
            solve_ode,
            "2y'' + 3y' + y = x(t - 1)/3, x(t) = 1",
            "H(s) = Y(s)/X(s) = e^(-s)/(3 (2s + 1) (s + 1))",
        ),
        (solve_diffeq, "y[n] = y[n-1]/2 + x[n], x[n] = 1", "H(z) = Y(z)/X(z) = 2z/(2z - 1)"),
        (
            solve_diffeq,
            "y[n] = 0.5y[n-1] + x[n] + x[n-2], x[n] = 1",
            "H(z) = Y(z)/X(z) = (z^2 + 1)/(z (z - 0.5))",
        ),
    ],
)
def test_a_transfer_function_is_one_plain_fraction(solve, text, shown):
    transfer = solve(text).transfer
    assert repr(transfer) == shown and transfer._repr_latex_().count(r"\frac") == 2  # with Y/X


@pytest.mark.parametrize(
    ("text", "name", "label"),
    [
        ("2v' + v = v_in(t)", "v", "H(s) = V(s)/V_in(s)"),
        ("h' + h = q(t), q(t) = 1", "h", "G(s) = H(s)/Q(s)"),
        ("x'' + x = F f(t), f(t) = 1", "x", "H(s) = X(s)/f(s)"),
        ("theta'' + theta = u(t), u(t) = t", "theta", "H(s) = Theta(s)/U(s)"),
        ("y' + y = f(t) + 2g(t), g(t) = t, f(t) = 1", "y", "H(s) = Y(s)/F(s)"),
        ("x' = [0 1; -2 -1] x + [0; 1] u, y = [1 0] x", "y", "H(s) = Y(s)/U(s)"),
    ],
)
def test_a_transfer_function_names_its_output_and_its_input(text, name, label):
    assert repr(solve_ode(text)[name].transfer).startswith(label + " = ")


def test_the_cell_and_the_steps_name_them_too():
    s = solve_ode("2v' + v = x(t)")
    for shown in (cell(s)[0]["text/markdown"], str(s.steps()), *displays(s.transfer)[1:]):
        assert r"H(s) = \frac{V(s)}{X(s)}" in shown


def test_an_input_with_no_name_is_explained():
    shown = repr(solve_ode("x' = y, y' = 1 - x")["x"].transfer)
    assert "X(s)/U(s)" in shown and "u is an input added to the right side of equation 2" in shown


@pytest.mark.parametrize("digits", [None, 2, 6])
@pytest.mark.parametrize(
    ("recurrence", "size"),
    [
        ("y[n+2] = 1.9y[n+1] - 0.9999999y[n]", 0.9999999**0.5),
        ("y[n+2] = 0.3y[n+1] - 1.00000000001y[n]", 1.00000000001**0.5),
        ("y[n+1] = -y[n]/1.00000003", 1 / 1.00000003),
        ("y[n+3] = (1 + 1/10^9) y[n]", (1 + 1e-9) ** (1 / 3)),
    ],
)
def test_rounding_leaves_a_base_on_its_side_of_one(recurrence, size, digits):
    s = solve_diffeq(recurrence)
    s = s._restyled(s._style.rounded(digits))
    bases = re.findall(r"([\d.]+)\)?\^n", repr(s))
    assert bases
    assert [float(base) - 1 for base in bases] == pytest.approx([size - 1] * len(bases), rel=0.05, abs=0)


def test_rounding_keeps_a_faint_decay_and_a_pole_off_the_edge():
    def rounded(s):
        return s._restyled(s._style.rounded(3))

    assert "e^((-1e-14 + 1.41" in repr(rounded(solve_ode("y' = (i sqrt(2) - 1/10^14) y, y(0) = 1")))
    slow = rounded(solve_diffeq("y[n] = 0.99999y[n-1] + x[n]"))
    assert all("0.99999" in shown for shown in (repr(slow.transfer), cell(slow)[1], str(slow.steps())))


@pytest.mark.parametrize(
    "text",
    [
        "(D + 1)^30 y = 1, at rest",
        "m x'' + c x' + k x = F cos(w t), x(0) = a, x'(0) = b",
        "y' + y = " + " + ".join(f"sin({k}t)" for k in range(2, 16)) + ", at rest",
        "".join(f"(D + {k})" for k in range(1, 21)) + "y = 0",
        "y'' + y' = t step(t - 2) + cos(t), y(1) = 2, y'(1) = 0",
    ],
)
def test_no_formula_is_wider_than_a_page(text):
    s = solve_ode(text)
    bundle, systems = cell(s)
    shown = "\n".join([bundle["text/markdown"], systems, s._repr_latex_(), str(s.steps())])
    assert max(map(layout.width, re.findall(r"\$+([^$]+)\$+", shown))) <= layout.PAGE
    assert "phantom" not in shown and "operatorname" not in shown  # GitHub refuses both


def test_a_broken_formula_keeps_its_value():
    s = solve_ode("m x'' + c x' + k x = F cos(w t), x(0) = a, x'(0) = b")
    given = {"m": 2, "c": 1, "k": 3, "F": 5, "w": 0.7, "a": -1, "b": 0.3, "t": 1.3}
    for room in (12, 20):
        lines = layout.Breaker(s._style.latex, room)(s._style.formula(s._curve))
        assert len(lines) > 3
        assert complex(typeset.value(" ".join(lines), given)) == pytest.approx(complex(s.expr.subs(given)))


@pytest.mark.parametrize(
    "text",
    [
        "y'' + y' + 4y = square(t), at rest",
        "y'' + 3y = sum_{k=0}^oo delta(t - k), at rest",
        "y'''' + 4y = 1, y(0) = 0, y'(0) = 0, y''(3) = 0, y'''(3) = 0",
    ],
)
def test_a_constant_too_long_to_read_is_displayed_in_decimals(text):
    s = solve_ode(text)
    assert repr(s).startswith("y(t) ≈") and len(repr(s).partition("\n#")[0]) < 360
    assert s.check(repr(s))
    assert "." not in str(s) + str(s.expr)
