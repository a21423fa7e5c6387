"""All that the symbolic proofs know about the construction. Each fact is checked on the code that is run."""

from verify.smt.axioms import dim, kernel, power
from verify.smt.proofs import Domain, h, k, r, rule
from verify.smt.terms import Term, symbol

FACTS = "construction-facts"  # the claim that checks them

# `ConstructionModel` gives each symbol its exact meaning. Blocks count from 0.
is_word = symbol("is_word", "Bool")
is_k_space = symbol("is_k_space", "Bool")
lead = symbol("lead", "Int")  # a codeword's leading block
words_in = symbol("words_in", "Int")  # how many codewords are zero outside the last so many blocks
block = symbol("block", "Map")  # the projection on one block
pair = symbol("pair", "Map")  # the projection on two blocks
met = symbol("met", "Space")  # the codeword through a space's first row
lift = symbol("lift", "Space")  # the spread codeword [I A] of Proposition 32
pad = Term("pad", "Map")  # r zero columns in front
tail = Term("tail", "Space")  # the last k + r coordinates
last_word = Term("last_word", "Space")

# Of two codewords of one family, and the last block in which they differ.
width = symbol("width", "Int")
residue = symbol("residue", "Map")  # reduce modulo the first codeword, and read off that block
difference = symbol("difference", "Space")  # the row space of the difference of their square matrices
dropped = symbol("dropped", "Space")  # that of its first rows, which the codewords leave out

size = words_in(h)


def is_block(i: Term) -> Term:
    return (i >= 0) & (i < h)


CODEWORD = Domain("codewords", "Space", is_word)
K_SPACE = Domain("k_spaces", "Space", is_k_space)
BLOCK = Domain("blocks", "Int", is_block)


@rule(FACTS, CODEWORD)
def identity_block(V: Term) -> Term:
    return dim(V).equals(k) & is_block(lead(V)) & dim(block(lead(V))(V)).equals(k)


@rule(FACTS, CODEWORD, BLOCK)
def zero_or_full_rank(V: Term, i: Term) -> Term:
    rank = dim(block(i)(V))
    return (rank.equals(0) | rank.equals(k)) & (i < lead(V)).implies(rank.equals(0))


@rule(FACTS, BLOCK, BLOCK)
def pairs_keep_their_blocks(i: Term, j: Term) -> Term:
    return kernel(pair(i, j)) <= kernel(block(i))


@rule(FACTS, CODEWORD, CODEWORD)
def invertible_difference(U: Term, V: Term) -> Term:
    """Lemma 10, in a block where two codewords of one family differ. Their rows are the last k of that difference."""
    f = residue(U, V)
    full = difference(U, V)
    first_rows = dropped(U, V)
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


@rule(FACTS, CODEWORD)
def padded_words_lie_in_the_spread(V: Term) -> Term:
    inside = (pad(V) <= lift(V)) & dim(lift(V)).equals(k + r)
    return dim(kernel(pad)).equals(0) & (h.equals(2) & lead(V).equals(0)).implies(inside)
