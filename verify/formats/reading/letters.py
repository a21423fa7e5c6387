"""What the letters in the entries stand for. A letter means what the file last assigned to it, and otherwise x."""

import re
from collections.abc import Iterator
from dataclasses import replace

from verify.formats import dialects
from verify.formats.contents import Aside, Binding, Contents, Role
from verify.formats.notation import EXTENSION, is_generator, letters_in

_LONGEST = 2000  # characters of an aside that are searched
_MAY_HAVE_ONE = re.compile('=|<-|: "|primitive| is a| be a|for [ae]')
_NAME = r"[^\W\d]\w*+"
_ASSIGNMENT = re.compile(rf"\s*+(?P<letters>\(?{_NAME}(?: ?, ?{_NAME})*+\)?)\s*+(?::=|=(?!=)|<-)\s*+(?P<value>.*?)\s*+")
_NAMES_A_GENERATOR = re.compile(rf"\s*+\w++\.?<({_NAME})> ?:?=(.*)")
_WORDS_IN_A_ROW = re.compile(r"[^\W\d] [^\W\d]")
_IN_A_SENTENCE = re.compile(
    rf"(?<![\w^+*-])({_NAME}) ?:?= ?((?:Z\([\d^]++\)|{_NAME})(?:(?:\^|\*\*| ?[+-] ?)\w++)*+)(?! ?[\w(=*])"
)
_CALLED_PRIMITIVE = re.compile(
    r"\b(\w++),? (?:is |be |= |denotes )?(?:an? |the )primitive element|primitive element (\w++)"
)
_CUBE_ROOT = re.compile(r"\b(\w++) (?:is|be) a (?:primitive )?(?:cube|third) root of unity")
_DESCRIBED = re.compile(
    r"\b(\w++) (?:is|be) an? (?:square root|element of order|non-?square)"
    r"|\bfor (?:all|each|every) (?:non-?zero )?(\w++) in "
)
_OF_GALOIS = re.compile(r"""primitive_element["']? ?[:=] ?["']?([\dx][\dx^+ ]*+)""")

_FIELD = r"(\w++|GF\([^()]++\))"
_GENERATOR_OF = re.compile(
    rf"{_FIELD}\.(?:gen\(0?\)|gens\(\)\[0\]|0\b)|(?:Generator|RootOfDefiningPolynomial)\({_FIELD}\)"
)
_PRIMITIVE_ELEMENT_OF = re.compile(
    rf"{_FIELD}\.(?:primitive_element(?:\(\))?|multiplicative_generator\(\))|Primitive(?:Element|Root)\({_FIELD}\)"
)
_INDETERMINATE = re.compile(r"(?:\w++\.)*+(?:polygen|Indeterminate|X|ffgen|var|[Ss]ymbols?)\(.*\)|'\w++")
_FIELD_AND_GENERATOR = re.compile(r".*\.objgen\(\)|(?:finite_field|FiniteField)\(.*\)")  # Sage and Oscar
_CONSTANTS = {r"One\(\w++\)|\w++\.one\(\)|\w++\(1\)": "1", r"Zero\(\w++\)|\w++\.zero\(\)|\w++\(0\)": "0"}


def _assigned(letter: str, value: str, mark: int) -> Binding:
    """The generator of a field F is written F.1, as in Magma."""
    for pattern, constant in _CONSTANTS.items():
        if re.fullmatch(pattern, value):
            return Binding(letter, constant, False, mark)
    if _INDETERMINATE.fullmatch(value):
        return Binding(letter, f"{letter}.1", False, mark)

    def generator(call: re.Match[str]) -> str:
        field = call[1] or call[2]
        return f"{field if field.isidentifier() else letter}.1"

    value, primitive_elements = _PRIMITIVE_ELEMENT_OF.subn(generator, _GENERATOR_OF.sub(generator, value))
    return Binding(letter, value.replace(" ", ""), primitive_elements > 0, mark)


def _in_statements(aside: Aside, contents: Contents) -> Iterator[Binding]:
    for statement in aside.text[:_LONGEST].split(";"):
        if declared := _NAMES_A_GENERATOR.match(statement):
            letter = declared[1]
            is_understood = letter in contents.declarations.generators or not EXTENSION.search(declared[2])
            yield Binding(letter, letter if is_understood else None, False, aside.mark)
        elif (assignment := _ASSIGNMENT.fullmatch(statement)) and not _WORDS_IN_A_ROW.search(assignment["value"]):
            letters = re.findall(_NAME, assignment["letters"])
            if _FIELD_AND_GENERATOR.fullmatch(assignment["value"]):
                yield Binding(letters[-1], letters[-1], False, aside.mark)
            elif len(letters) > 1:
                yield from (Binding(letter, None, False, aside.mark) for letter in letters)
            elif "=" not in re.sub(r"\(.*\)", "", assignment["value"]):
                yield _assigned(letters[0], assignment["value"].rstrip(".,"), aside.mark)


def _in_sentences(aside: Aside) -> Iterator[Binding]:
    text = aside.text[:_LONGEST]
    if aside.role == Role.VALUE:
        text = text.replace(': "', " = ").rstrip('"')
    for letter, value in _IN_A_SENTENCE.findall(text):
        others = letters_in(value.replace(" ", ""))
        if letter not in others and (others or "Z(" in value) and all(is_generator(other, ()) for other in others):
            yield Binding(letter, value.replace(" ", ""), False, aside.mark)
    for before, after in _CALLED_PRIMITIVE.findall(text):
        yield Binding(before or after, before or after, True, aside.mark)
    for letter in _CUBE_ROOT.findall(text):
        yield Binding(letter, "Z(4)", False, aside.mark)
    for match in _DESCRIBED.finditer(text):
        yield Binding(match[1] or match[2], None, False, aside.mark)
    for value in _OF_GALOIS.findall(text):
        yield Binding(dialects.ALPHA, value.replace(" ", ""), False, aside.mark)


def _all_bindings(contents: Contents) -> list[Binding]:
    """A statement after the data changes nothing in them. But it may explain a letter, as a footer does."""
    first = contents.rows.mark(0) or 0
    above: list[Binding] = []
    below: list[Binding] = []
    for aside in contents.asides:
        if aside.role == Role.COMMAND or not _MAY_HAVE_ONE.search(aside.text):
            continue
        stated = list(_in_statements(aside, contents)) if aside.role == Role.TEXT else []
        told = [each for each in _in_sentences(aside) if all(each.letter != other.letter for other in stated)]
        if aside.mark < first:
            above += stated + told
        else:
            below += stated + told
    bound_above = {binding.letter for binding in above}
    return above + [binding for binding in below if binding.letter not in bound_above]


def _as_galois_displays_powers(contents: Contents) -> bool:
    """There, alpha is the primitive element. In a sum, or where the file speaks of a root, it is x."""
    has_sums = any("+" in text for text in contents.rows.texts)
    speaks_of_it = any(dialects.ALPHA in aside.text and re.search(r"root|\^", aside.text) for aside in contents.asides)
    return not has_sums and not speaks_of_it


def with_their_bindings(contents: Contents) -> Contents:
    """The same contents, with the bindings on which the entries depend."""
    used = {
        letter for text in contents.rows.texts if not text.isdigit() for letter in letters_in(text.replace(" ", ""))
    }
    if not used:
        return contents
    needed = set(used)
    kept = []
    for binding in reversed(_all_bindings(contents)):
        if binding.letter in needed:
            needed.remove(binding.letter)
            is_a_declaration = binding.value == binding.letter and not binding.is_of_a_primitive_element
            if not is_a_declaration:
                kept.append(binding)
                needed |= letters_in(binding.value or "")

    generators = contents.declarations.generators
    alpha = dialects.ALPHA
    if alpha in used & needed and alpha not in generators and _as_galois_displays_powers(contents):
        kept.append(
            Binding(
                alpha, alpha, True, contents.rows.mark_of(min(text for text in contents.rows.texts if alpha in text))
            )
        )
    return contents.changed(declarations=replace(contents.declarations, bindings=tuple(reversed(kept))))
