"""The tables of what people type. A new spelling is usually one more row here."""

# Characters outside ASCII, by the text that they stand for. Unicode's own decompositions cover the
# rest: superscripts, subscripts, fractions, dotted letters, and italic or full-width forms.
CHARACTERS = {
    **dict.fromkeys("−‐‑‒–—―﹣", "-"),
    **dict.fromkeys("′’‘ʹʼ´`\u0307", "'"),
    **dict.fromkeys("″”“ʺ\u0308", "''"),
    **dict.fromkeys("‴\u20db", "'''"),
    **dict.fromkeys("⁗\u20dc", "''''"),
    **dict.fromkeys("·×⋅∙•", "*"),
    **dict.fromkeys("∗⊛⊗⋆★", r"\ast"),
    **dict.fromkeys("÷⁄∕", "/"),
    **dict.fromkeys("≤⩽≦", "<="),
    **dict.fromkeys("≥⩾≧", ">="),
    **dict.fromkeys("\u200b\u200c\u200d\u200e\u200f\u2060\u2061\ufeff\u00ad\u20d7", ""),
    **dict.fromkeys("\u2028\u2029\x85", "\n"),
    "\u2062": "*",
    "ˆ": "^",
    "。": ";",
    **dict.fromkeys("→⟶", "->"),
    "⟨": "(",
    "⟩": ")",
    "⊤": "T",
    "≠": "!=",
    "≈": "=",
    "≔": "=",
    "√": r"\sqrt",
    "∞": r"\infty",
    "∈": r"\in",
    "∀": r"\forall",
    "∂": r"\partial",
    "∫": r"\int",
    "∑": r"\sum",
    "⌊": r"\lfloor",
    "⌋": r"\rfloor",
    "⌈": r"\lceil",
    "⌉": r"\rceil",
    "∇": r"\nabla",
    "∆": r"\Delta",
    "°": r"\degree",
    "𝟙": r"\step",
    **dict.fromkeys("ħℏ", r"\hbar"),
}

_LETTERS = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho "
    "varsigma sigma tau upsilon phi chi psi omega"
)
GREEK = {name: chr(0x3B1 + index) for index, name in enumerate(_LETTERS.split())}
del GREEK["varsigma"], GREEK["omicron"]
GREEK |= {
    name: GREEK[name.lower()].upper()
    for name in ("Gamma", "Delta", "Theta", "Lambda", "Xi", "Pi", "Sigma", "Phi", "Psi", "Omega")
}

# LaTeX commands, as (kind of token, text). Any other command is read as the word after its backslash,
# if that is a function or a Greek letter.
COMMANDS = {
    **dict.fromkeys(("cdot", "cdotp", "times", "bullet"), ("op", "*")),
    **dict.fromkeys(("ast", "star", "circledast"), ("op", "∗")),
    **dict.fromkeys(("le", "leq", "leqq", "leqslant"), ("op", "<=")),
    **dict.fromkeys(("ge", "geq", "geqq", "geqslant"), ("op", ">=")),
    **dict.fromkeys(("ne", "neq"), ("op", "!=")),
    **dict.fromkeys(("approx", "equiv", "coloneqq"), ("op", "=")),
    **dict.fromkeys(("vert", "lvert", "rvert", "mid"), ("op", "|")),
    **dict.fromkeys(("dots", "ldots", "cdots", "dotsc", "dotsb"), ("op", "...")),
    **dict.fromkeys(
        ("frac", "dfrac", "tfrac", "cfrac", "nicefrac", "sfrac", "unitfrac"), ("command", "frac")
    ),
    **dict.fromkeys(("binom", "dbinom", "tbinom"), ("command", "binom")),
    **dict.fromkeys(("dv", "odv", "od", "deriv"), ("command", "dv")),
    **{name: ("infix", name) for name in ("over", "choose")},
    **dict.fromkeys(("dd", "diff", "ud"), ("name", "d")),
    **dict.fromkeys(("land", "wedge", "&"), ("name", "and")),
    **dict.fromkeys(("lor", "vee"), ("name", "or")),
    **dict.fromkeys(("cr", "newline", "colon"), ("separator", ";")),
    **{f"up{name}": ("letter", name) for name in GREEK},
    **dict.fromkeys(("quad", "qquad", "hfill", "[", "]", "(", ")"), ("gap", "")),
    **{f"var{name}": ("name", name) for name in ("epsilon", "theta", "phi", "rho")},
    **{"d" * count + "ot": ("accent", "'" * count) for count in range(1, 5)},
    **dict.fromkeys(("to", "rightarrow", "longrightarrow"), ("op", "→")),
    **dict.fromkeys(("top", "intercal"), ("name", "T")),
    **{name: ("name", name) for name in ("int", "sum", "lim", "Re")},
    **dict.fromkeys(("underline", "boxed", "bf", "pmb"), ("stress", "")),  # in a list, the sample at 0
    "amp": ("gap", "&"),
    "langle": ("open", "("),
    "rangle": ("close", ")"),
    "lt": ("op", "<"),
    "gt": ("op", ">"),
    "div": ("op", "/"),
    "%": ("op", "%"),
    **dict.fromkeys(("degree", "circ"), ("op", "°")),
    "prime": ("prime", "'"),
    "e": ("name", "e"),
    "imath": ("name", "i"),
    "jmath": ("name", "j"),
    "lbrace": ("open", "{"),
    "rbrace": ("close", "}"),
    "lbrack": ("open", "["),
    "rbrack": ("close", "]"),
    "lparen": ("open", "("),
    "rparen": ("close", ")"),
    "lfloor": ("rounding", "floor"),
    "lceil": ("rounding", "ceiling"),
    **dict.fromkeys(("rfloor", "rceil"), ("close", ")")),
    "partial": ("name", "d"),
    "nabla": ("name", "nabla"),
    "ell": ("name", "l"),
    "hbar": ("name", "hbar"),
    "bmod": ("name", "mod"),
    "infty": ("name", "infinity"),
    "forall": ("name", "for"),
    "in": ("name", "in"),
    "{": ("open", "{"),
    "}": ("close", "}"),
    "\\": ("separator", ";"),
}
LAYOUT_COMMANDS = frozenset(
    ("left", "right", "middle", "big", "Big", "bigg", "Bigg", "bigl", "bigr", "Bigl", "Bigr", "biggl",
     "biggr", "Biggl", "Biggr", "bigm", "displaystyle", "textstyle", "scriptstyle", "small", "large", "Large",
     "nonumber", "notag", "rm", "it", "cal", "limits", "nolimits", "mathop", "mathstrut",
     "strut", "negthinspace", "ensuremath", "substack", "noindent", "mathbb", "mathbbm", "mathds", "dst",
     "vec", "overrightarrow", "!", "/")
)  # fmt: skip
SPACE_COMMANDS = frozenset(
    (",", ";", ":", " ", "enspace", "enskip", "thinspace", "medspace", "thickspace", "space", ">")
)
TEXT_COMMANDS = (
    "text", "textrm", "textit", "mathrm", "mathit", "mathbf", "mathsf", "mbox", "hbox", "textbf",
    "textnormal", "textup", "mathnormal", "boldsymbol", "bm", "operatorname", "mathcal", "mathscr",
)  # fmt: skip
CASE_ENVIRONMENTS = frozenset(("cases", "dcases", "cases*", "dcases*", "rcases"))

OPERATORS = {"**": "^", "==": "=", ":=": "=", "=<": "<=", "=>": ">=", ".*": "*", ".^": "^", "./": "/"}
OPERATORS |= dict.fromkeys(("->", "-->"), "→")
COMPARISONS = frozenset(("<", "<=", ">", ">=", "!="))
PARITIES = frozenset(("even", "odd"))

# Runs of words, in any letter case. The longest that fits wins.
PHRASES = {
    **dict.fromkeys(
        ("at rest", "initially at rest", "from rest", "starting from rest", "initial rest",
         "initially relaxed", "zero initial conditions", "rest initial conditions",
         "initial conditions are zero", "all initial conditions are zero"),
        ("keyword", "rest"),
    ),
    **dict.fromkeys(
        ("with", "where", "given", "given that", "subject to", "such that", "solve", "initial conditions",
         "initial condition", "boundary conditions", "find the solution of", "find the general solution of",
         "solve the initial value problem", "solve the recurrence", "solve the recurrence relation"),
        ("separator", ";"),
    ),
    **dict.fromkeys(
        ("for", "for all", "for each", "for every", "for all integers", "for each integer",
         "for every integer", "when", "whenever", "if"),
        ("keyword", "if"),
    ),
    **dict.fromkeys(("otherwise", "elsewhere", "thereafter", "afterwards"), ("keyword", "otherwise")),
    **dict.fromkeys(
        ("periodic", "extended periodically", "repeated periodically", "repeating periodically",
         "continued periodically", "repeats periodically", "periodically extended"),
        ("keyword", "periodic"),
    ),
    **{word: ("keyword", word) for word in ("and", "or", "else", "in")},
}  # fmt: skip

# Functions, in any letter case.
FUNCTIONS = {
    **{name: name for name in ("exp", "sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh",
                               "coth", "sech", "log", "sqrt", "abs", "sign", "floor", "step", "ramp", "rect",
                               "factorial", "binomial", "atan", "log2", "log10", "cbrt", "max", "min",
                               "mod", "frac", "square", "sawtooth")},
    "ln": "log",
    "sen": "sin",
    "cosec": "csc",
    "sgn": "sign",
    "ceil": "ceiling",
    "ceiling": "ceiling",
    "arcsin": "asin",
    "arccos": "acos",
    "arctan": "atan",
    "arctan_2": "atan2",  # since atan2 t is atan(2t)
    "binom": "binomial",
    "log_2": "log2",
    "log_10": "log10",
    **dict.fromkeys(("heaviside", "heavisidetheta", "unitstep"), "step"),
    **dict.fromkeys(("dirac", "diracdelta", "impulse", "kroneckerdelta", "discretedelta"), "delta"),
}  # fmt: skip
# These are functions only before a bracket, and only where the problem does not define them.
SHORT_FUNCTIONS = {
    **dict.fromkeys(("u", "U", "H", "sigma", "theta", "Theta"), "step"),
    "delta": "delta",
    "Delta": "delta",
}
FUNCTIONS_OF_TWO = frozenset(("atan2", "binomial", "max", "min", "mod"))
DIFFERENTIATORS = frozenset(("diff", "derivative"))

IMAGINARY_UNITS = frozenset(("I", "i", "j"))
CONSTANTS = {"pi": "pi", "Pi": "pi", "PI": "pi", "e": "e", **dict.fromkeys(IMAGINARY_UNITS, "i")}
INFINITIES = frozenset(("infinity", "Infinity", "inf", "oo"))

# Operators, as {power of D or of E: coefficient}, for continuous and for discrete time.
DIFFERENTIAL_OPERATORS = {"D": {1: 1}}
SHIFT_OPERATORS = {"E": {1: 1}, "Delta": {1: 1, 0: -1}, "nabla": {0: 1, -1: -1}}
# These letters are usually constants. They shift only where they act on an unknown that nothing else shifts.
OTHER_SHIFTS = {**{letter: {1: 1} for letter in "AFNSTqz"}, **{letter: {-1: 1} for letter in "BL"}}

# What is said of these words where they stand in no form that can be read.
UNSUPPORTED = {
    **dict.fromkeys(
        ("int", "integral", "integrate"),
        "This integral cannot be read. Write it as in int_0^t y(τ) dτ, or integral(y(τ), τ, 0, t).",
    ),
    "sum": "This sum cannot be read. Write it as in sum_{k=0}^{n-1} a_k, or sum(a[k], k, 0, n - 1).",
    "prod": "A product over a range cannot be read. Write out its factors.",
    "lim": "This limit cannot be read. Write a condition as in y(∞) = 0, or y(0+) = 1.",
    "asin": "asin is ambiguous. Write a sin(…) for the product, or arcsin(…).",
    "acos": "acos is ambiguous. Write a cos(…) for the product, or arccos(…).",
}
