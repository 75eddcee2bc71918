"""Regular expressions in the xfst notation, as lexc embeds them."""
