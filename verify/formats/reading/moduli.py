"""Which modulus a file is under. All that it says on that must agree."""

from verify.algebra import GF, Field, show
from verify.algebra.polynomial import PolynomialLike
from verify.errors import InputError
from verify.formats.contents import Contents
from verify.formats.field_names import UNREADABLE, Modulus, modulus_from
from verify.formats.reading import entries
from verify.formats.reading.mentions import Mention, as_modulus, mentions_in
from verify.formats.refusals import Refusal, hint, hint_without_value


def _field(q: int, modulus: Modulus | None, mark: int | None) -> Field:
    try:
        return GF(q, modulus)
    except InputError as error:
        raise Refusal(str(error), mark) from None


def _of_the_data(contents: Contents, q: int) -> list[Mention]:
    given = [(each.value, each.mark) for each in contents.declarations.declared if each.name == "modulus"]
    given += [(modulus, contents.rows.mark(0)) for modulus in entries.own_field(contents).moduli]
    found = []
    for modulus, mark in given:
        candidates = () if modulus == UNREADABLE else (_field(q, modulus, mark).modulus,)
        found.append(Mention(candidates, True, mark))
    readable = [mention for mention in found if mention.candidates]
    for mention in readable:
        if mention.candidates != readable[0].candidates:
            here, before = show(mention.candidates[0]), show(readable[0].candidates[0])
            raise Refusal(f"the modulus is {here} here, but {before} before", mention.mark)
    return found


def _beside_the_data(contents: Contents, conway: Field) -> list[Mention]:
    found = []
    for named in contents.declarations.fields:
        if not named.has_order(conway.q):
            continue
        if named.modulus:
            modulus = as_modulus(conway.q, named.modulus)
            found.append(Mention((modulus,) if modulus else (), True, named.mark))
        elif named.generator:  # Sage and Magma then take the Conway polynomial
            found.append(Mention((conway.modulus,), False, named.mark))
    generators = entries.generator_names(contents)
    for aside in contents.asides:
        found += mentions_in(aside, conway, generators)
    if entries.are_by_gap(contents):
        return [mention for mention in found if mention.is_sure]
    return found


def _chosen_by_the_user(q: int, option: PolynomialLike, of_the_data: list[Mention], others: list[Mention]) -> Field:
    """The option chooses among what the file says, but does not overrule it."""
    if isinstance(option, str) and not option.startswith("["):
        option = modulus_from(entries.without_residues("".join(option.split())))
    field = GF(q, option)
    for mentions in (of_the_data, others):
        sure = [mention for mention in mentions if mention.is_sure and mention.candidates]
        if sure and not any(field.modulus in mention.candidates for mention in sure):
            cause = f"the file's modulus is {show(sure[0].candidates[0])}, which is not that of --modulus"
            raise Refusal(cause, sure[0].mark)
    return field


def _refuse_other_moduli(field: Field, mentions: list[Mention], is_settled: bool) -> None:
    for mention in mentions:
        if mention.candidates == (field.modulus,) or (is_settled and field.modulus in mention.candidates):
            continue
        choices = list(mention.candidates)
        if is_settled or not mention.is_sure:
            choices.append(field.modulus)
        written = " or ".join(map(show, mention.candidates))
        if is_settled:
            cause = f"the modulus may be {written} here, but it is {show(field.modulus)} elsewhere"
        else:
            cause = f"this may mean that the modulus is {written}"
        raise Refusal(cause, mention.mark, [hint(modulus=show(each)) for each in dict.fromkeys(choices)])


def with_its_modulus(q: int, contents: Contents, option: PolynomialLike) -> Field:
    conway = _field(q, None, None)
    of_the_data = _of_the_data(contents, q)
    others = _beside_the_data(contents, conway) if conway.degree > 1 and q != 4 else []  # GF(4) has only one
    if option is not None:
        return _chosen_by_the_user(q, option, of_the_data, others)

    mentions = of_the_data + others
    any_modulus = hint_without_value("--modulus", "modulus", [conway.modulus])
    settled = [mention.candidates[0] for mention in mentions if mention.is_sure and len(mention.candidates) == 1]
    for mention in mentions:
        if not mention.candidates and conway.degree > 1 and (mention.is_sure or not settled):
            raise Refusal(f"cannot read this modulus as one of GF({q})", mention.mark, [any_modulus])
    field = GF(q, settled[0]) if settled else conway
    if conway.degree > 1:
        _refuse_other_moduli(field, [mention for mention in mentions if mention.candidates], bool(settled))
    if contents.kind == "PARI" and conway.degree > 1 and q > 4 and not mentions and entries.generator_names(contents):
        cause = "PARI does not print its modulus, which is seldom Conway's, but x.mod does"
        raise Refusal(cause, hints=[any_modulus])
    return field
