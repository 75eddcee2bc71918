"""Finds the mistakes in a grammar: `grammar.check_grammar` gives a list of `findings.Finding`."""
