"""A language pack for an invented language, small enough to work out by hand."""

import twolevel
from twolevel.building.pack import build_pack
from twolevel.engine import Engine

# The lexicon lets any morphemes follow each other. Only the word grammar restrains them.
LEXICON = """
Multichar_Symbols +N +V +A +Pl
@root.N@ @root.N.loan@ @root.N.own@ @root.V@ @root.A@ @prefix@ @linker@
@suffix.N@ @suffix.V@ @suffix.A@ @inflection=t@

Definitions
C = k | l | m | n | p | r | s | t | v ;
UnknownRoot = [C [a | e | i | o | u]]^{2,4} ;

LEXICON Root
ne@prefix@%+:ne00 Root "weight: 1" ;
Roots ;

LEXICON Roots
talo@root.N.own@:talo0   After "weight: 2" ;
kivi@root.N.own@:kivi0   After "weight: 2" ;
meri@root.N.own@:meri0   After "weight: 2" ;
radio@root.N.loan@:radio0 After "weight: 2" ;
sano@root.V@:sano0       After "weight: 2" ;
puna@root.A@:puna0       After "weight: 2" ;
! Each of these is also a root and a suffix, which the weights like less.
talola@root.N@:talola0   After "weight: 2.5" ;
kivila@root.N@:kivila0   After "weight: 2.5" ;
merila@root.N@:merila0   After "weight: 2.5" ;
**                       Guessed "weight: 9" ;

LEXICON Guessed
@root.N@:0 After ;

LEXICON After
%+:0 Suffixes "weight: 1" ;
%+:0 Root     "weight: 2" ;
%-:%- Root    "weight: 2" ;
+N:0 # ;
+N+Pl:00 Plural ;
+V:0 # "weight: 0.2" ;
+A:0 # "weight: 0.4" ;

LEXICON Plural
@inflection=t@:t # ;

LEXICON Suffixes
la@suffix.N@:la0     After ;
mi@suffix.N@:mi0     After ;
ja@suffix.N@:ja0     After ;
ism@suffix.N@:ism0   After ;
ton@suffix.A@:ton0   After ;
us@suffix.N@:us0     After ;
ik@suffix.N@:ik0     After ;
oi@suffix.V@:oi0     After ;
n@linker@%+:n00      Roots ;
"""

SPELLING = """
Alphabet a d e i j k l m n o p r s t u v %- ;
Rules
"a is itself" a:a => _ ;
"""

WORD_GRAMMAR = """
classes N V A ;
feature origin = own loan ;
levels inner outer ;

suffix la mi : N -> N ;
suffix ja : V -> N ;
suffix ism : N[loan] -> N[loan] ;
suffix ik : N -> N at inner ;
suffix ton : N -> A at outer ;
suffix us : A -> N ;
suffix * : A -> marked ;
prefix ne : A -> same ;
linker n : N -> N ;
compound N | A + N -> N ;
"""


def write_sources(root, word_grammar=WORD_GRAMMAR, lexicon=LEXICON):
    files = {
        "lexc/xx/words.lexc": lexicon,
        "rules/xx/spelling.twolc": SPELLING,
        "rules/xx/word.grammar": word_grammar,
        "rules/xx/pack.toml": 'lexicons = ["words.lexc"]\nspelling = "spelling.twolc"\n'
        'word_grammar = "word.grammar"\nlast_resort = "+N"\n',
    }
    for name, text in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text, encoding="utf-8")


def tiny_pack(root, word_grammar=WORD_GRAMMAR, lexicon=LEXICON):
    """Build it from sources under `root`, and give the path of the model."""
    write_sources(root, word_grammar, lexicon)
    twolevel.Model(Engine(build_pack("xx", root))).save(root / "xx.tlm")
    return root / "xx.tlm"


def segmented(analysis):
    return "+".join(morpheme.form for morpheme in analysis.morphemes)
