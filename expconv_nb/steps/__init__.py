"""The worked derivation of a solution, a convolution or a transform pair, as static Markdown."""

from expconv_nb.steps.convolutions import of_convolution
from expconv_nb.steps.document import Steps
from expconv_nb.steps.pairs import of_pair
from expconv_nb.steps.problems import of_problem

__all__ = ["Steps", "of_convolution", "of_pair", "of_problem"]
