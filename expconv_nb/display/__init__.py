"""Formulas, as LaTeX, Markdown and text."""
