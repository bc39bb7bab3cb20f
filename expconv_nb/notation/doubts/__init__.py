"""Decides which readings are doubtful, and words a note for each. A plain problem gets none."""
