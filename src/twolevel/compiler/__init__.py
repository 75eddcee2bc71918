"""Build side: lexc and twolc sources to a transducer."""
