"""The data behind every plot: the explorer and matplotlib both draw it, and add no mathematics."""
