"""A change in how any text is read shows as a diff. The readings are a record of the reader, not a proof."""

import difflib

import pytest
from readings import FILES, reading, recorded


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_each_text_is_read_as_recorded(path):
    entries = [(line, lines) for line, lines in recorded(path) if not line.startswith("#")]
    assert entries
    changes = [
        "\n".join([line, *(part for part in difflib.ndiff(lines, now) if part[0] in "+-")])
        for line, lines in entries
        if (now := reading(line)) != lines
    ]
    if changes:
        advice = "If these changes are meant, run `python tests/readings.py`, and commit the diff."
        pytest.fail("\n\n".join([*changes, advice]), pytrace=False)
