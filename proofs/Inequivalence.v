(* The test in Certify.v that codes are not equivalent is sound.
   The file defines:
     respected neighbours   equivalent codes have equivalent neighbours
     sound related          equivalent codes of the list are related
   It proves:
     equivalent_sym                the inverse of a semilinear bijection is one
     larger_respected              adding a word is respected, and by smaller_respected so is removing one
     refined_sound                 a round keeps equivalent codes related
     inequivalence_checker_holds   what the test shows *)
From Coq Require Import BinNat.
From mathcomp Require Import all_ssreflect all_algebra finfield.
From PartialSpreads Require Import Arithmetic Certify Spec Subspaces ArithmeticCorrect Rows CertifyCorrect Classification.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Set SsrOldRewriteGoalsOrder.
Set Bullet Behavior "Strict Subproofs".
Import GRing.Theory.
Local Open Scope ring_scope.

Lemma all2_targets (A : eqType) (test : A -> hint -> bool) items hints : all2 test items hints ->
  (forall a, a \in map target hints -> exists X h, [/\ X \in items, test X h & target h = a]) /\
  (forall X, X \in items -> exists h, test X h /\ target h \in map target hints).
Proof.
elim: items hints => [|Y items IH] [|h hints] //= /andP[passed /IH[from_hints from_items]]; split.
- move=> a /predU1P[->|/from_hints[X [h' [listed ? ?]]]]; first by exists Y, h; rewrite mem_head.
  by exists X, h'; rewrite inE listed orbT.
- move=> X /predU1P[->|/from_items[h' [? listed]]]; first by exists h; rewrite mem_head.
  by exists h'; rewrite inE listed orbT.
Qed.

Section Codes.
Variables (K : finite_field) (F : finFieldType) (alpha : F) (o : arithmetic) (k n p d : nat).
Hypotheses (ok : represents o (scalar_of K alpha)) (charF : p \in [char F]) (cardF : #|F| = (p ^ d)%N).
Local Notation space := (space_of K alpha n).
Local Notation code := (code_of K alpha n).
Local Notation is_word := (is_word o k n).
Local Notation is_valid words := (is_partial_spread o k n ByPairs words (size words)).

(** The inverse *)

Lemma twisted_period e (U : 'M[F]_n) : twisted charF (d * e) U = U.
Proof.
have powers m (V : 'M[F]_n) i j : twisted charF m V i j = V i j ^+ (p ^ m).
  by elim: m => [|m IH] //=; rewrite mxE IH Frobenius_autE -exprM expnSr.
apply/matrixP => i j; rewrite powers expnM -cardF.
by elim: e => // e IH; rewrite expnS exprM expf_card.
Qed.

Lemma equivalent_sym words D : equivalent p (code words) D -> equivalent p D (code words).
Proof.
move=> [e [M [unit <-]]]; pose back := (d.-1 * e)%N.
have d0 : (0 < d)%N by case: (d) cardF (finRing_gt1 F) => // ->.
have unit' : twisted charF back M \in unitmx by rewrite -row_free_unit /row_free twisted_rank mxrank_unit ?eqxx.
exists back, (invmx (twisted charF back M)); split; first by rewrite unitmx_inv.
rewrite -imset_comp -[RHS]imset_id; apply: eq_in_imset => U /=; rewrite inE => /mapP[A _ ->].
rewrite !(movedE charF) -[RHS]genmx_id; apply: eq_genmx.
apply: eqmx_trans (eqmxMr _ (twisted_eqmx _ _ (genmxE _))) _.
by rewrite twisted_product mulmxK // /twisted -iterD -mulSnr prednK // -/(twisted _ _ _) twisted_period.
Qed.

(** Neighbours *)

Definition respected (neighbours : seq (seq (seq N)) -> seq (seq (seq (seq N)))) := forall words others,
  is_valid words -> is_valid others -> equivalent p (code words) (code others) ->
  forall X, X \in neighbours words -> exists2 Y, Y \in neighbours others & equivalent p (code X) (code Y).

Lemma code_cons A words : code (A :: words) = space A |: code words.
Proof. by apply/setP => V; rewrite !inE. Qed.

(* Idea: the image of a word that can be added to the first code can be added to the second. *)
Lemma larger_respected : respected (larger o k n (all_words o k n)).
Proof.
move=> words others /and4P[k0 _ valid _] /and4P[_ _ valid' _] [e [M [unit same]]] X /mapP[A + ->].
rewrite !mem_filter everyE => /and3P[/allP far wordA _].
have [||B inB [_ spaceB]] := @addableP _ _ _ _ _ _ ok k0 others (moved p e M (space A)) valid'.
    by apply/grassmannianP; rewrite moved_rank // (is_wordP ok wordA).2; split; first exact: genmx_id.
  rewrite -same => _ /imsetP[U + ->]; rewrite inE moved_meet // => /mapP[B inB ->].
  by apply/eqP; rewrite -/(meet_in_0 _ _ _ _ _) -(apartE ok k0 wordA (allP valid B inB)) far.
exists (B :: others); first exact: map_f inB.
by exists e, M; rewrite !code_cons imsetU1 same spaceB.
Qed.

Lemma code_without A words : (0 < k)%N -> all is_word words -> A \in words ->
  code (filter (apart o k n A) words) = [set U in code words | \rank (space A :&: U) == 0%N].
Proof.
move=> k0 /allP valid inA; apply/setP => U; rewrite !inE; apply/mapP/andP => [[B]|[/mapP[B inB ->] far]].
  by rewrite mem_filter => /andP[+ inB] ->; rewrite (apartE ok k0 (valid A inA) (valid B inB)) map_f.
by exists B; rewrite // mem_filter inB (apartE ok k0 (valid A inA) (valid B inB)) andbT.
Qed.

(* Idea: remove the image of the word from the second code. *)
Lemma smaller_respected : respected (smaller o k n).
Proof.
move=> words others /and4P[k0 _ valid _] /and4P[_ _ valid' _] [e [M [unit same]]] X /mapP[A inA ->].
have : moved p e M (space A) \in code others by rewrite -same imset_f // inE map_f.
rewrite inE => /mapP[B inB spaceB]; exists (filter (apart o k n B) others); first exact: map_f inB.
exists e, M; split=> //; rewrite !code_without // -same -spaceB; apply/setP => V; rewrite [RHS]inE.
apply/imsetP/andP => [[U /setIdP[inU far] ->]|[/imsetP[U inU ->]]]; rewrite moved_meet //; first by rewrite imset_f.
by move=> far; exists U => //; apply/setIdP.
Qed.

(** The rounds *)

Variable codes : seq (seq (seq (seq N))).
Hypothesis all_valid : all (fun words => is_valid words) codes.
Local Notation C i := (code (nth [::] codes i)).

Definition sound (related : rel nat) :=
  forall i j, (i < size codes)%N -> (j < size codes)%N -> equivalent p (C i) (C j) -> related i j.

Lemma linked_equivalent X h : is_valid X -> (target h < size codes)%N -> carries o k n p codes X h ->
  equivalent p (code X) (C (target h)).
Proof.
move=> validX /(all_nthP [::] all_valid)/and4P[k0 _ words _]; have [spreadX count] := is_partial_spreadP ok k0 validX.
by apply: (carriesP ok k0 charF) => //; case/and4P: validX.
Qed.

Lemma targetsE hints i : nth [::] (targets hints) i =i map target (nth [::] hints i).
Proof. by elim: hints i => [|its hints IH] [|i] //= a; rewrite mem_undup. Qed.

(* Idea: go from the target back to its neighbour, across to a neighbour of the other code, and on to that one's target. *)
Lemma matched_sound neighbours hints related : respected neighbours -> are_linked o k n p neighbours codes hints ->
  sound related -> sound (matched related (targets hints)).
Proof.
move=> respects /allP linked is_sound i j small_i small_j same; rewrite /matched everyE; apply/allP => a.
have links l : (l < size codes)%N -> l \in iota 0 (size codes) by rewrite mem_iota.
have [from_hints _] := all2_targets (linked i (links i small_i)).
have [_ from_items] := all2_targets (linked j (links j small_j)).
rewrite targetsE => /from_hints[X [h [inX /and3P[validX small_a carriesX] <-]]].
have valid := all_nthP [::] all_valid.
have [Y /from_items[h' [/and3P[validY small_b carriesY] listed]] XY] :=
  respects _ _ (valid i small_i) (valid j small_j) same X inX.
rewrite /some everyE all_predC negbK; apply/hasP; exists (target h'); first by rewrite targetsE.
apply: is_sound => //; apply: (equivalent_trans charF (equivalent_sym (linked_equivalent validX small_a carriesX))).
exact: (equivalent_trans charF XY (linked_equivalent validY small_b carriesY)).
Qed.

Lemma refined_sound up down related :
  are_linked o k n p (larger o k n (all_words o k n)) codes up -> are_linked o k n p (smaller o k n) codes down ->
  sound related -> sound (refined (size codes) (targets up) (targets down) related).
Proof.
move=> linked_up linked_down is_sound i j small_i small_j same; have back := equivalent_sym same.
have upwards := matched_sound larger_respected linked_up is_sound.
have downwards := matched_sound smaller_respected linked_down is_sound.
by rewrite /refined !nth_mkseq // is_sound // !upwards // !downwards.
Qed.
End Codes.

Theorem inequivalence_checker_holds : inequivalence_checker_statement.
Proof.
move=> K bits is_a_field F alpha presented k n codes up down rounds /and4P[valid linked_up linked_down /allP apart] C i j.
have ok := scalars_represent bits is_a_field presented.
have charF : characteristic K \in [char F] by apply: card_finCharP presented.1 _; case/andP: is_a_field.
move: apart; set related := iter _ _ _ => apart small_i small_j same.
have is_sound : sound K alpha n (characteristic K) codes related.
  by rewrite /related; elim: (rounds) => // r; apply: (refined_sound ok charF presented.1 valid linked_up linked_down).
have [in_i in_j] : i \in iota 0 (size codes) /\ j \in iota 0 (size codes) by rewrite !mem_iota.
by apply/eqP; apply: implyP (allP (apart i in_i) j in_j) (is_sound i j small_i small_j same).
Qed.
