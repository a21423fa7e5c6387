(* The test of a minimum distance in Certify.v is sound.
   The file defines:
     share_less A B   the spaces that two lists of rows span share fewer than t dimensions
   It proves:
     has_a_form               a space of dimension d or more has an echelon form of d of its points
     subspaces_ofP            if `subspaces_of` succeeds, no two words share a t-space
     distance_checker_holds   what the test shows *)
From Coq Require Import BinNat MSetPositive.
From mathcomp Require Import all_ssreflect all_algebra zify.
From PartialSpreads Require Import Arithmetic Certify Spec Subspaces ArithmeticCorrect Rows CertifyCorrect.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Set SsrOldRewriteGoalsOrder.
Set Bullet Behavior "Strict Subproofs".
Import GRing.Theory.
Local Open Scope nat_scope.

Section Words.
Variables (K : finite_field) (F : finFieldType) (alpha : F) (o : arithmetic) (k n t : nat).
Hypothesis ok : represents o (scalar_of K alpha).
Local Notation space := (space_of K alpha n).
Local Notation entries := (@entries K F alpha o n).
Local Notation is_word := (is_word o k n).
Local Notation has_the_points := (has_the_points K alpha o).

(* Idea: let v be a point of W with the last pivot, in column j. The vectors of W that are 0 there form a space of
   at most one dimension less, and its points stand above v. *)
Lemma has_a_form d (W : 'M[F]_n) : d <= \rank W -> exists s : seq 'rV_n,
  [/\ size s = d, (span_of s <= W)%MS, \rank (span_of s) = d
    & forall H, has_the_points W H -> map entries s \in echelon_forms d H].
Proof.
elim: d W => [|d IH] W large; first by exists [::]; rewrite span_nil sub0mx mxrank0.
have /(has_point ok)[first firstW first_point] : W != 0%R by rewrite -mxrank_eq0 -lt0n (leq_trans _ large).
pose is_of_W (v : 'rV_n) := (v <= W)%MS && is_point (entries v).
have [|v /andP[vW point] latest] := @arg_maxnP _ first is_of_W (fun v => pivot (entries v)); first exact/andP.
have /(is_pointP ok)[j starts] := point; have pivotE := starts_pivot ok starts.
have /IH[above [size_above inside rank_above listed]] : d <= \rank (W :&: zero_at F j)%MS.
  move: large (mxrank_mul_ker W (delta_mx j 0%R : 'cV_n)) (rank_leq_col (W *m (delta_mx j 0%R : 'cV_n))).
  by rewrite /zero_at; by_dimensions.
move: inside; rewrite sub_capmx => /andP[aboveW vanishes].
exists (v :: above); split; [by rewrite /= size_above | by rewrite span_cons addsmx_sub vW | |].
  (* v is not 0 in column j, so it is independent of the rows above it. *)
  rewrite span_cons mxrank_disjoint_sum ?rank_rV ?(starts_nonzero starts) ?rank_above //.
  apply/eqP/rowV0P => w; rewrite sub_capmx => /andP[/sub_rVP[c ->] /submx_trans/(_ vanishes)].
  by rewrite zero_atE mxE starts.1 mulr1 => /eqP->; rewrite scale0r.
move=> H WH /=; apply/allpairsPdep; exists (entries v), (map entries above); split=> //; first exact: WH.
apply: listed => w; rewrite sub_capmx zero_atE => /andP[wW wj] w_point; have /(is_pointP ok)[i w_starts] := w_point.
have earlier : i < j.
  have : pivot (entries w) <= pivot (entries v) by apply: latest; apply/andP.
  rewrite pivotE (starts_pivot ok w_starts) leq_eqVlt => /predU1P[/val_inj same|//].
  by rewrite -same w_starts.1 oner_eq0 in wj.
by rewrite mem_filter WH // /stands_above pivotE (starts_pivot ok w_starts) nth_entries number_eq0 // earlier wj.
Qed.

Definition share_less A B : bool := \rank (space A :&: space B) < t.

(* Idea: if two words share a t-space, its form is listed for both. The second of them finds it marked. *)
Lemma subspaces_ofP words T : all is_word words -> subspaces_of o n t words = Some T ->
  pairwise share_less words /\
  forall B, B \in words -> all is_point (points o n B) /\ all (marked T) (map flatten (echelon_forms t (points o n B))).
Proof.
elim: words T => // A words IH T /= /andP[wordA valid]; move: (IH^~ valid).
case: subspaces_of => // T' /(_ T' erefl)[-> earlier]; case: ifP => // /andP[normalA /hasPn new] [<-]; split.
- rewrite andbT; apply/allP => B listed; rewrite /share_less ltnNge; apply/negP => /has_a_form[s [_ _ _ in_both]].
  have [normalB /allP old] := earlier B listed.
  have [[validA _] [validB _]] := (is_wordP ok wordA, is_wordP ok (allP valid B listed)).
  have /new/negP[] : flatten (map entries s) \in map flatten (echelon_forms t (points o n A)).
    by apply/map_f/in_both => v; rewrite sub_capmx => /andP[vA _] point; rewrite (pointsE ok).
  by apply/old/map_f/in_both => v; rewrite sub_capmx => /andP[_ vB] point; rewrite (pointsE ok).
- move=> B /predU1P[->|/earlier[normalB /allP old]]; split=> //; apply/allP => form; rewrite marked_mark.
    by move->.
  by move/old->; rewrite orbT.
Qed.

Lemma by_ranks A B : is_word A -> is_word B -> 2 * k < rank o n (A ++ B) + t -> share_less A B.
Proof.
move=> /(is_wordP ok)[validA rankA] /(is_wordP ok)[validB rankB]; rewrite /share_less (rankE ok) ?all_cat ?validA //.
by move: (mxrank_sum_cap (space A) (space B)); rewrite space_cat rankA rankB; by_dimensions.
Qed.

Lemma share_less_spaces words : t <= k -> all is_word words -> pairwise share_less words ->
  uniq (map space words) /\ {in map space words &, forall U V, U != V -> \rank (U :&: V) < t}.
Proof.
move=> small; elim: words => // A words IH /= /andP[/(is_wordP ok)[_ rankA] /IH{}IH] /andP[/allP far /IH[-> apart]].
have from_A U : U \in map space words -> \rank (space A :&: U) < t by case/mapP => B /far ? ->.
split=> [|U V /predU1P[->|inU] /predU1P[->|inV]]; rewrite ?eqxx //; last exact: apart.
- by rewrite andbT; apply/negP => /from_A; rewrite (capmx_idPl (submx_refl _)) rankA ltnNge small.
- by rewrite from_A.
- by rewrite capmxC from_A.
Qed.
End Words.

Theorem distance_checker_holds : distance_checker_statement.
Proof.
move=> K bits passed F alpha /(scalars_represent bits passed) ok k n way t distance words members.
case/and5P => small enough /eqP<- valid tested C.
have /(share_less_spaces ok small valid)[distinct apart] : pairwise (share_less K alpha n t) words.
{ case: way tested.
  - (* By subspaces. *)
    by case found: subspaces_of => [T|] // _; have [] := subspaces_ofP ok valid found.
  - (* By pairs. *)
    by apply: (sub_in_pairwise (P := is_word (arithmetic_of K bits) k n)) => // A B; apply: by_ranks. }
have ranks U : U \in C -> \rank U = k by rewrite inE => /mapP[A /(allP valid)/(is_wordP ok)[_ ?] ->].
split=> // [|U V inU inV different]; first by rewrite cardsE (card_uniqP distinct) size_map.
rewrite /dist (ranks U inU) (ranks V inV); rewrite !inE in inU inV.
by move: (apart U V inU inV different) enough; move: (\rank _) => shared; clear; lia.
Qed.
