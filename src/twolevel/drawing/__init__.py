"""Pictures of grammars and words, as Graphviz graphs."""
