"""Inflection tables: all the forms of one lemma."""
