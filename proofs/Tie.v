(* The tie between the program and the code of Theorem 13. The file defines nothing new.
   It proves:
     is_fieldP       tables that pass the test is_field are those of a finite field
     coq_tie_holds   over that field, the program lists the matrices of Theorem 13 *)
From mathcomp Require Import all_ssreflect all_algebra falgebra fieldext finfield.
From PartialSpreads Require Import Program Spec Companion ReedSolomon Hypotheses ProgramCorrect BenOr.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Set SsrOldRewriteGoalsOrder.
Set Bullet Behavior "Strict Subproofs".
Import GRing.Theory.
Local Open Scope ring_scope.

(* Arithmetic modulo a prime is that of a field. *)
Lemma prime_field char : prime char ->
  exists (F : finFieldType) (name : nat -> F), #|F| = char /\ names (modulo char) name.
Proof.
move=> prime_char; exists _, (fun a => a%:R : 'F_char); split; first exact: card_Fp.
split=> //= [a b|a b|a|x]; rewrite ?Fp_nat_mod ?natrD ?natrM //.
  by rewrite -subn1 natrB ?prime_gt0 // char_Fp_0 // sub0r mulN1r.
by exists (val x); rewrite ?natr_Zp // -[X in (_ < X)%N](Fp_cast prime_char) ltn_ord.
Qed.

(* An extension of degree d has q^d elements, one for each list of coordinates in a basis. *)
Lemma extension_order (F : finFieldType) (L : fieldExtType F) : #|FinFieldExtType L| = (#|F| ^ \dim {:L})%N.
Proof.
pose coordinates (x : FinFieldExtType L) := phi (vbasis {:L}) x.
rewrite -[\dim _]mul1n -card_mx; apply: (bij_eq_card (f := coordinates)); exists (phi_inv (vbasis {:L})).
  exact/phiK/vbasisP.
exact/phi_invK/basis_free/vbasisP.
Qed.

(* Tables that pass the test are those of a field of q elements.
   Idea: adjoin a root lambda of the modulus to the prime field.
   Each number names the element whose coordinates are its digits. *)
Lemma is_fieldP char modulus q sums products : is_field char modulus q sums products ->
  exists (F : finFieldType) (name : nat -> F), #|F| = q /\ names (tabulated q sums products) name.
Proof.
rewrite /is_field; set e := _.-1; set o := tabulated _ _ _.
case/and5P => /andP[prime_char irreducible] /eqP qE /and3P[/eqP zero /eqP one _] /allP tables /allP onto.
have [K [base [order ok]]] := prime_field prime_char; have pP := is_irreducibleP ok (esym order) irreducible.
have [size_P monic_P] := (irreducible_size pP, irreducible_monic pP); have [L [lambda is_root]] := root_exists pP.
have below a : (a %% q)%N \in iota 0 q by rewrite mem_iota ltn_mod qE expn_gt0 prime_gt0.
pose value v := phi_inv (powers e lambda) (row_of base e v); pose name a := value (digits char e (a %% q)).
(* The element that a list of digits names is the value of its polynomial at lambda. *)
have valueE v : size v = e -> value v = at_root lambda (polynomial_of base v).
  move=> size_v; rewrite /value ReedSolomon.elementE; congr at_root; apply/polyP => j.
  rewrite coef_rVpoly (coef_polynomial ok); case: insubP => [i _ <-|]; first by rewrite mxE.
  by rewrite -leqNgt -size_v => above; rewrite nth_default // (name0 ok).
have constant c : value (reduce (modulo char) e modulus [:: c]) = (base c)%:A.
  rewrite /value (reduceE ok size_P monic_P _ (degree_gt0 pP)) (element_residue is_root) polynomial_cons mul0r add0r.
  by rewrite /at_root map_polyC hornerC.
(* The test has checked 0 and the sums against arithmetic on digits. *)
have name_zero : name 0%N = 0 by rewrite /name zero constant (name0 ok) scale0r.
have name_add a b : name (add o a b) = name a + name b.
  have /andP[/allP/(_ _ (below b))/andP[/eqP + _] _] := tables _ (below a); rewrite /name /= !modn_mod => ->.
  by rewrite /value (add_multipleE ok) (name1 ok) scale1r !ReedSolomon.elementE /at_root linearD raddfD hornerD.
exists (FinFieldExtType L), name; split; first by case: is_root => _ dimL _; rewrite extension_order order dimL.
split=> // [|a b|a|x].
- (* 1 names the unit. *)
  by rewrite /name one constant (name1 ok) scale1r.
- (* The products are right, by timesE. *)
  have /andP[/allP/(_ _ (below b))/andP[_ /eqP +] _] := tables _ (below a); rewrite /name /= !modn_mod => ->.
  by rewrite [LHS]/value (timesE ok size_P monic_P) (element_mulby is_root) -valueE ?size_mkseq // mulrC.
- (* The negatives are right, since the test has checked a + (-a) = 0. *)
  have /andP[_ /eqP] := tables _ (below a); rewrite [add _ _ _]/= !modn_mod => /(congr1 name).
  by rewrite (name_add a (opp o a)) name_zero addrC => /eqP; rewrite addr_eq0 => /eqP.
- (* Every element has a name, since every list of digits occurs. *)
  have [t /onto/hasP[a] + /eqP aE [_ entries]] := tuple_naming ok e (fun j => (rVpoly (phi (powers e lambda) x))`_j).
  rewrite mem_iota => small; exists a => //; rewrite /name aE -[RHS](phiK (powers_basis is_root)); congr phi_inv.
  by apply/rowP => j; rewrite [LHS]mxE entries // coef_rVpoly_ord.
Qed.

(* The tie.
   Idea: is_fieldP gives the field, is_irreducibleP the hypotheses of Theorem 13, and words_are_generators the list. *)
Theorem coq_tie_holds : coq_tie_statement.
Proof.
move=> char modulus q sums products k h r p p' o n /is_fieldP[F [name [order ok]]].
case/and4P => rk h2 /(is_irreducibleP ok (esym order)) pP /(is_irreducibleP ok (esym order)) pP'.
by exists F, name; split=> //; apply: words_are_generators.
Qed.
