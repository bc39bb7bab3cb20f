"""Tokens, or Python objects → trees."""
