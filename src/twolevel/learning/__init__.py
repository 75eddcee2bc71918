"""Learning a model from a segmented word list. See docs/learning.md."""
