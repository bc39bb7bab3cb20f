"""The paper's method, written once for both kinds of time."""
