"""The transducer as flat arrays, and lookup in it."""
