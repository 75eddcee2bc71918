"""Writes the generated half of lexc/nl from lexical packages, and trains its ranker."""
