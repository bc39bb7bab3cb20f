"""Problem → Solution: conditions, responses, systems of equations. It imports no view."""
