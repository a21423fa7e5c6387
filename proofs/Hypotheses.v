(* The hypotheses of the statements can be met. *)
From mathcomp Require Import all_ssreflect all_algebra falgebra fieldext finfield.
From PartialSpreads Require Import Spec Companion Subspaces Blocks Code Irreducible ReedSolomon.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import GRing.Theory.
Local Open Scope ring_scope.

Lemma root_exists (F : finFieldType) m (p : {poly F}) : monic_irreducible m p ->
  exists (L : fieldExtType F) (lambda : L), root_of m p lambda.
Proof.
move=> pP; have [_ /irredp_FAdjoin[L dimL [lambda zero _]] size_p] := pP.
by exists L, lambda; split; rewrite // dimL size_p.
Qed.

Theorem hypotheses_holds : hypotheses_statement.
Proof.
split=> [p e prime_p e0||F k h r n p p' adm|F m p /root_exists[L [lambda is_root]]].
- by have [F _ order] := PrimePowerField prime_p e0; exists F.
- exact: admissible_exists.
- split=> [|V e t /(spread_rank (code_spread adm)) rV ek tn].
    have [M first] := first_family adm; exists M; first by apply/generatorsP; left; eexists; apply: first.
    apply/negP => /(last_block (Ordinal (has_a_block adm))); rewrite (family_lead first) => /(congr1 mxrank).
    by rewrite mxrank1 mxrank0 => k0; have := k_gt0 adm; rewrite k0.
  have [|H /grassmannianP[_ rH] HV] := @subspace_of_rank F n n e V; first by rewrite rV.
  have [|E /grassmannianP[_ rE] outside] := @subspace_of_rank F n n t V^C%MS; first by rewrite mxrank_compl rV.
  have channel : erasure_and_error V H E.
    by split=> //; apply: rank_cap0 outside (submx_refl V) _; rewrite capmxC capmx_compl mxrank0.
  by exists H, E; have [-> ->] := channel_output channel; rewrite rH rE rV.
by exists L, lambda; split=> //; [apply: powers_basis is_root | apply: powers_free is_root].
Qed.
