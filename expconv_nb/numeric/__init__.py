"""The values of signals: floats first, then more digits; and quadrature."""
