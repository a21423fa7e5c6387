"""All that the symbolic proofs know about the construction. Each fact is checked on the code that is run."""

from verify.smt.axioms import dim, kernel, power
from verify.smt.proofs import Domain, h, k, r, rule
from verify.smt.terms import Term, symbol

FACTS = "construction-facts"  # the claim that checks them

# `ConstructionWorld` says what each symbol means. Blocks count from 0.
is_word, is_k_space = symbol("is_word", "Bool"), symbol("is_k_space", "Bool")
lead, width, words_in = symbol("lead", "Int"), symbol("width", "Int"), symbol("words_in", "Int")
block, pair, residue = symbol("block", "Map"), symbol("pair", "Map"), symbol("residue", "Map")
lift, met = symbol("lift", "Space"), symbol("met", "Space")
difference, dropped = symbol("difference", "Space"), symbol("dropped", "Space")
pad, tail, last_word = Term("pad", "Map"), Term("tail", "Space"), Term("last_word", "Space")
size = words_in(h)


def is_block(i: Term) -> Term:
    return (i >= 0) & (i < h)


WORD, K_SPACE = Domain("words", "Space", is_word), Domain("k_spaces", "Space", is_k_space)
BLOCK = Domain("blocks", "Int", is_block)


@rule(FACTS, WORD)
def identity_block(V: Term) -> Term:
    return dim(V).equals(k) & is_block(lead(V)) & dim(block(lead(V))(V)).equals(k)


@rule(FACTS, WORD, BLOCK)
def zero_or_full_rank(V: Term, i: Term) -> Term:
    rank = dim(block(i)(V))
    return (rank.equals(0) | rank.equals(k)) & (i < lead(V)).implies(rank.equals(0))


@rule(FACTS, BLOCK, BLOCK)
def pairs_keep_their_blocks(i: Term, j: Term) -> Term:
    return kernel(pair(i, j)) <= kernel(block(i))


@rule(FACTS, WORD, WORD)
def invertible_difference(U: Term, V: Term) -> Term:
    """Lemma 10, in a block where two words of one family differ. Their rows are the last k of that difference."""
    f, full, first_rows = residue(U, V), difference(U, V), dropped(U, V)
    shape = dim(f(U)).equals(0) & (f(V) + first_rows).equals(full) & (dim(first_rows) <= width(U, V) - k)
    return (~U.equals(V) & lead(U).equals(lead(V))).implies(shape & dim(full).equals(width(U, V)))


@rule(FACTS, BLOCK)
def family_sizes(j: Term) -> Term:
    return words_in(1).equals(1) & (j >= 1).implies(words_in(j + 1).equals(words_in(j) + power(j * k + r)))


@rule(FACTS, K_SPACE)
def holes_lie_in_the_tail(W: Term) -> Term:
    return dim(W).equals(k) & ((tail >= W) | (is_word(met(W)) & (dim(W & met(W)) >= 1)))


@rule(FACTS)
def last_word_lies_in_the_tail() -> Term:
    return is_word(last_word) & (last_word <= tail) & dim(tail).equals(k + r)


@rule(FACTS, WORD)
def padded_words_lie_in_the_spread(V: Term) -> Term:
    inside = (pad(V) <= lift(V)) & dim(lift(V)).equals(k + r)
    return dim(kernel(pad)).equals(0) & (h.equals(2) & lead(V).equals(0)).implies(inside)
