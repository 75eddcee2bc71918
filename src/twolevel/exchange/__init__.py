"""Other tools' transducer files.

In this package a transducer's lower side is the one that the other tool's lookup reads.
"""

FORMATS = ("att", "hfst", "hfstol", "foma", "openfst")
PATTERN_FORMATS = ("tex", "pyphen")
DIALECTS = ("hfst", "foma", "lttoolbox", "openfst")
