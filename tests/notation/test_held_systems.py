"""A system with no equation: a matrix, A to D, coefficients, transforms, and other libraries' objects."""

import subprocess
import sys

import numpy as np
import pytest
import scipy.linalg
import scipy.signal
import sympy
from IPython.core.interactiveshell import InteractiveShell
from pytest import approx
from sympy.physics import control as symbolic

from expconv_nb import EquationError, solve_diffeq, solve_ode, transform
from expconv_nb.display import summary
from expconv_nb.magics import EquationMagics

TIMES, INDICES = np.linspace(0, 3, 13), np.arange(9)
SQUARE = [[0, 1], [-2, -3]]
s, z = sympy.symbols("s z")


def step_of(solution, discrete=False):
    return solution["y"].step_response(INDICES if discrete else TIMES)


def scipy_step(system):
    if system.dt:
        return scipy.signal.dstep(system, n=len(INDICES))[1][0].ravel()
    return scipy.signal.step(system, T=TIMES)[1]


@pytest.mark.parametrize(
    ("given", "params"),
    [
        ("[0 1; -2 -3]", None),
        ("M = [0 1; -k -3];\nk = 2;", None),
        (r"\begin{pmatrix} 0 & 1 \\ -2 & -3 \end{pmatrix}", None),
        ("A = -K, K = [0 -1; 2 3]", None),
        ("[0 1; -x -A]", {"x": 2, "A": 3}),
        ("", {"A": SQUARE}),
        ("A", {"A": np.array(SQUARE)}),
        (SQUARE, None),
        (np.array(SQUARE, float), None),
        (sympy.Matrix([[0, 1], [-sympy.Symbol("k"), -3]]), {"k": 2}),
    ],
)
def test_a_matrix_alone(given, params):
    flow, steps = solve_ode(given, params), solve_diffeq(given, params)
    assert np.array(flow.transition.subs("t", 0.7), float) == approx(
        scipy.linalg.expm(0.7 * np.array(SQUARE))
    )
    assert np.array(steps.transition.subs("n", 5), float) == approx(np.linalg.matrix_power(SQUARE, 5))
    assert not flow.notes + steps.notes


@pytest.mark.parametrize("start", ["x(0) = [1; 2]", "y(0) = (1, 2)", "x0 = [1 2]", "x_1(0) = 1, x_2(0) = 2"])
def test_a_matrix_with_an_initial_vector(start):
    for given in (f"A = [0 1; -2 -3], {start}", [np.array(SQUARE), start]):
        assert solve_ode(given)(1) == approx(scipy.linalg.expm(SQUARE) @ [1, 2])
        assert solve_diffeq(given)(4) == approx(np.linalg.matrix_power(SQUARE, 4) @ [1, 2])


def test_an_initial_vector_in_params():
    given = {"A": SQUARE, "x0": [1, 2]}
    assert solve_ode("", given)(1) == approx(scipy.linalg.expm(SQUARE) @ [1, 2])
    assert solve_diffeq("", given)(4) == approx(np.linalg.matrix_power(SQUARE, 4) @ [1, 2])


def test_the_transition_matrix_is_shown_first():
    def shown(solution):
        return summary.bundle(solution._solved, solution._style)

    turn = shown(solve_ode("[0 1; -1 0]"))
    assert "e^(A t) = [cos(t), sin(t); -sin(t), cos(t)]" in turn["text/plain"]
    assert turn["text/markdown"].index("Transition matrix") < turn["text/markdown"].index("General solution")
    assert "M^n = [1, n; 0, 1]" in shown(solve_diffeq("M = [1 1; 0 1]"))["text/plain"]
    assert "Phi_33(t) =" in shown(solve_ode("[0 1 0; 0 0 1; -6 -11 -6]"))["text/plain"]
    assert ".transition" in shown(solve_ode(np.eye(5)))["text/plain"]
    assert "Transition" not in shown(solve_ode("x' = A x, A = [0 1; -1 0]"))["text/markdown"]


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("discrete", [False, True])
def test_state_space_models(seed, discrete):
    rng, size = np.random.default_rng(seed), 1 + seed % 3
    parts = [rng.integers(-2, 3, shape) for shape in [(size, size), (size, 1), (1, size), (1, 1)]]
    parts[1][0] = parts[2][0, 0] = 1
    solve, kind = (solve_diffeq, scipy.signal.dlti) if discrete else (solve_ode, scipy.signal.lti)
    system, named = kind(*(part.astype(float) for part in parts)), dict(zip("ABCD", parts, strict=True))
    text = ";\n".join(f"{name} = {part.tolist()}" for name, part in named.items())
    for solution in (solve(text), solve("", named), solve("A, B, C, D", named), solve(system)):
        assert step_of(solution, discrete) == approx(scipy_step(system))
        assert not solution.notes


def test_a_model_with_a_start_or_an_input():
    model, system = (
        "A = [0 1; -2 -3], B = [0; 1], C = [3 1], D = 0",
        (1.0 * np.array(SQUARE), [[0], [1]], [[3, 1]], 0),
    )
    ramp = solve_ode(f"{model}, u(t) = t")["y"]
    assert ramp(TIMES) == approx(scipy.signal.lsim(system, TIMES, TIMES)[1])
    started = solve_ode(f"{model}, u = t, x(0) = [1; 2]")["y"]
    assert started(TIMES) == approx(scipy.signal.lsim(system, TIMES, TIMES, [1, 2])[1])
    sequence = solve_diffeq(f"{model}, u[k] = k, x[0] = [1; 2]")["y"]
    assert sequence(INDICES) == approx(scipy.signal.dlsim((*system, 1), INDICES, x0=[1, 2])[1].ravel())
    two = solve_ode("A = [0 1; -2 -3], B = [0 1; 1 0], C = [3 1], D = [0 0], u = [1; t]")["y"]
    inputs = np.c_[TIMES**0, TIMES]
    assert two(TIMES) == approx(
        scipy.signal.lsim((system[0], [[0, 1], [1, 0]], [3, 1], [0, 0]), inputs, TIMES)[1]
    )


@pytest.mark.parametrize(
    "text",
    [
        "num = [2 -6], den = [1 0 0.25]",
        "den = [1, 0, 1/4];\nnum = [0, 2, -6];\n",
        "num = [K -3K]; den = [1 0 w^2]; K = 2; w = 0.5",
        "num = np.array([2, -6]), den = np.array([1, 0, 0.25])",
        "G = (2{0} - 6)/({0}^2 + 1/4)",
        "N = 2{0} - 6, sys = N/({0}^2 + 1/4)",
    ],
)
def test_coefficients_and_formulas_with_no_argument(text):
    ratio = [2, -6], [1, 0, 0.25]
    assert step_of(solve_ode(text.format("s"))) == approx(scipy_step(scipy.signal.lti(*ratio)))
    assert step_of(solve_diffeq(text.format("z")), True) == approx(scipy_step(scipy.signal.dlti(*ratio)))


@pytest.mark.parametrize(
    ("transform", "signal"),
    [
        ("R(s) = 1/s", "1"),
        ("U(s) = (1 - e^(-2s))/s^2", "t - (t - 2) step(t - 2)"),
        ("X(s) = 3 + s e^(-s)", "3 delta(t) + delta'(t - 1)"),
        ("R = (s + 1)/(2s^2 + 4s + 10)", "e^(-t) cos(2t)/2"),
        ("X(s) = 1/(s + 1)", "e^(-t)"),
    ],
)
def test_an_input_by_its_laplace_transform(transform, signal):
    expected = solve_ode(f"y'' + 3y' + 2y = {signal}, at rest")(TIMES + 0.1)
    for system in ("G(s) = 1/(s^2 + 3s + 2)", "num = 1, den = [1 3 2]"):
        assert solve_ode(f"{transform}, {system}")(TIMES + 0.1) == approx(expected)


@pytest.mark.parametrize(
    ("transform", "b", "a"),
    [
        ("z/(z - 1)", [1], [1, -1]),
        ("1 + 2z^-3", [1, 0, 0, 2], [1]),
        ("1/(z^2 (2z^2 - z + 2))", [0, 0, 0, 0, 1], [2, -1, 2]),
        ("z/(z - 1/2)^2", [0, 1], [1, -1, 0.25]),
    ],
)
def test_an_input_by_its_z_transform(transform, b, a):
    source = scipy.signal.lfilter(b, a, 1.0 * (INDICES == 0))
    found = solve_diffeq(f"H(z) = z/(z - 1/2), X(z) = {transform}")
    assert found(INDICES) == approx(scipy.signal.lfilter([1], [1, -0.5], source))


@pytest.mark.parametrize("form", ["to_tf", "to_zpk", "to_ss"])
def test_scipy_objects(form):
    roots = [-0.25], [-0.5, -0.5, -0.3 + 0.4j, -0.3 - 0.4j], 2.5
    flow, steps = getattr(scipy.signal.lti(*roots), form)(), getattr(scipy.signal.dlti(*roots), form)()
    assert solve_ode(flow).step_response(TIMES) == approx(scipy_step(flow))
    assert step_of(solve_diffeq(steps), True) == approx(scipy_step(steps))
    with pytest.raises(EquationError, match=r"discrete time\. Use %%diffeq"):
        solve_ode(steps)
    with pytest.raises(EquationError, match=r"continuous time\. Use %%ode"):
        solve_diffeq(flow)


def test_python_control_objects():
    control = pytest.importorskip("control")
    ratio = [1, 3], [1, 3, 2]
    for make in (control.tf, lambda *given: control.ss(control.tf(*given))):
        assert step_of(solve_ode(make(*ratio))) == approx(scipy_step(scipy.signal.lti(*ratio)))
        for step in (0.1, True, None):
            assert step_of(solve_diffeq(make(*ratio, step)), True) == approx(
                scipy_step(scipy.signal.dlti(*ratio))
            )
        assert step_of(solve_ode(make([3], [1]))) == approx(3)
        with pytest.raises(EquationError, match="discrete time"):
            solve_ode(make(*ratio, 0.1))
    with pytest.raises(EquationError, match="one input and one output"):
        solve_ode(control.tf([[[1], [2]]], [[[1, 1], [1, 2]]]))
    with pytest.raises(EquationError, match="only one input"):
        solve_ode(control.ss(SQUARE, np.eye(2), [[1, 0]], 0))


def test_sympy_objects():
    p, k = sympy.symbols("p k")
    first, second = symbolic.TransferFunction(k, p + 1, p), symbolic.TransferFunction(1, p + 2, p)
    model = symbolic.StateSpace(*map(sympy.Matrix, (SQUARE, [0, k], [[1, 0]], [0])))
    for system, ratio in [
        (first, ([3], [1, 1])),
        (symbolic.Series(first, second), ([3], [1, 3, 2])),
        (symbolic.Parallel(first, second), ([4, 7], [1, 3, 2])),
        (symbolic.Feedback(first, second), ([3, 6], [1, 3, 5])),
        (model, ([3], [1, 3, 2])),
    ]:
        assert step_of(solve_ode(system, {"k": 3})) == approx(scipy_step(scipy.signal.lti(*ratio)))
    assert solve_diffeq([symbolic.TransferFunction(z, z - 2, z), "x[n] = 1"])(3) == 15
    with pytest.raises(EquationError, match="Rename"):
        solve_ode(symbolic.TransferFunction(s, p + 1, p))


def test_the_coefficients_of_a_filter_need_padding():
    found = solve_diffeq("num = [2], den = [1 -0.5 0.25]")
    num, den = found.transfer.num, found.transfer.den
    padded = np.pad(num, (len(den) - len(num), 0))
    assert scipy.signal.lfilter(padded, den, np.ones(len(INDICES))) == approx(step_of(found, True))


def test_a_magic_takes_a_system_or_a_matrix():
    shell = InteractiveShell()
    shell.user_ns.update(
        plant=scipy.signal.lti([1], [1, 1]), A=np.array(SQUARE), b=[1, -3], a=np.array([1.0, 1])
    )
    ode = EquationMagics(shell).ode
    assert ode("--quiet $plant, R(s) = 1/s")(1) == approx(1 - np.exp(-1))
    assert ode("--quiet $A, x(0) = [1; 2]")(1) == approx(scipy.linalg.expm(SQUARE) @ [1, 2])
    assert step_of(ode("--quiet num = $b, den = $a")) == approx(scipy_step(scipy.signal.lti([1, -3], [1, 1])))
    with pytest.raises(EquationError, match="line of its own"):
        ode("y' = 2 $plant")


def test_no_control_library_is_imported():
    code = "import sys, expconv_nb as nb; nb.solve_ode([[0, 1], [1, 0]]); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert {"scipy.signal", "control", "sympy.physics.control"}.isdisjoint(loaded.split())


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ("sys = tf([1],[1 2])", "like a transfer function"),
        ("y = signal.lfilter(b, a, x)", "like a digital filter"),
        ("laplace_transform(exp(-t), t, s)", "%%transform"),
        ("expm(A*t)", "Give the matrix alone"),
        ("import control as ct\nG = ct.pade(1, 2)", "library's call"),
        ("b = [1 2]; a = [1 3 2]", "like coefficients"),
        ("1/(s + 1)", "formula in s.*%%transform"),
        ("t e^(-2t)", "signal in t.*%%transform"),
        ("num = 2*[1 2], den = [1 2]", "one row"),
        ("A = [0 1; 1 0], B = [0; 1]", "like matrices"),
        ("b = [0 1; 1 0] x", "no equation"),
        ("[1 2 3; 4 5 6]", "must be square"),
        (([1, 3], [1, 2]), "tuple of lists"),
        ("num = [1; 2], den = [1 2]", "one row"),
        ("G = z/(z - 1)", "discrete time"),
        ("G(s) = 1/s, X(s) = 1/s, x(t) = 1", "one input"),
        ("G(s) = 1/s, X(s) = e^s/s", "before 0"),
        ("G(s) = 1/(s + r), R(s) = 1/s", "cannot be a parameter"),
        ("y' = y, y(a = 0) = 1", "a is not the variable"),
    ],
)
def test_a_refusal_names_its_cause(given, cause):
    with pytest.raises(EquationError, match=cause):
        solve_ode(given)


def test_texts_that_only_look_as_if_they_had_no_equation():
    assert solve_ode("H(s)=1/(s+1), x(t)=int_0^t r dr")(1) == approx(0.5 - np.exp(-1))
    assert str(solve_ode("Dy = x'(t), x(t) = t")) == str(solve_ode("y' = 1"))
    assert solve_ode("Dx = [0 1; -1 0] x, x(0) = [1; 0]")(1) == approx([np.cos(1), -np.sin(1)])
    assert solve_ode("y' = f(t), f(t) = t for 0 < t < 1, f is periodic, y(0) = 0")(3) == approx(1.5)
    assert solve_diffeq("F_n=F_{n-1}+F_{n-2},F0=5,F1=1", {"F0": 0})(10) == approx(55)


@pytest.mark.parametrize(
    ("solve", "text", "question", "expected"),
    [
        (solve_ode, "G(s) = K/(s+2), x(t) = 1, y(∞) = 3", "K", 6),
        (solve_diffeq, "H(z) = K z/(z - 1/2), x[n] = 1, y[∞] = 3", "K", 1.5),
    ],
)
def test_a_final_value_fixes_a_gain(solve, text, question, expected):
    assert float(solve(text).find(question).value) == approx(expected)


@pytest.mark.parametrize("name", "YEC")
def test_a_formula_that_holds_its_input_gets_a_note_on_where_the_signal_is(name):
    text = f"G(s) = 1/(s+1), R(s) = 1/s, {name}(s) = G(s)R(s)"
    assert "read as a transfer function" in repr(solve_ode(text).find("limit"))
    assert solve_ode(text).impulse_response(TIMES) == approx(1 - np.exp(-TIMES))
    assert transform(text)(TIMES) == approx(1 - np.exp(-TIMES))


@pytest.mark.parametrize(
    "model", ["A = [0 1; -2 -3], B = [0; 1], C = [1 0], x(0) = [{}; 0]", "y' + y = x(t), y(0) = {}"]
)
def test_a_step_response_says_when_it_sets_values_aside(model):
    assert "sets the given values aside" in str(solve_ode(model.format(1)).find("y(1)"))
    assert "aside" not in str(solve_ode(model.format(0)).find("y(1)"))


@pytest.mark.parametrize(
    ("solve", "text", "cause"),
    [
        (solve_ode, "A = [0 1; -2 -3], B = [0; 1], C = [1 0], U(s) = 1/s", "input's transform"),
        (solve_ode, "A = [0 1; -2 -3], B = [0; 1], C = [1 0], D = 1, U(s) = 1/s^2", "input's transform"),
        (solve_ode, "y' + y = x, X(s) = 1/s, y(0) = 0", "input's transform"),
        (solve_diffeq, "y[n] = y[n-1]/2 + x[n], X(z) = z/(z - 1)", "input's transform"),
        (solve_ode, "G(s) = 1/(s+1), U(s) = 1/(s(1 + e^(-s)))", "input repeat"),
        (solve_ode, "G(s) = 1/(s+1), U(s) = 1/(s^3 + s + 1)", "take the impulse response"),
    ],
)
def test_an_input_transform_is_refused_for_its_true_cause(solve, text, cause):
    with pytest.raises(EquationError, match=cause):
        solve(text)
