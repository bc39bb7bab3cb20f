"""The worked derivation of a solution, a convolution or a transform pair, as static Markdown."""

from expconv_nb.steps.document import Steps
from expconv_nb.steps.methods import method
from expconv_nb.steps.pairs import of_pair

__all__ = ["Steps", "method", "of_pair"]
