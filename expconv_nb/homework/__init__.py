"""Marking answers, and making exercises."""
