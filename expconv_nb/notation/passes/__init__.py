"""The front end: one ordered list of passes from text to statements, from which every way in selects."""
