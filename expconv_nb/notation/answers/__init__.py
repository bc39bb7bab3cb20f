"""Reads what a student hands in; `reader.py` joins the stages."""
