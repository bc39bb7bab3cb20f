"""Text → tokens → tree → Problem, with source positions for errors. Nothing here runs the text."""
