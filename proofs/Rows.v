(* The functions of Certify.v on lists of numbers do linear algebra over the field.
   The file defines:
     entries v       the list of the numbers of the entries of a vector
     span_of s       the span of a list of vectors
     starts_at v j   the first entry of v other than 0 is in column j, and is 1. Such a v stands for a point
   It proves:
     rankE           rank computes the dimension of the space that the rows span
     pointsE         points lists the points of that space
     all_pointsP     all_points lists every point *)
From Coq Require Import BinNat.
From mathcomp Require Import all_ssreflect all_algebra.
From PartialSpreads Require Import Arithmetic Certify Spec ArithmeticCorrect.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Set SsrOldRewriteGoalsOrder.
Set Bullet Behavior "Strict Subproofs".
Import GRing.Theory.
Local Open Scope ring_scope.

Section Rows.
Variables (K : finite_field) (F : finFieldType) (alpha : F) (o : arithmetic) (n : nat).
Hypothesis ok : represents o (scalar_of K alpha).
Local Notation number := (number o (scalar_of K alpha)).
Local Notation space := (space_of K alpha n).
Implicit Types (u v w : 'rV[F]_n) (s : seq 'rV[F]_n).

(** Lists stand for vectors *)

Definition entries v : seq binary := [seq number (v 0 j) | j <- enum 'I_n].

Lemma size_entries v : size (entries v) = n.
Proof. by rewrite size_map size_enum_ord. Qed.

Lemma nth_entries v (j : 'I_n) : nth N0 (entries v) j = number (v 0 j).
Proof. by rewrite (nth_map j) ?nth_ord_enum // size_enum_ord. Qed.

Lemma entriesK : cancel entries (vector_of K alpha n).
Proof. by move=> v; apply/rowP => j; rewrite mxE nth_entries numberK. Qed.

Lemma entries0 : entries 0 = nseq n N0.
Proof. by rewrite -[in RHS](size_entries 0); apply/all_pred1P/allP => _ /mapP[j _ ->]; rewrite mxE number0 /=. Qed.

Lemma plusE u v : plus o (entries u) (entries v) = entries (u + v).
Proof. by rewrite /entries; elim: (enum _) => //= j js ->; rewrite numberD // mxE. Qed.

Lemma scaledE c v : scaled o (number c) (entries v) = entries (c *: v).
Proof. by rewrite /scaled -map_comp; apply: eq_map => j; rewrite /= numberM // mxE. Qed.

(* Rows that pass the test is_vector are the entries of vectors. *)
Lemma are_entries A : all (is_vector o n) A -> exists s, A = map entries s.
Proof.
move=> /allP valid; exists (map (vector_of K alpha n) A); rewrite -map_comp map_id_in // => row /valid.
case/andP => /eqP size_row /all_nthP below; apply: (@eq_from_nth _ N0); rewrite size_entries // => j lt.
by rewrite (nth_entries _ (Ordinal lt)) mxE nameK //; apply: below; rewrite size_row.
Qed.

(** Spans *)

Definition span_of s : 'M[F]_n := (\sum_(v <- s) <<v>>)%MS.

Lemma spaceE s : (space (map entries s) :=: span_of s)%MS.
Proof. by rewrite /space_of big_map; under eq_bigr do rewrite entriesK; apply: genmxE. Qed.

Lemma span_nil : span_of [::] = 0.
Proof. exact: big_nil. Qed.

Lemma span_cons v s : (span_of (v :: s) :=: v + span_of s)%MS.
Proof. by rewrite /span_of big_cons; apply: adds_eqmx (genmxE v) (eqmx_refl _). Qed.

Lemma span_sub s m (X : 'M_(m, n)) : (span_of s <= X)%MS = all (fun v => v <= X)%MS s.
Proof. by elim: s => [|v s /= <-]; rewrite ?span_nil ?sub0mx // span_cons addsmx_sub. Qed.

Lemma in_span s v : v \in s -> (v <= span_of s)%MS.
Proof. by apply/allP: v; rewrite -span_sub. Qed.

Lemma span_consP v s w : reflect (exists c, exists2 u, (u <= span_of s)%MS & w = c *: v + u) (w <= span_of (v :: s))%MS.
Proof.
rewrite span_cons; apply: (iffP idP) => [/sub_addsmxP[[c u] /= ->]|[c [u inside ->]]].
  by exists (c 0 0), (u *m span_of s); rewrite ?submxMl // -mul_scalar_mx -mx11_scalar.
by rewrite addmx_sub_adds ?scalemx_sub.
Qed.

Lemma space_cat A B : (space (A ++ B) :=: space A + space B)%MS.
Proof. by rewrite /space_of big_cat /= -genmx_adds; apply: eqmx_refl. Qed.

(** Pivots *)

Lemma pivot0 : pivot (entries 0) = n.
Proof. by rewrite /pivot entries0 find_nseq mul1n. Qed.

Lemma pivotP v : v != 0 ->
  exists j : 'I_n, [/\ pivot (entries v) = j, v 0 j != 0 & forall i : 'I_n, (i < j)%N -> v 0 i = 0].
Proof.
move=> v0; have some : has (predC1 N0) (entries v).
  apply: contraNT v0 => /hasPn zero; apply/eqP/rowP => j; apply/eqP; rewrite mxE -(number_eq0 ok).
  by apply/negPn/zero/mapP; exists j; rewrite ?mem_enum.
have lt : (pivot (entries v) < n)%N by rewrite -[X in (_ < X)%N](size_entries v) -has_find.
exists (Ordinal lt); split=> // [|i /(before_find N0)/negbFE].
  by rewrite -(number_eq0 ok) -nth_entries; apply: (nth_find N0 some).
by rewrite nth_entries number_eq0 // => /eqP.
Qed.

(** Ranks *)

(* The vectors that are 0 in column j. *)
Definition zero_at (j : 'I_n) : 'M[F]_n := kermx (delta_mx j 0 : 'cV_n).

Lemma zero_atE j v : (v <= zero_at j)%MS = (v 0 j == 0).
Proof.
rewrite sub_kermx -colE; apply/eqP/eqP => [/rowP/(_ 0)|zero]; first by rewrite !mxE.
by apply/rowP => i; rewrite !mxE.
Qed.

Definition clear_with (j : 'I_n) v w := if w 0 j == 0 then w else v 0 j *: w - w 0 j *: v.

Lemma clearedE (j : 'I_n) v w : cleared o j (entries v) (entries w) = entries (clear_with j v w).
Proof.
rewrite /cleared /clear_with !nth_entries number_eq0 //; case: ifP => // _.
by rewrite -(numberN1 ok) numberM // !scaledE plusE mulN1r scaleNr.
Qed.

(* One step of elimination. Idea: with v, the cleared rows span the same space. Without v they are 0 in column j. *)
Lemma rank_cleared (j : 'I_n) v s : v 0 j != 0 ->
  \rank (span_of (v :: s)) = (\rank (span_of (map (clear_with j v) s))).+1.
Proof.
move=> vj; set S := span_of (map _ s); have v0 : v != 0 by apply: contraNneq vj => ->; rewrite mxE.
have same : (span_of (v :: s) :=: v + S)%MS.
{ apply/eqmxP; rewrite addsmx_sub !span_sub /= addsmxSl in_span ?mem_head //= all_map.
  apply/andP; split; apply/allP => w listed /=.
  - (* Each row is a combination of v and its cleared form. *)
    have := in_span (map_f (clear_with j v) listed); rewrite -/S /clear_with; case: ifP => _ inside.
      exact: submx_trans inside (addsmxSr _ _).
    by rewrite -(eqmx_scale _ vj) -[_ *: w](subrK (w 0 j *: v)) addrC addmx_sub_adds ?scalemx_sub.
  - (* Each cleared row is a combination of v and the row. *)
    rewrite /clear_with -scaleNr; case: ifP => _; rewrite ?addmx_sub ?scalemx_sub // in_span //;
      by rewrite inE ?eqxx ?listed ?orbT. }
have cleared : (S <= zero_at j)%MS.
  rewrite span_sub all_map; apply/allP => w _; rewrite /= zero_atE /clear_with.
  by case: ifP => // _; rewrite !mxE mulrC subrr.
rewrite same mxrank_disjoint_sum ?rank_rV ?v0 //; apply/eqP/rowV0P => w; rewrite sub_capmx.
case/andP => /sub_rVP[c ->] /submx_trans/(_ cleared); rewrite zero_atE mxE mulf_eq0 (negPf vj) orbF => /eqP->.
exact: scale0r.
Qed.

Lemma rankE A : all (is_vector o n) A -> rank o n A = \rank (space A).
Proof.
case/are_entries => s ->; rewrite spaceE /rank size_map; move sizeE: (size s) => m.
elim: m s sizeE => [|m IH] [|v s] //=; first by rewrite span_nil mxrank0.
case=> size_s; have [->|/pivotP[j [-> vj _]]] := eqVneq v 0.
- (* A zero row is dropped. *)
  by rewrite pivot0 ltnn IH // span_cons adds0mx.
- (* Any other row clears its pivot column. *)
  by rewrite ltn_ord (rank_cleared s vj) -IH ?size_map // -!map_comp (eq_map (clearedE j v)).
Qed.

(** Points *)

Definition starts_at v (j : 'I_n) : Prop := v 0 j = 1 /\ forall i : 'I_n, (i < j)%N -> v 0 i = 0.

Lemma starts_nonzero v j : starts_at v j -> v != 0.
Proof. by case=> one _; apply: contra_eq_neq one => ->; rewrite mxE eq_sym oner_neq0. Qed.

Lemma starts_pivot v j : starts_at v j -> pivot (entries v) = j.
Proof.
move=> starts; have [one zeros] := starts; have [i [-> vi earlier]] := pivotP (starts_nonzero starts).
by case: (ltngtP i j) => // [/zeros/eqP|/earlier/eqP]; rewrite ?(negPf vi) // one oner_eq0.
Qed.

Lemma is_pointP v : reflect (exists j, starts_at v j) (is_point (entries v)).
Proof.
rewrite /is_point; apply: (iffP eqP) => [|[j starts]].
  have [->|/pivotP[j [-> _ zeros]]] := eqVneq v 0; first by rewrite pivot0 nth_default ?size_entries.
  by rewrite nth_entries -(number1 ok) => /(can_inj (numberK ok)); exists j.
by rewrite (starts_pivot starts) nth_entries starts.1 number1.
Qed.

(* Every space other than 0 has a point. *)
Lemma has_point m (X : 'M_(m, n)) : X != 0 -> exists2 v, (v <= X)%MS & is_point (entries v).
Proof.
case/rowV0Pn => v inside /pivotP[j [_ vj zeros]]; exists ((v 0 j)^-1 *: v); first exact: scalemx_sub.
by apply/is_pointP; exists j; split=> [|i /zeros]; rewrite mxE ?mulVf // => ->; rewrite mulr0.
Qed.

(* Only one vector stands for a point. *)
Lemma same_point v c : is_point (entries v) -> is_point (entries (c *: v)) -> c = 1.
Proof.
move=> /is_pointP[i [vi before_i]] /is_pointP[j [cvj before_j]]; move: cvj; rewrite mxE.
case: (ltngtP i j) => [/before_j|/before_i->|/val_inj<-]; rewrite ?mxE ?vi ?mulr1 ?mulr0 //.
  by move=> ->; rewrite mul0r.
by move/esym/eqP; rewrite oner_eq0.
Qed.

Lemma multiplesP v x : reflect (exists c, x = entries (c *: v)) (x \in multiples o (entries v)).
Proof.
apply: (iffP mapP) => [[a]|[c ->]]; last by exists (number c); rewrite ?scaledE // mem_scalars small_number.
by rewrite mem_scalars => /(nameK ok)<- ->; rewrite scaledE; eexists.
Qed.

Lemma combinationsP s x :
  x \in combinations o n (map entries s) <-> exists2 w, (w <= span_of s)%MS & x = entries w.
Proof.
elim: s x => [|v s IH] x /=.
  by rewrite inE -entries0 span_nil; split=> [/eqP->|[w /submx0null-> ->]] //; exists 0; rewrite ?sub0mx.
split=> [/allpairsP[[y z] /= [/multiplesP[c ->] /IH[u inside ->] ->]]|[_ /span_consP[c [u inside ->]] ->]].
  by exists (c *: v + u); rewrite ?plusE //; apply/span_consP; exists c, u.
by rewrite -plusE allpairs_f //; [apply/multiplesP; exists c | apply/IH; exists u].
Qed.

Lemma points_inside s x : x \in points o n (map entries s) -> exists2 w, (w <= span_of s)%MS & x = entries w.
Proof.
elim: s => //= v s IH; rewrite mem_cat => /orP[/mapP[_ /combinationsP[u inside ->] ->]|/IH[u inside ->]].
  by exists (v + u); rewrite ?plusE //; apply/span_consP; exists 1, u; rewrite ?scale1r.
by exists u => //; apply/span_consP; exists 0, u; rewrite ?scale0r ?add0r.
Qed.

(* Idea: divide by the first coefficient that is not 0. *)
Lemma multiple_is_listed s w : (w <= span_of s)%MS -> w != 0 -> exists c, entries (c *: w) \in points o n (map entries s).
Proof.
elim: s w => [w|v s IH _ /span_consP[c [u inside ->]]]; first by rewrite span_nil submx0 => ->.
have [->|c0 _] := eqVneq c 0.
  by rewrite scale0r add0r => /(IH _ inside)[d listed]; exists d; rewrite /= mem_cat listed orbT.
exists c^-1; rewrite scalerDr scalerK // -plusE /= mem_cat map_f //.
by apply/combinationsP; exists (c^-1 *: u); rewrite ?scalemx_sub.
Qed.

Lemma pointsE A v : all (is_vector o n) A -> all is_point (points o n A) -> is_point (entries v) ->
  (entries v \in points o n A) = (v <= space A)%MS.
Proof.
case/are_entries => s -> /allP normal point; rewrite spaceE.
apply/idP/idP => [/points_inside[w inside /(can_inj entriesK)->] //|/multiple_is_listed[|c listed]].
  by case/is_pointP: point => j /starts_nonzero.
by rewrite -[v]scale1r -(same_point point (normal _ listed)).
Qed.

Lemma all_pointsP v : is_point (entries v) -> entries v \in all_points o n.
Proof.
have : all (small o) (entries v) by apply/allP => _ /mapP[j _ ->]; apply: small_number.
rewrite -[X in all_points _ X](size_entries v); elim: (entries v) => // a row IH /andP[_ below].
rewrite /is_point /= mem_cat; case: (eqVneq a N0) => [-> /(IH below) listed|_ /eqP/= ->].
  by rewrite orbC map_f.
rewrite map_f //; elim: row below {IH} => //= b row IH /andP[below /IH listed].
by apply: allpairs_f; rewrite ?mem_scalars.
Qed.
End Rows.
