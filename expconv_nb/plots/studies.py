"""The plotters, under the names that the results import."""

from expconv_nb.plots.convolution_plotter import ConvolutionPlotter as ConvolutionStudy
from expconv_nb.plots.plotter import Plotter as Study
from expconv_nb.plots.plotter import SignalPlotter as SignalStudy
from expconv_nb.plots.problem_plotter import ProblemPlotter as ProblemStudy

__all__ = ["ConvolutionStudy", "ProblemStudy", "SignalStudy", "Study"]
