"""The word grammar notation. See docs/word-grammar.md."""
