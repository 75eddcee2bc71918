"""Why a grammar gives a form, or does not: from its entries and rule tables, never composed."""
