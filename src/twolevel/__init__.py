"""Two-level morphology: analyse, generate and pronounce words, known or not."""
