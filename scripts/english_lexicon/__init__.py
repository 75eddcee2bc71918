"""Writes the generated half of lexc/en from lexical packages."""
