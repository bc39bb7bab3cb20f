"""Tokens → tokens: the many ways to write one thing become one."""
