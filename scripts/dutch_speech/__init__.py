"""Writes the Dutch pack's pronouncing dictionary and trains its judge."""
