(* The test of irreducibility in Program.v is sound. The file defines:
     value v   the value, at a root z of f, of the polynomial that the list v names
   It proves:
     no_small_root     if f passes the test, it has no root in an extension of at most half its degree
     is_irreducibleP   a polynomial that passes the test is monic and irreducible *)
From mathcomp Require Import all_ssreflect all_algebra falgebra fieldext finfield zify.
From PartialSpreads Require Import Program Spec Companion Counting ProgramCorrect.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Set SsrOldRewriteGoalsOrder.
Set Bullet Behavior "Strict Subproofs".
Import GRing.Theory.
Local Open Scope ring_scope.

Section Test.
Variables (F : finFieldType) (o : ops) (name : nat -> F) (d : nat) (f : seq nat).
Hypotheses (ok : names o name) (orderE : Program.order o = #|F|).
Local Notation P := (polynomial_of name f).
Local Notation q := #|F|.

Section AtARoot.
Variables (L : fieldExtType F) (z : L).
Hypotheses (d0 : (0 < d)%N) (size_P : size P = d.+1) (monic_P : P \is monic).
Hypothesis is_root : root (map_poly (in_alg L) P) z.

Let at_z (g : {poly F}) : L := (map_poly (in_alg L) g).[z].
Definition value (v : seq nat) : L := at_z (rVpoly (row_of name d v)).

Let at_zM g g' : at_z (g * g') = at_z g * at_z g'.
Proof. by rewrite /at_z rmorphM hornerM. Qed.

Let at_zD g g' : at_z (g + g') = at_z g + at_z g'.
Proof. by rewrite /at_z raddfD hornerD. Qed.

Let at_zC c : at_z c%:P = c%:A.
Proof. by rewrite /at_z map_polyC hornerC. Qed.

(* As z is a root of P, a polynomial and its residue have the same value there. *)
Lemma at_residue g : at_z (rVpoly (residue d P g)) = at_z g.
Proof. by rewrite residueK // {2}(divp_eq g P) at_zD at_zM [at_z P](eqP is_root) mulr0 add0r. Qed.

(* The program's lists have at most d entries, so nothing of them is lost in a row of length d. *)
Definition short (v : seq nat) := (size v <= d)%N.

Lemma short_times u v : short (times o d f u v).
Proof. by case: u => //= c u; rewrite /short size_mkseq. Qed.

Lemma short_reduce v : short (reduce o d f v).
Proof. by case: v => //= c v; rewrite /short size_mkseq. Qed.

Lemma short_power u v m : short u -> short (times_power o d f u v m).
Proof. by case: m => //= m _; apply: short_times. Qed.

Lemma value_short v : short v -> value v = at_z (polynomial_of name v).
Proof.
move=> few; congr at_z; apply/polyP => j; rewrite coef_rVpoly (coef_polynomial ok).
case: insubP => [i _ <-|]; first by rewrite mxE.
by rewrite -leqNgt => above; rewrite nth_default ?(name0 ok) // (leq_trans few).
Qed.

(* The values of what the program computes. *)
Lemma value_times u v : short u -> value (times o d f u v) = value u * value v.
Proof. by move=> /value_short->; rewrite /value (timesE ok) // mulbyE at_residue at_zM mulrC. Qed.

Lemma value_one : value (reduce o d f [:: 1%N]) = 1.
Proof. by rewrite /value (reduceE ok) // at_residue polynomial_cons mul0r add0r at_zC (name1 ok) scale1r. Qed.

Lemma value_x : value (reduce o d f [:: 0%N; 1%N]) = z.
Proof.
rewrite /value (reduceE ok) // at_residue !polynomial_cons mul0r add0r (name0 ok) (name1 ok) addr0 mul1r.
by rewrite /at_z map_polyX hornerX.
Qed.

Lemma value_difference u v : value (add_multiple o d (opp o 1) u v) = value v - value u.
Proof.
rewrite /value (add_multipleE ok) (nameN ok) (name1 ok) linearP /= -mul_polyC at_zD at_zM at_zC.
by rewrite scaleN1r mulN1r addrC.
Qed.

Lemma value_power u v m : short v -> value (times_power o d f u v m) = value v ^+ m * value u.
Proof. by move=> few; elim: m => [|m IH]; rewrite ?mul1r //= value_times // IH exprS mulrA. Qed.

Lemma value_frobenius v : short v -> value (frobenius o d f v) = value v ^+ q.
Proof. by move=> few; rewrite value_power // value_one mulr1 orderE. Qed.

(* The product that small_factors computes vanishes at z if one of its factors does. *)
Lemma small_factorsP i : let (power, product) := small_factors o d f i in
  [/\ short power, short product, value power = z ^+ (q ^ i)
    & forall j, (0 < j <= i)%N -> z ^+ (q ^ j) = z -> value product = 0].
Proof.
elim: i => [|i]; first by split=> [|||[|j] //]; rewrite ?short_reduce ?value_x.
rewrite [small_factors _ _ _ i.+1]/small_factors -/(small_factors o d f i).
case: small_factors => power product [few _ powerE vanishes].
have nextE : value (frobenius o d f power) = z ^+ (q ^ i.+1) by rewrite value_frobenius // powerE expnSr exprM.
split=> //; [exact/short_power/short_reduce | exact: short_times |].
move=> j /andP[j0]; rewrite value_times /short ?size_mkseq // value_difference nextE value_x leq_eqVlt.
by case/predU1P => [-> ->|le /vanishes->]; rewrite ?subrr ?mul0r ?mulr0 ?j0.
Qed.

(* A unit modulo f does not vanish at z: the test has found that a power of it is 1. *)
Lemma is_unitP u : short u -> is_unit o d f u -> value u != 0.
Proof.
move=> few /eqP/(congr1 value); rewrite -[X in iter X](prednK d0) iterS value_power // value_one.
apply: contra_eq_neq => ->; rewrite expr0n orderE -subn1 subn_eq0 leqNgt order_gt1 mul0r.
by rewrite eq_sym oner_neq0.
Qed.

(* Idea: in an extension of degree j, z is a root of x^(q^j) - x. *)
Lemma no_small_root : is_unit o d f (small_factors o d f d./2).2 -> (d./2 < \dim {:L})%N.
Proof.
case: small_factors (small_factorsP d./2) => power product [_ few _ vanishes] /(is_unitP few).
rewrite ltnNge; apply: contraNN => small; apply/eqP/(vanishes (\dim {:L})); first by rewrite adim_gt0.
by apply/eqP; rewrite -(Fermat's_little_theorem {:L}%AS) memvf.
Qed.
End AtARoot.

(* A polynomial that passes the test is monic and irreducible.
   Idea: a reducible one has a factor of at most half its degree. Adjoin a root of a least such factor. *)
Lemma is_irreducibleP : is_irreducible o d f -> monic_irreducible d P.
Proof.
case/and4P => d0 /eqP size_f /eqP/(polynomial_monic ok)[monic_P]; rewrite size_f => size_P passed.
have P0 := monic_neq0 monic_P.
have no_small_factor m (g : {poly F}) : (size g <= m)%N -> g %| P -> (1 < size g)%N -> (d./2 < (size g).-1)%N.
{ elim: m g => [|m IH] g; first by move: (size g) => s; clear; lia.
  move=> bounded divides long; rewrite ltnNge; apply/negP => small; have g0 : g != 0 by rewrite -size_poly_gt0 ltnW.
  (* A proper factor of g would be smaller still, so g is irreducible. *)
  have /irredp_FAdjoin[L dimL [z is_root _]] : irreducible_poly g.
    split=> // g' not_constant below; rewrite -dvdp_size_eqp //.
    have := IH g' _ (dvdp_trans below divides); have := dvdp_leq g0 below.
    have : (0 < size g')%N by rewrite size_poly_gt0 (dvdpN0 below).
    by move: (size g) (size g') not_constant bounded small => a b; clear; lia.
  have root_of_P : root (map_poly (in_alg L) P) z.
    by rewrite -dvdp_XsubCl (@dvdp_trans _ (map_poly (in_alg L) g)) ?dvdp_XsubCl ?dvdp_map.
  move: passed; case: eqP => [d1 _|_ /(no_small_root d0 size_P monic_P root_of_P)].
    by move: (size g) d1 small long => a; clear; lia.
  by rewrite dimL ltnNge small. }
split=> //; split=> [|g not_constant divides]; first by rewrite size_P.
(* Write P = g' g. Unless g' is a constant, both factors have more than half of the degree. *)
have /dvdpP[g' PE] := divides; have /andP[g'0 g0] : (g' != 0) && (g != 0) by rewrite -negb_or -mulf_eq0 -PE.
have cofactor : g' %| P by rewrite PE dvdp_mulIl.
move: (no_small_factor _ g (leqnn _) divides) (no_small_factor _ g' (leqnn _) cofactor) (size_mul g'0 g0).
move: g0 g'0 not_constant; rewrite -dvdp_size_eqp // -PE size_P -!size_poly_gt0.
by move: (size g) (size g') => a b; clear; lia.
Qed.
End Test.
