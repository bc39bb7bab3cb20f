"""Roots, the Vandermonde system, signals and convolution, written once for both kinds of time."""
