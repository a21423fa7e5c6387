(* Single words of a code that is too large to list, and a decoder's answers. The file defines nothing new.
   It proves:
     spaceE_unary        a list of rows spans the same space here as in ProgramCorrect.v
     coq_samples_holds   `encoded` gives a codeword, and one that passes is_near is the nearest *)
From Coq Require Import BinNat.
From mathcomp Require Import all_ssreflect all_algebra zify.
From PartialSpreads Require Import Program Arithmetic Certify Spec Subspaces Code ProgramCorrect BenOr.
From PartialSpreads Require Import ArithmeticCorrect Rows.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Set SsrOldRewriteGoalsOrder.
Set Bullet Behavior "Strict Subproofs".
Local Open Scope nat_scope.

Lemma spaceE_unary K (F : finFieldType) (alpha : F) k n A : size A = k ->
  space_of K alpha n (map (map N.of_nat) A) = <<matrix_of (fun a => scalar_of K alpha (N.of_nat a)) k n A>>%MS.
Proof.
move=> <-; set M := matrix_of _ _ _ _; rewrite /space_of big_map (big_nth [::]) big_mkord.
have rowE (i : 'I_(size A)) : vector_of K alpha n (map N.of_nat (nth [::] A i)) = row i M.
  apply/rowP => j; rewrite !mxE; congr scalar_of.
  by elim: (nth [::] A i) (nat_of_ord j) => [|a v IH] [|l] //=.
apply/genmxP/andP; split; first by apply/sumsmx_subP => i _; rewrite genmxE rowE row_sub.
by apply/row_subP => i; rewrite (sumsmx_sup i) // genmxE rowE.
Qed.

(* Whatever the message is, its word is one of those that Program.v makes. *)
Lemma word_amongP o k h r p p' families message :
  exists2 i, i <= h.-1 & exists free, word_among o k h r p p' families message = word (unary o) k h r p p' i free.
Proof.
elim: families message => [|later IH] message /=; first by exists h.-1 => //; eexists.
by case: ifP => // _; exists (h.-1 - later.+1); [apply: leq_subr | eexists].
Qed.

(* Idea: the distance comes from three ranks. A word at a distance below k is the nearest, by Theorem 13. *)
Theorem coq_samples_holds : coq_samples_statement.
Proof.
move=> K bits k h r p p' o n passed /and4P[rk h2 irreducible irreducible'] F alpha.
move=> /(scalars_represent bits passed) ok polynomial C; have named := unary_names ok.
have adm : admissible k h r n (polynomial p) (polynomial p').
  by split=> //; apply: (is_irreducibleP named (field_sizeE ok.1)).
split=> // message rows V; have VC : V \in C.
  rewrite /V /rows /encoded; have [i lead [free ->]] := word_amongP o k h r p p' h.-1 message.
  by rewrite (@spaceE_unary _ _ _ k) ?size_mkseq //; apply/imset_f/(word_is_generator named adm).
split=> // received distance /and3P[valid + near] X; have := valid; rewrite all_cat => /andP[valid_rows valid_received].
rewrite !(rankE ok) // space_cat -/V -/X => /eqP ranks.
have distanceE : dist V X = distance.
  by move: ranks (mxrank_sum_cap V X); rewrite /dist; move: (V) (X) => U W; clear; by_dimensions.
by split=> //; apply: nearest (code_distance adm) VC _; rewrite distanceE ltn_pmul2l.
Qed.
