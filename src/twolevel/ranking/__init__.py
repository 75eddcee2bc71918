"""Run side: parsing the paths of a word, and scoring them."""
