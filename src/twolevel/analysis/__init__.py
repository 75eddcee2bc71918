"""Run side: ranked analyses and word forms from a language pack."""
