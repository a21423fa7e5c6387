(* A program on lists that gives the codewords in the order of their messages, and the tests of its input.
   Field elements are named by the numbers below q. Polynomials are lists with the constant term first.
   The file defines:
     ops              the operations of a field, on the names of its elements
     is_irreducible   the test that a polynomial is monic and irreducible
     is_field         the test that two tables are the addition and the multiplication of a field
     is_admissible    the test of the hypotheses of Theorem 13
     words            the list of the matrices of Theorem 13
   The file proves nothing, and nothing in it needs to be trusted.
   coq_tie_statement in Spec.v says what the program computes. ProgramCorrect.v, BenOr.v and Tie.v
   prove that statement. *)
(* Only the part of MathComp that the programs need, since it is loaded for each case that is run. *)
From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq path div prime.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Set SsrOldRewriteGoalsOrder.

Record ops := Ops { order : nat; add : nat -> nat -> nat; mul : nat -> nat -> nat; opp : nat -> nat }.

(* Arithmetic modulo q. *)
Definition modulo (q : nat) : ops :=
  Ops q (fun a b => (a + b) %% q) (fun a b => (a * b) %% q) (fun a => (q.-1 * a) %% q).

(* Arithmetic that is read from a table of sums and a table of products. *)
Definition tabulated (q : nat) (sums products : seq (seq nat)) : ops :=
  let look table a b := nth 0 (nth [::] table (a %% q)) (b %% q) in
  Ops q (look sums) (look products) (fun a => find (fun b => look sums a b == 0) (iota 0 q)).

Section Polynomials.
Variable o : ops.

(* All lists of m elements, with the first changing fastest. *)
Fixpoint tuples m : seq (seq nat) :=
  if m is m.+1 then [seq a :: t | t <- tuples m, a <- iota 0 (order o)] else [:: [::]].

(* In what follows, f is monic and of degree d. This is c + xv modulo f. *)
Definition shift d (f : seq nat) c (v : seq nat) :=
  mkseq (fun j => add o (nth 0 (c :: v) j) (mul o (nth 0 v d.-1) (opp o (nth 0 f j)))) d.
(* The remainder of v modulo f, by Horner's rule. *)
Definition reduce d f (v : seq nat) := foldr (shift d f) [::] v.
(* cv + w. *)
Definition add_multiple d c (v w : seq nat) := mkseq (fun j => add o (mul o c (nth 0 v j)) (nth 0 w j)) d.
(* uv modulo f. *)
Definition times d f (u v : seq nat) := foldr (fun c w => add_multiple d c v (shift d f 0 w)) [::] u.

(* u v^m modulo f, and v^q modulo f. *)
Definition times_power d f (u v : seq nat) m := iter m (times d f v) u.
Definition frobenius d f (v : seq nat) := times_power d f (reduce d f [:: 1]) v (order o).

(* x^(q^i) modulo f, and the product of the x^(q^j) - x for j from 1 to i. *)
Fixpoint small_factors d f i : seq nat * seq nat :=
  let x := reduce d f [:: 0; 1] in
  if i is i.+1 then
    let (power, product) := small_factors d f i in
    let next := frobenius d f power in
    (next, times d f (add_multiple d (opp o 1) x next) product)
  else (x, reduce d f [:: 1]).

(* u^(q^d - 1) is 1 modulo f. *)
Definition is_unit d f (u : seq nat) :=
  let one := reduce d f [:: 1] in
  iter d (fun v => times_power d f (frobenius d f v) u (order o).-1) one == one.

(* Ben-Or's test: f has no factor in common with x^(q^i) - x for any i up to half its degree. *)
Definition is_irreducible d (f : seq nat) :=
  [&& 0 < d, size f == d.+1, last 0 f == 1 & if d == 1 then true else is_unit d f (small_factors d f d./2).2].
End Polynomials.

(* The tables are those of GF(char)[x] modulo `modulus`, where the digits of a number are its coefficients. *)
Definition digits base e a := mkseq (fun i => a %/ base ^ i %% base) e.
Definition is_field char (modulus : seq nat) q sums products :=
  let e := (size modulus).-1 in let base := modulo char in let o := tabulated q sums products in
  let vector a := digits char e (a %% q) in
  [&& prime char && is_irreducible base e modulus, q == char ^ e,
      all (fun a => vector a == reduce base e modulus [:: a]) [:: 0; 1],
      all (fun a => all (fun b => (vector (add o a b) == add_multiple base e 1 (vector a) (vector b))
                               && (vector (mul o a b) == times base e modulus (vector a) (vector b))) (iota 0 q)
                    && (add o a (opp o a) == 0)) (iota 0 q)
    & all (fun t => has (fun a => vector a == t) (iota 0 q)) (tuples base e)].

Section Words.
Variables (o : ops) (k h r : nat) (p p' : seq nat).
Local Notation n := (h * k + r).

Definition is_admissible := [&& r < k, 2 <= h, is_irreducible o k p & is_irreducible o (r + k) p'].

(* The matrix of F_q[P] whose first row is a(first), .., a(first + d - 1); and entry (x, y) of a matrix. *)
Definition element d f (a : nat -> nat) first := traject (shift o d f 0) (mkseq (fun j => a (first + j)) d) d.
Definition cell (A : seq (seq nat)) x y := nth 0 (nth [::] A x) y.

(* Entry (x, y) of a word with its identity in block i, from the matrices for its blocks and its tail.
   The last word has i = h - 1. *)
Definition entry i blocks tail x y : nat :=
  let j := y %/ k in let start := h.-1 * k in
  if j < h.-1 then
    if j < i then 0 else if j == i then (x == y %% k : nat) else cell (nth [::] blocks j) x (y %% k)
  else if i < h.-1 then cell tail (r + x) (y - start) else (r + x == y - start : nat).

(* The word with its identity in block i. The list `free` has the first rows of the matrices after that block. *)
Definition word i (free : seq nat) :=
  let a y := nth 0 free (y - i.+1 * k) in
  let blocks := mkseq (fun j => element k p a (j * k)) h.-1 in
  let tail := element (r + k) p' a (h.-1 * k) in
  mkseq (fun x => mkseq (entry i blocks tail x) n) k.
Definition words := rcons [seq word i t | i <- iota 0 h.-1, t <- tuples o (n - i.+1 * k)] (word h.-1 [::]).
End Words.
