"""All that differs between GAP, Magma, Sage, PARI, MATLAB, Julia, Mathematica, Python and LaTeX, as tables."""

import re
from typing import NamedTuple

# What starts a command, what continues one, and what starts an answer.
PROMPT = r"gap>|brk>|sage:|>>>|In ?\[\d+\]:=?|(?:\(\d\d:\d\d\) )?gp ?>|\?(?= [A-Za-z\\])|>>|octave:\d+>|julia>|>(?= )"
CONTINUATION = r">|\.\.\.\.?:?"
ANSWER = r"Out ?\[\d+\](?://\w+)?[:=]|%\d+ ="

# Lines that announce a matrix. Magma prints a space's `Generators` and then the same space again.
HEADING = (
    r"(?:Full )?(?:Vector space|Free module) of degree [^\n\[\](){}]{1,150}(?:\([\d^, ]{1,20}\))?"
    r"|(?:User |Echelon )?[Bb]asis matrix:|Generators:|Echelonized basis:"
    r"|\d{1,9}(?:×\d{1,9}){1,3} (?:Matrix|Array|BitMatrix)[\w{}, ]{0,40}:|\d{1,9}-element [\w{}, ]{1,60}:"  # noqa: RUF001
    r"|\[:, :, \d+\] =|\w{1,30}\(:,:,\d+\) =|\[\d+,\d+\] ="
)

# What programs print in place of the entries, and what to do about it.
SUMMARIES = {
    r"<\s*(?:an? |immutable|vector space|cmat)[^\n<>]{0,80}": "GAP shows only a summary here; use Print or Display",
    r"\d+ x \d+ (?:dense|sparse) matrix": "Sage shows only a summary here; print each matrix with .str()",
    r"\d+[x×]\d+ (?:double|u?int\d+|gf)": "MATLAB shows only a summary here; use mat2str",  # noqa: RUF001
    r"Columns? \d+(?: through \d+| and \d+)?:?\s*$": "the rows are broken into ranges of columns; use mat2str",
    r"\.\.\.|[⋮…]": "entries are left out here; print all, in numpy with set_printoptions(threshold=sys.maxsize)",
}


class Wrapper(NamedTuple):
    """A function that leaves a matrix as it is. `whole`: its result is one matrix, however it is given."""

    whole: bool = False
    residues: bool = True  # over a field that it is given, 2 means 1 + 1


WRAPPERS = {
    **dict.fromkeys(
        ("Matrix", "matrix", "Mat", "NewMatrix", "ImmutableMatrix", "ImmutableDenseMatrix", "MutableDenseMatrix"),
        Wrapper(whole=True),
    ),
    **dict.fromkeys(("VectorSpace", "Subspace", "SubspaceNC", "RowSpace", "subspace", "span"), Wrapper(whole=True)),
    **dict.fromkeys(("sub", "DomainMatrix", "VectorSpaceToElement"), Wrapper(whole=True)),
    **dict.fromkeys(("Vector", "vector", "Basis", "SemiEchelonBasis", "CanonicalBasis", "MatrixForm"), Wrapper()),
    **dict.fromkeys(("Add", "Append", "append", "Print", "print", "List", "list", "tuple", "Set", "set"), Wrapper()),
    **dict.fromkeys(("frozenset", "Any", "Bool", "Int", "Int8", "Int32", "Int64", "UInt8"), Wrapper()),
    **dict.fromkeys(("array", "asarray", "tensor", "GF"), Wrapper(residues=False)),
}
HARMLESS_METHODS = (".row_space", ".echelon_form", ".rref", ".tolist")
RECORDS = ("rec", "dict")
CODE_KEYS = ("codewords", "codeword")

# Single entries that have brackets in them.
SCALAR_CALL = (
    r"(?:Z|Integer|(?:np|numpy)\.[a-z]+\d*|\w{0,20}IntegerMod\d+)\([-\d^,. ]{1,30}\)"
    r"|GF\([^()\[\]\n]{1,60}, order=[\d^]+\)"
    r"|Mod\((?:[^()\n]|\([^()\n]{1,30}\)){1,400}+\)"
)
PRIMITIVE = "α"  # noqa: RUF001  # galois writes powers of it over prime fields too
GENERATOR = re.compile(r"[abgtuwxyzαω]|z\d\d?|alpha|omega|.*\.1")  # noqa: RUF001

ORDER = r"(\d{1,9})(?: ?(?:\^|\*\*|,(?= ?\d+ ?\))) ?(\d{1,9}))?"
_NAME = r"[A-Za-z_]\w{0,30}"
_POWER = r"(?:\d{1,9}\*?)?[a-z](?: ?(?:\^|\*\*) ?\d{1,3})?"
POLYNOMIAL = (
    rf"\[[\d, ]{{1,200}}\]|(?:\d{{1,9}} ?\+ ?)?{_POWER}(?>(?: ?[+-] ?(?:{_POWER}|\d{{1,9}})){{1,40}})(?![\w^*])"
)
_FIELD = re.compile(rf"(?:\b(?:GF|FiniteField|GaloisField)\( ?|Finite Field .{{0,40}}?of size |\border=){ORDER}")
_MODULUS = re.compile(
    r"(?:(?:modulus|irreducible_poly) ?= ?['\"]?|Polynomial\(GF\(\d+\), ?"
    r"|GF\([\d^* ]+, ?['\"]\w+['\"], ?|ext<.{1,20}\| ?)"
    rf"({POLYNOMIAL})"
)
_HAS_MODULUS = re.compile(r"modulus ?=|irreducible_poly|ext ?<|\bGF\([^()]{0,40}(?:[A-Za-z](?:\^|\*\*)|\[)")
_GENERATOR_NAME = re.compile(
    rf"\w\.?<({_NAME})> ?:?=|Finite Field in ({_NAME})|GF\([^()]{{1,20}}['\"]({_NAME})['\"]|({_NAME}) ?= ?\w+\.gen\("
)
_SHAPE = re.compile(r"MatrixSpace\(.*?(?<![\w^])(\d{1,9}) ?, ?(\d{1,9}) ?\)\s*$")

# In a sentence, a field may be another than that of the entries: "from GF(4), by field reduction".
_REMARK = re.compile(
    r"(?<![\w^])([qnk]) ?[=:] ?(\d{1,9})(?![\d^*]| ?[+/-] ?\d)"
    rf"|\b[Mm]odulus(?: is)? ?[=:]? ?({POLYNOMIAL})"
    r"|\b(?:(?<![A-Za-z=] )(?<!=)|(?<=[Oo]ver )|(?<=[Ff]ield )|(?=GF\(\d{1,5}\)\^))GF\((\d{1,5})\)"
)

Modulus = tuple[int, ...] | str


class FieldName(NamedTuple):
    """A field as a file describes it. `order` is a base and an exponent, and `modulus` is "?" if it is unreadable."""

    order: tuple[int, int]
    modulus: Modulus | None = None
    generator: str = ""
    shape: tuple[int, int] | None = None  # of the matrices, if this is a space of them
    residues: bool = True
    start: int = 0  # where the file names it
    commanded: bool = False  # named after a prompt, so perhaps for something else


def modulus_from(text: str) -> Modulus:
    """A list of coefficients, or a polynomial in any one letter as one in x."""
    if text[0] == "[":
        return tuple(int(c[:9]) for c in re.findall(r"\d+", text))
    return text.replace(" ", "").replace(min(filter(str.isalpha, text)), "x")


def degree(modulus: Modulus) -> int:
    return (
        len(modulus) - 1 if isinstance(modulus, tuple) else max(map(int, re.findall(r"[\^*](\d+)", modulus)), default=1)
    )


def remarks(text: str) -> list[tuple[str, object]]:
    """What a comment or a title says about q, k, n and the modulus."""
    found = _REMARK.findall(text[:2000])
    return [("modulus", modulus_from(m)) if m else (name or "q", int(number or q)) for name, number, m, q in found]


def field_in(text: str, known: dict[str, FieldName]) -> FieldName | None:
    """The field that a short statement or an argument names, itself or by a name that is known."""
    text = " ".join(text[:500].split())
    if match := _FIELD.search(text):
        written = _MODULUS.search(text)
        modulus = modulus_from(written[1]) if written else "?" if _HAS_MODULUS.search(text) else None
        found = FieldName((int(match[1]), int(match[2] or 1)), modulus, residues=not re.search("galois|order=", text))
        if isinstance(modulus, tuple) and "irreducible_poly" in text:
            found = found._replace(modulus=modulus[::-1])  # galois lists the highest coefficient first
        if modulus and re.search("ext ?<", text):
            found = found._replace(order=(found.order[0], found.order[1] * degree(modulus)))
    elif names := [name for name in re.findall(_NAME, text.rpartition("=")[2]) if name in known]:
        found = known[names[0]]
    else:
        return None
    generator, shape = _GENERATOR_NAME.search(text), _SHAPE.search(text)
    return found._replace(
        generator="".join(generator.groups("")) if generator else found.generator,
        shape=(int(shape[1]), int(shape[2])) if shape else found.shape,
    )
