"""Views of a solution: formulas, worked steps, the plot's data, matplotlib figures."""
