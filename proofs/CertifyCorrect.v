(* The tests of a list of words in Certify.v are sound.
   The file defines:
     meet_in_0 A B   the spaces that two lists of rows span meet only in 0
   It proves:
     cover_ofP            if `cover_of` succeeds, the words meet in 0, and the set holds just their points
     no_spaceP            the search misses no space
     code_checker_holds   what each test shows *)
From Coq Require Import BinNat BinInt MSetPositive.
From mathcomp Require Import all_ssreflect all_algebra zify.
From PartialSpreads Require Import Checker Arithmetic Certify Spec Subspaces Counting Bounds ArithmeticCorrect Rows.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Set SsrOldRewriteGoalsOrder.
Set Bullet Behavior "Strict Subproofs".
Import GRing.Theory.
Local Open Scope nat_scope.

(** Sets of vectors *)

Lemma spelled_inj a b x y : spelled a x = spelled b y -> a = b /\ x = y.
Proof. by elim: a b => [a IH|a IH|] [b|b|] //= [] // /IH[-> ->]. Qed.

Lemma key_inj : injective key.
Proof.
elim=> [|a u IH] [|b v] //=; [by case: N.succ_pos | by case: N.succ_pos |].
by case/spelled_inj => /(congr1 Pos.pred_N); rewrite !N.pos_pred_succ => -> /IH->.
Qed.

Lemma marked_mark vectors T v : marked (mark vectors T) v = (v \in vectors) || marked T v.
Proof.
elim: vectors => //= u vectors IH; rewrite inE -orbA -IH.
apply/idP/predU1P => [/PositiveSet.add_spec[/key_inj|]|either]; [by left | by right |].
by apply/PositiveSet.add_spec; case: either => [->|]; [left | right].
Qed.

Lemma everyE A (test : pred A) s : every test s = all test s.
Proof. by elim: s => //= x s ->. Qed.

(** Any partial spread *)

Section AnyCode.
Variables (F : finFieldType) (k n : nat) (C : {set 'M[F]_n}).
Hypotheses (k0 : 0 < k) (spreadC : partial_spread k C).

(* A k-space that meets no word is no word, and can be added. *)
Lemma add_word V : V \in grassmannian F k n -> (forall U, U \in C -> \rank (V :&: U) = 0) ->
  V \notin C /\ partial_spread k (V |: C).
Proof.
move=> Vk far; have [spaces apart] := spreadC; split; last split.
- apply/negP => /far; rewrite (capmx_idPl (submx_refl V)); case/grassmannianP: Vk => _ ->.
  by move: k0; lia.
- by rewrite subUset sub1set Vk.
- move=> U W /setU1P[->|UC] /setU1P[->|WC]; rewrite ?eqxx //; last exact: apart.
    by rewrite far.
  by rewrite capmxC far.
Qed.

Lemma none_to_add : (forall V : 'M_n, \rank V = k -> (forall U, U \in C -> \rank (V :&: U) = 0) -> False) ->
  maximal_spread k C.
Proof.
move=> none D spreadD CD; apply/eqP; rewrite eqEsubset CD andbT; apply/subsetP => V VD; apply: contraT => new.
case: (none V (spread_rank spreadD VD)) => U UC; apply: spreadD.2 VD (subsetP CD U UC) _.
by apply: contraNneq new => ->.
Qed.

Lemma largest_is_maximal : largest_spread k C -> maximal_spread k C.
Proof. by move=> largest D /largest few CD; apply/esym/eqP; rewrite eqEcard CD. Qed.

(* If n < 2k, any two k-spaces meet. *)
Lemma at_most_one : n < 2 * k -> #|C| <= 1.
Proof.
move=> narrow; rewrite leqNgt; apply/card_gt1P => -[U [V [UC VC /(spreadC.2 U V UC VC) apart]]].
move: (mxrank_sum_cap U V) (rank_leq_col (U + V)%MS); rewrite apart (spread_rank spreadC UC) (spread_rank spreadC VC).
by by_dimensions.
Qed.
End AnyCode.

Section Words.
Variables (K : finite_field) (F : finFieldType) (alpha : F) (o : arithmetic) (k n : nat).
Hypotheses (ok : represents o (scalar_of K alpha)) (k0 : 0 < k).
Local Notation space := (space_of K alpha n).
Local Notation code := (code_of K alpha n).
Local Notation entries := (entries K alpha o).
Local Notation is_word := (is_word o k n).
Implicit Types (v w : 'rV[F]_n) (W : 'M[F]_n).

(** The partial spread *)

Definition meet_in_0 A B : bool := \rank (space A :&: space B) == 0.

Lemma is_wordP A : is_word A -> all (is_vector o n) A /\ \rank (space A) = k.
Proof. by case/and3P => _ valid /eqP; rewrite (rankE ok). Qed.

Lemma apartE A B : is_word A -> is_word B -> apart o k n A B = meet_in_0 A B.
Proof.
move=> /is_wordP[validA rankA] /is_wordP[validB rankB]; rewrite /apart /meet_in_0 (rankE ok) ?all_cat ?validA //.
by move: (mxrank_sum_cap (space A) (space B)); rewrite space_cat rankA rankB; by_dimensions.
Qed.

Lemma add_rows words A : partial_spread k (code words) -> is_word A -> all (meet_in_0 A) words ->
  space A \notin code words /\ partial_spread k (space A |: code words).
Proof.
move=> spreadC /is_wordP[_ rankA] /allP far; apply: add_word => // [|U].
  by apply/grassmannianP; split; first exact: genmx_id.
by rewrite inE => /mapP[B /far/eqP apart ->].
Qed.

(* Idea: add the words one by one. *)
Lemma pairwise_spread words : all is_word words -> pairwise meet_in_0 words ->
  partial_spread k (code words) /\ #|code words| = size words.
Proof.
elim: words => [_ _|A words IH /= /andP[word /IH{}IH] /andP[far /IH[spreadC count]]].
  have -> : code [::] = set0 by apply/setP => V; rewrite !inE.
  by split; [split=> [|U V]; rewrite ?sub0set ?inE | rewrite cards0].
have -> : code (A :: words) = space A |: code words by apply/setP => V; rewrite !inE.
by rewrite cardsU1 count; have [-> larger] := add_rows spreadC word far.
Qed.

(* Idea: two spaces that meet have a common point. The second of them finds that point marked. *)
Lemma cover_ofP words T : all is_word words -> cover_of o n words = Some T ->
  pairwise meet_in_0 words /\
  forall v, is_point (entries v) -> marked T (entries v) = has (fun A => v <= space A)%MS words.
Proof.
elim: words T => [_ _ [<-] //|A words IH T /= /andP[/is_wordP[valid _] /IH]].
case: cover_of => // T' /(_ T' erefl)[-> T'E]; case: ifP => // /allP new [<-].
have normal : all is_point (points o n A) by apply/allP => x /new/andP[].
split=> [|v point]; last by rewrite marked_mark (pointsE ok) // T'E.
rewrite andbT; apply/allP => B listed; rewrite /meet_in_0 mxrank_eq0; apply: contraT => /(has_point ok)[v].
rewrite sub_capmx => /andP[vA vB] point; move: vA; rewrite -(pointsE ok) // => /new/andP[_].
by rewrite T'E // => /hasPn/(_ B listed); rewrite vB.
Qed.

Lemma is_partial_spreadP way words members : is_partial_spread o k n way words members ->
  partial_spread k (code words) /\ #|code words| = members.
Proof.
case/and4P => _ /eqP<- valid disjoint; apply: pairwise_spread => //; case: way disjoint.
- (* By points. *)
  by case found: cover_of => [T|] // _; have [] := cover_ofP valid found.
- (* By pairs. *)
  by apply: (sub_in_pairwise (P := is_word)) => // A B wordA wordB; rewrite apartE.
Qed.

(** Maximality *)

Definition has_the_points W (H : seq (seq binary)) := forall v, (v <= W)%MS -> is_point (entries v) -> entries v \in H.

(* Idea: let v be a point of W with the last pivot, in column j. The vectors of W that are 0 there form a space of
   at most one dimension less. Its points start before column j, so adding a multiple of v gives points of W. *)
Lemma no_spaceP d H W : no_space o d H -> has_the_points W H -> \rank W < d.
Proof.
elim: d H W => // d IH H W /= /allP searched WH.
have [->|/(has_point ok)[first firstW first_point]] := eqVneq W 0%R; first by rewrite mxrank0.
pose is_of_W v := (v <= W)%MS && is_point (entries v).
have [|v /andP[vW point] latest] := @arg_maxnP _ first is_of_W (fun v => pivot (entries v)); first exact/andP.
have /(is_pointP ok)[j starts] := point; have pivotE := starts_pivot ok starts.
suff /(IH _ _ (searched _ (WH v vW point))) : has_the_points (W :&: zero_at F j)%MS
    (filter (may_precede o (mark H PositiveSet.empty) (entries v)) H).
  move: (mxrank_mul_ker W (delta_mx j 0%R : 'cV_n)) (rank_leq_col (W *m (delta_mx j 0%R : 'cV_n))); rewrite /zero_at.
  by by_dimensions.
move=> w; rewrite sub_capmx zero_atE => /andP[wW wj] w_point; have /(is_pointP ok)[i w_starts] := w_point.
have earlier : i < j.
  have : pivot (entries w) <= pivot (entries v) by apply: latest; apply/andP.
  rewrite pivotE (starts_pivot ok w_starts) leq_eqVlt => /predU1P[/val_inj same|//].
  by rewrite -same w_starts.1 oner_eq0 in wj.
rewrite mem_filter WH // andbT /may_precede pivotE (starts_pivot ok w_starts) nth_entries number_eq0 // earlier wj.
rewrite everyE; apply/allP => _ /mem_behead/(multiplesP ok)[c ->].
rewrite plusE // marked_mark WH ?addmx_sub ?scalemx_sub //.
apply/(is_pointP ok); exists i; split=> [|l before]; rewrite !mxE starts.2 ?mulr0 ?addr0 ?w_starts.1 ?w_starts.2 //.
exact: ltn_trans earlier.
Qed.

Lemma is_maximalP how words : all is_word words -> is_maximal o k n how words -> maximal_spread k (code words).
Proof.
rewrite /is_maximal => valid; case found: cover_of => [T|] //; set holes := filter _ _ => passed.
apply: none_to_add => W rankW far; have [_ TE] := cover_ofP valid found.
have apart A : A \in words -> \rank (W :&: space A) = 0 by move=> listed; apply: far; rewrite inE map_f.
(* A space that can be added has only holes as its points. *)
have among_holes : has_the_points W holes.
  move=> v vW point; rewrite mem_filter all_pointsP // andbT TE //; apply/hasPn => A /apart/eqP.
  rewrite mxrank_eq0; apply: contraL => vA; apply/rowV0Pn; exists v; first by rewrite sub_capmx vW.
  by case/(is_pointP ok): point => j /starts_nonzero.
case: how passed => [searched|i /and3P[/(mem_nth [::]) listed valid_holes]].
- (* The search would have found W. *)
  by have := no_spaceP searched among_holes; rewrite rankW ltnn.
- (* W lies in the span of the holes. So W and word i lie in less than 2k dimensions, and they meet. *)
  move: (nth _ _ _) listed => A listed; have [validA rankA] := is_wordP (allP valid A listed).
  have inside : (W <= space holes)%MS.
    apply/rV_subP => w wW; have [->|/(has_point ok)[v /sub_rVP[c vE] point]] := eqVneq w 0%R; first exact: sub0mx.
    have c0 : c != 0%R.
      by case/(is_pointP ok): point => j /starts_nonzero; rewrite vE scaler_eq0 => /norP[].
    rewrite -(eqmx_scale _ c0) -vE genmxE (big_rem (entries v)) ?among_holes //=; last by rewrite vE scalemx_sub.
    by rewrite (submx_trans _ (addsmxSl _ _)) // genmxE entriesK.
  rewrite (rankE ok) ?all_cat ?validA // space_cat addsmxC.
  move: (mxrankS (addsmxS inside (submx_refl (space A)))) (mxrank_sum_cap W (space A)); rewrite apart // rankW rankA.
  by by_dimensions.
Qed.

(** The largest size *)

Lemma is_largestP excess steps (C : {set 'M[F]_n}) : is_largest o k n excess steps #|C| -> largest_spread k C.
Proof.
rewrite /is_largest; case: ltnP => [narrow some D spreadD|wide]; first exact: leq_trans (at_most_one k0 spreadD _) some.
rewrite -Znat.N_nat_Z (field_sizeE ok.1) => /and3P[accepted /Z.leb_le spare /Z.leb_le many] D spreadD.
apply: leq_trans (derived_bound_holds k0 wide accepted spreadD) _; rewrite /size_formula addnK.
have /andP[/andP[/Z.leb_le nonnegative _] _] := accepted.
have power e : Z.pow (Z.of_nat #|F|) (Z.of_nat e) = Z.of_nat (#|F| ^ e) by clear; lia.
move: many (power_gt1 F k0); rewrite !power (packingE k n (order_gt1 F)).
move: (packing_formula _ _ _) (#|F| ^ k) (#|F| ^ (n %% k)) #|C| spare => bound Q R members.
by clear -nonnegative; nia.
Qed.
End Words.

Theorem code_checker_holds : code_checker_statement.
Proof.
move=> K bits passed o; split; first by have [F [alpha [presented _]]] := field_exists passed; exists F, alpha.
move=> F alpha /(scalars_represent bits passed) ok k n way words members tested C.
have /and4P[k0 _ valid _] := tested; have [spreadC count] := is_partial_spreadP ok k0 tested.
split=> // [how|rows /andP[word /allP far]|excess steps].
- (* Maximality. *)
  exact: is_maximalP.
- (* A word that can be added. *)
  apply: (add_rows ok k0 spreadC word); apply/allP => A listed.
  by rewrite -(apartE ok k0 word (allP valid A listed)) far.
- (* The largest size. *)
  by rewrite -count => /(is_largestP ok k0) largest; split; last exact: largest_is_maximal.
Qed.
