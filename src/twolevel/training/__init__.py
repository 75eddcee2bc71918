"""Build side: fitting the learned parts of a language pack."""
