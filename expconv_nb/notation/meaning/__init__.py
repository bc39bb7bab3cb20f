"""Trees → exact data."""
