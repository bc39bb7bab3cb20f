"""The objects that users hold. Each is a thin, immutable face on the solver's data and the views."""

from expconv_nb.results.convolution import Convolution
from expconv_nb.results.finding import Finding
from expconv_nb.results.pair import TransformPair
from expconv_nb.results.signal import Signal
from expconv_nb.results.solution import Solution

__all__ = ["Convolution", "Finding", "Signal", "Solution", "TransformPair"]
