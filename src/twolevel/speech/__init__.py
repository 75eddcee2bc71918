"""Run side: from a word and its morphemes to phones."""
