"""Ordered context rules over letters and phones. docs/pronunciation.md has the notation."""
