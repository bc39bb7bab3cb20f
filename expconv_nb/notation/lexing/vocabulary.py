"""Words that are not mathematics. No table need be complete: a word that they miss still gets a note."""


def table(words: str) -> frozenset[str]:
    return frozenset(words.split())


# One of these, with three letters or more, shows that the words round it are a sentence.
COMMON_WORDS = table(
    """
    about after all also an and answer any apply are as assume assuming at be before below boundary but by
    calculate can closed coefficients compute condition conditions consider constant convolution convolve
    defined determine difference differential do does each equation equations evaluate every explicit express
    find first following for form formula from function general get give given has have help hence here hint
    homogeneous how ic ics if in initial initially input integers into is it its ivp bvp know laplace let
    linear means method need not obeys obtain ode of on order output particular please problem recurrence
    relation response satisfies satisfy satisfying second sequence show since so solution solutions solve
    solving starting subject such suppose system terms than thanks that the then these this to transform
    transforms until use using value values via want we what when where which while why with you
    al avec calcule cauchy com con condiciones condições dada dado das de del della der des die donde ecuación
    el en encuentre equação et für gegeben halle la las le les los lösen löse met mit onde où para per pour
    que resolva resolver resuelva risolvere résoudre sachant se sendo si sie soit sujeto und voor wobei
    """
)
# Passing over one of these would change the formula that it follows.
ARITHMETIC_WORDS = table("plus minus times divided multiplied over squared cubed equals prime percent")
# They end the name of a quantity: Vout, Tmax.
NAME_ENDINGS = table("in out max min abs ref amb env ext eq ss tot init inf")
UNITS = table(
    """
    A C F H J K M N V W g h k m s u Omega mu cm mm km kg mg ms ns us Hz kHz MHz mA uA mV kV mH uH mF uF nF pF
    kN ft lb lbs rad deg ohm ohms Ohm kOhm L mL hr
    """
)
OTHER_PROGRAMS = {
    **dict.fromkeys(("DSolve", "DSolveValue", "NDSolve", "RSolve", "RSolveValue", "Convolve"), "Mathematica"),
    **dict.fromkeys(("dsolve", "rsolve"), "SymPy, Maple or MATLAB"),
    **dict.fromkeys(("ode2", "desolve", "solve_rec", "atvalue"), "Maxima or Sage"),
    **dict.fromkeys(("syms", "ode45", "conv"), "MATLAB"),
}
