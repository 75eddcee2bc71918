"""Models learned from a segmented word list: each method proposes, and one ranker chooses."""
