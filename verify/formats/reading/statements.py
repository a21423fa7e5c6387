"""Statements beside the matrices. A file is never run, so none of them may make a codeword or change one."""

import re

from verify.formats import dialects
from verify.formats.contents import Aside, Contents, Role
from verify.formats.notation import words_of

_LONGEST = 2000  # characters of a statement that are searched
_ASSIGNMENT = re.compile(
    r"\s*+(?P<name>[A-Za-z_][\w.]*+)(?:<\w++>|(?P<index>[\[({][^=]{1,40}[\])}]))?\s*+(?::=|=(?!=)|<-)\s*+(?P<value>.*)"
)
_CALL = re.compile(r"\s*+[\w.]++!?\(.*\)\s*+")
_FUNCTION = re.compile(r"(\w+)!?[(<]")
_NAME = re.compile(r"(?<![\w.])[A-Za-z_]\w*+(?!\()")
_STRING = re.compile(r""""[^"]*+"|(?<![\w\])])'[^']*+\'""")
_CAPTION = re.compile(r"([A-Za-z_]\w*+)\s*+(?:[:=]|:=)?")
_PROSE = re.compile(r"^[^\[{<]*\b(?:of|the|with|and|is|has)\b [^\[{<]*$")
_EACH_WRAPPED = re.compile(r"\[([\w.]++\([\w, ]++\)) for \w++ in \w++\]|List\(\w++, ?\w++ ?-> ?(\w++\([\w, ]++\))\)")
_SELECTS = re.compile("clique|chosen|selected|selection|indices|dual")
_LOOP = re.compile(r"\s*+(?:for|while|if)\b.*?(?::|\bdo\b|\bthen\b)")

# [I 0], (0 | I) and <e1, e2> are codewords.
_BLOCK = r"(?:[I0O](?:_?\d)?)"
_IN_SYMBOLS = re.compile(rf"[\[(] ?(?=[^\])]*I){_BLOCK}(?:[ |,]++{_BLOCK})++ ?[\])]|< ?e_?\d[e\d_+, ]*+>")


def _stem(name: str) -> str:
    return name.rstrip("0123456789_")


def _calls_only_harmless_functions(text: str) -> bool:
    functions = _FUNCTION.findall(text)
    return all(dialects.FIELD_MAKERS.fullmatch(name) or dialects.QUERIES.fullmatch(name) for name in functions)


def _only_wraps(value: str) -> bool:
    """Whether it turns each matrix of a list into its row space, as [V.subspace(m) for m in matrices] does."""
    match = _EACH_WRAPPED.fullmatch(value)
    return bool(match and all(name in dialects.WRAPPERS for name in _FUNCTION.findall(match[1] or match[2])))


class Script:
    """The names that a file gives to its matrices, by assignment or as captions."""

    def __init__(self, contents: Contents) -> None:
        self._assigned = contents.declarations.assigned
        captions = (_CAPTION.fullmatch(aside.text) for aside in contents.asides if aside.role == Role.TEXT)
        names = {*self._assigned, *(caption[1] for caption in captions if caption)}
        self._numbered_stems = {_stem(name) for name in names if _stem(name) != name}

    def _is_named_like_a_codeword(self, name: str) -> bool:
        return name in self._assigned or (_stem(name) != name and _stem(name) in self._numbered_stems)

    def _lists_all(self, value: str) -> bool:
        return value[0] in "[{(" and sorted(re.findall(r"[^\s,\[\]{}()]+", value)) == sorted(self._assigned)

    def _is_harmless_assignment(self, name: str, value: str, is_to_a_part: bool) -> bool:
        is_of_a_codeword = self._is_named_like_a_codeword(name)
        if is_of_a_codeword and is_to_a_part and value:
            return False
        if not value.strip("[]{}() ") or self._lists_all(value):
            return True
        if _SELECTS.fullmatch(words_of(name)) or (
            dialects.ANOTHER_MEANING.search(words_of(name)) and value[0] in "[{tT"
        ):
            return False
        if re.fullmatch(r"[-\d.]+", value):
            return True
        if is_of_a_codeword or not self._assigned:
            return not is_of_a_codeword
        uses_codewords = not self._assigned.isdisjoint(_NAME.findall(value))
        if _PROSE.search(value) and not uses_codewords:
            return True
        if _only_wraps(value):
            return True
        if _FUNCTION.search(value):
            is_a_query = any(map(dialects.QUERIES.fullmatch, _FUNCTION.findall(value)[:1]))
            return is_a_query or (_calls_only_harmless_functions(value) and not uses_codewords)
        return not uses_codewords and not re.search(r"[\[{].*[A-Za-z]", value)

    def _is_harmless(self, statement: str) -> bool:
        if dialects.CHANGES.search(statement) and self._assigned:
            return False
        if _IN_SYMBOLS.search(statement):
            return False
        if loop := _LOOP.match(statement):
            statement = statement[loop.end() :]
        if assignment := _ASSIGNMENT.fullmatch(statement):
            return self._is_harmless_assignment(assignment["name"], assignment["value"], bool(assignment["index"]))
        if self._assigned and _CALL.fullmatch(statement) and not self._assigned.isdisjoint(_NAME.findall(statement)):
            return bool(dialects.QUERIES.fullmatch(_FUNCTION.findall(statement)[0]))
        return True

    def may_make_codewords(self, aside: Aside) -> bool:
        if aside.role != Role.TEXT or not re.search(r"[=(\[<]|del ", aside.text):
            return False
        statements = re.split(r";(?![^\[]*\])", _STRING.sub("''", aside.text[:_LONGEST]))
        return not all(self._is_harmless(statement.strip()) for statement in statements)
