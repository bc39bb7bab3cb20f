"""Signs that only answers have, rewritten in those that the scanner knows.

They are padded to their own length, so that an error still points at the right place.
"""

import re

_SIGNS = {
    **dict.fromkeys((r"\therefore", r"\implies", r"\Rightarrow", r"\Longrightarrow", *"∴⇒⟹"), ";"),
    **dict.fromkeys((r"\qed", r"\square", r"\blacksquare", r"\Bbb", "∎"), ""),
    **{f"\\{letter}": letter for letter in "RCNZ"},
    "≡": "=",
}
_SIGN = re.compile("|".join(re.escape(sign) + "(?![A-Za-z])" * sign[-1].isalpha() for sign in _SIGNS))
_EXERCISE_NUMBER = re.compile(r"\A[\s$]*(?:\(?[a-h]\)|[0-9.]+[.)])(?=\s+\$?[\\A-Za-z][^=+\-]{0,12}=)")
_MODULUS = re.compile(r"\\pmod\s*(?:\{(\w+)\}|(\w))")
_HALF_OPEN = re.compile(r"\[([^\[\](),]+,[^\[\](),]+)\)|\(([^\[\](),]+,[^\[\](),]+)\]")
_ANGLED = re.compile(r"(?:^|(?<==))( *)<([^<>=]+,[^<>=]+)>")
_INVERSE = re.compile(r"\\?(sin|cos|tan)(?:\^(?:\{-1\}|\(-1\)|-1)|⁻¹)")
_NAME = r"\\?[^\W\d_]+(?:_\{?\d\}?|\d)?"
_PAIR = re.compile(
    rf"(?:(?P<stem>\\?[^\W\d_]+)_\{{1, ?2\}}|(?P<first>{_NAME}), ?(?P<second>{_NAME})) *="
    r"(?P<before>[^,;\n$=]*)(?:±|\\pm)(?P<after>[^,;\n$=]*)"
)


def respelled(text: str, discrete: bool) -> str:
    text = _EXERCISE_NUMBER.sub(lambda found: " " * len(found[0]), text)
    text = _SIGN.sub(lambda found: _SIGNS[found[0]].ljust(len(found[0])), text)
    text = _MODULUS.sub(lambda found: f"(mod {found[1] or found[2]})".ljust(len(found[0])), text)
    text = _ANGLED.sub(r"\1(\2)", text)
    text = _INVERSE.sub(lambda found: f" arc{found[1]}".ljust(len(found[0])), text)
    if not discrete:  # where the ends of an interval make no difference
        text = _HALF_OPEN.sub(lambda found: f"[{found[1] or found[2]}]", text)
    if pair := _PAIR.search(text):  # r_{1,2} = a ± b is two definitions, which go at the end
        names = (
            (f"{pair['stem']}_1", f"{pair['stem']}_2") if pair["stem"] else (pair["first"], pair["second"])
        )
        both = (
            f"\n{name} ={pair['before']}{sign}{pair['after']}" for name, sign in zip(names, "+-", strict=True)
        )
        text = text[: pair.start()] + " " * len(pair[0]) + text[pair.end() :] + "".join(both)
    return text
