"""Scripts that make the generated sources of the language packs."""
