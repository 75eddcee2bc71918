from twolevel.fst.alphabet import Alphabet
from twolevel.fst.transducer import Transducer

class Machine:
    def __init__(self, transducer: Transducer, alphabet: Alphabet) -> None: ...
