"""All that differs between GAP, Magma, Sage, PARI, MATLAB, R, Julia, Mathematica, Python and LaTeX, as tables."""

import re
from typing import NamedTuple

_TIMES = "\N{MULTIPLICATION SIGN}"
ALPHA = "\N{GREEK SMALL LETTER ALPHA}"  # galois writes powers of it over prime fields too

PROMPT = "|".join(
    [
        r"gap>|brk>",
        r"sage:|>>>|In ?\[\d+\]:=?",
        r"(?:\(\d\d:\d\d\) )?gp ?>|\?(?= [A-Za-z\\])",  # PARI
        r">>|octave:\d+>",
        r"julia>",
        r">(?= )",  # Magma and R
    ]
)
CONTINUATION = r">|\.\.\.\.?:?"  # of a command
ANSWER = r"Out ?\[\d+\](?://\w+)?[:=]|%\d+ ="

# Lines that announce a matrix.
GF_ARRAY = r"GF\(2(?:\^\d{1,2})?\) array\.(?: Primitive [Pp]olynomial = [D\d^+]{1,99} \([a-z \d]{1,20}\))?"
PLAIN_HEADING = "Array elements ="
NUMBERED_HEADING = r"\[:, :, \d+\] =|\w{1,30}\(:,:,\d+\) =|\[\d+,\d+\] ="  # Julia, MATLAB and Octave
LIST_HEADING = r"\d{1,9}-element [\w{}, ]{1,60}:"  # Julia
HEADING = "|".join(
    [
        r"(?:Full )?(?:Vector space|Free module) of degree [^\n\[\](){}]{1,150}(?:\([\d^, ]{1,20}\))?",
        r"(?:User |Echelon )?[Bb]asis matrix:",  # Sage
        r"Generators:|Echelonized basis:",  # Magma prints one space twice
        rf"\d{{1,9}}(?:{_TIMES}\d{{1,9}}){{1,3}} (?:Matrix|Array|BitMatrix)[\w{{}}, ]{{0,40}}:",  # Julia
        LIST_HEADING,
        NUMBERED_HEADING,
        GF_ARRAY,
        PLAIN_HEADING,
    ]
)

# What programs print in place of the entries, and what to do about it.
SUMMARIES = {
    r"<\s*(?:an? |immutable|vector space|cmat)[^\n<>]{0,80}": "GAP shows only a summary here; use Print or Display",
    r"0z\b": "GAP shows only a short form of the entries here; use Print",
    r"\d+ x \d+ (?:dense|sparse) matrix": "Sage shows only a summary here; print each matrix with .str()",
    rf"\d+[x{_TIMES}]\d+ (?:double|u?int\d+|gf)": "MATLAB shows only a summary here; use mat2str",
    r"\[ reached .{0,30}max\.print": "R leaves out entries here; raise options(max.print)",
    r"\.\.\.|[⋮…]": "entries are left out here; print all, in numpy with set_printoptions(threshold=sys.maxsize)",
}


class Wrapper(NamedTuple):
    """A function that leaves a matrix as it is."""

    whole: bool = False  # its result is one matrix, however it is given
    residues: bool = True  # over a field that it is given, 2 means 1 + 1


WRAPPERS = {
    **dict.fromkeys(("Matrix", "matrix", "Mat", "NewMatrix", "ImmutableMatrix"), Wrapper(whole=True)),
    **dict.fromkeys(("ImmutableDenseMatrix", "MutableDenseMatrix", "DomainMatrix"), Wrapper(whole=True)),
    **dict.fromkeys(("VectorSpace", "Subspace", "SubspaceNC", "RowSpace", "subspace", "span"), Wrapper(whole=True)),
    **dict.fromkeys(("sub", "VectorSpaceToElement"), Wrapper(whole=True)),
    **dict.fromkeys(("Vector", "vector", "Basis", "SemiEchelonBasis", "CanonicalBasis", "MatrixForm"), Wrapper()),
    **dict.fromkeys(("Add", "Append", "append", "Print", "print", "List", "list", "tuple", "Set", "set"), Wrapper()),
    **dict.fromkeys(("frozenset", "Any", "Bool", "Int", "Int8", "Int32", "Int64", "UInt8"), Wrapper()),
    **dict.fromkeys(("array", "asarray", "tensor", "GF"), Wrapper(residues=False)),
}
HARMLESS_METHODS = (".row_space", ".echelon_form", ".rref", ".tolist")
GROUPS = ("Group", "GroupByGenerators", "GroupWithGenerators", "MatrixGroup")
RECORDS = ("rec", "dict")
MODULES = ("np", "numpy", "sympy", "sp", "galois", "torch")
HARMLESS_KEYWORD = re.compile(  # of an argument beside a matrix
    r"(?:dtype|sparse|copy|immutable|(?:base_)?ring|nrows|ncols|modulus|irreducible_poly|primitive_element) ?="
    r"|order ?= ?\d"
)

# Single entries that have brackets in them.
SCALAR_CALL = "|".join(
    [
        r"(?:Z|Integer|(?:np|numpy)\.[a-z]+\d*|\w{0,20}IntegerMod\d+)\([-\d^,. ]{1,30}\)",
        r"GF\([^()\[\]\n]{1,60}, order=[\d^]+\)",
        r"Mod\((?:[^()\n]|\([^()\n]{1,30}\)){1,400}+\)",
    ]
)
GREEK = "alpha|beta|gamma|delta|epsilon|zeta|eta|theta|lambda|mu|xi|rho|omega"
OSCARS_GENERATOR = "o"  # only within brackets, since it is a slip for 0 in typed rows
CONJUGATE = "\N{COMBINING MACRON}"
GENERATOR = re.compile(rf"[abgtuwxyz{ALPHA}ω]|z\d\d?|alpha|omega|.*\.1")

ORDER = r"(\d{1,9})(?: ?(?:\^|\*\*|,(?= ?\d+ ?\))) ?(\d{1,9}))?"  # of a field: 8, 2^3, 2**3 or 2,3

# The functions that a script may call outside its matrices, since they make no word and change none.
FIELD_MAKERS = re.compile(
    r"GF|FiniteField|GaloisField|ext|Z|gen|PrimitiveElement|PrimitiveRoot|primitive_element|One|Zero"
    r"|PolynomialRing|Polynomial|Poly|polygen|Indeterminate|X|ffgen|ffinit|Mod"
    r"|VectorSpace|KSpace|FullRowSpace|K?MatrixSpace|PG|ProjectiveSpace"
)
QUERIES = re.compile(
    r"print\w*|disp\w*|fprintf|show|view\w*|format|str\w*|mat2str|save\w*|dumps?|open|write\w*|assert|loadpackage"
    r"|len|length|size|numel|\w*rank\w*|dim\w*|\w*dist\w*|is_?\w+|\w*check\w*|verify\w*|test\w*|number|nr\w+"
    r"|all|any|forall|min\w*|max\w*|range|enumerate|combinations|quit|exit|logto|p?[gs]l",
    re.IGNORECASE,
)
CHANGES = re.compile(
    r"\b(?:append|extend|insert|add|addset|include|exclude|remove|pop|push|update|unite|uniteset|union|unbind"
    r"|listput)!?\(|[-+*|]=|\b(?:cat|join|diff):=|\(end ?\+|\{end ?\+|^\s*del \w",
    re.IGNORECASE,
)

# What people call a codeword, and a whole code.
CODEWORD = r"code ?word|word|(?:sub)?space|matrix|line|plane|solid|block|element|component|member"
CODEWORDS = r"code ?words|words|(?:sub)?spaces|matrices|lines|planes|solids"
WHOLE_CODE = r"code|spread|solution|class|example|run|file"
COUNT_OF_CODEWORDS = rf"(?:(?:num|n|no|nr|number|total)[ _]?(?:of[ _]?)?)?(?:{CODEWORDS})|(?:{CODEWORD})[ _]?count"

# Words in a name, a label or a key which say that a matrix does not stand for its row space, or not just once.
ANOTHER_MEANING = re.compile(
    r"(?<![a-z])(?:ker|kernels?|null(?:spaces?)?|parity|perp|annihilators?|complements?|equations?|transpos[a-z]*"
    r"|col(?:umn)?(?:space|span)|reps?|representatives?|multiplicit[a-z]*|copies|times|twice|repeat[a-z]*)(?![a-z])"
)
WARNING_TITLE = re.compile(rf"{ANOTHER_MEANING.pattern}|count|length|size|freq|orbit")  # of a column
