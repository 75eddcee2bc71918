"""Run side: the words that a user adds to a pack."""
