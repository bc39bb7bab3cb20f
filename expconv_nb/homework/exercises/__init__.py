"""Making exercises."""
