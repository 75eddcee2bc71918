"""Build side: a language pack from its sources."""
