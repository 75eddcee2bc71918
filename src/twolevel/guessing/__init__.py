"""Build side: unknown roots for a grammar that has none, and entries for the lexicon."""
