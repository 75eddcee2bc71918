"""Writes the generated half of lexc/de from lexical packages, and trains its ranker."""
