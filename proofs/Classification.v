(* The test of a classification in Certify.v is sound.
   The file defines:
     twisted U    the matrix with each entry raised to the power p
     image e M C  the image of a code under a semilinear map
     rows_of M    a square matrix as lists of numbers
   It proves:
     image_spread                   an invertible map takes a partial spread to one of the same size
     equivalent_trans               two such maps in a row are one
     moved_rowsE                    moved_rows computes the image of a space
     all_wordsP                     all_words lists every k-space
     classification_checker_holds   what the test shows *)
From Coq Require Import BinNat.
From mathcomp Require Import all_ssreflect all_algebra finfield zify.
From PartialSpreads Require Import Arithmetic Certify Spec Subspaces ArithmeticCorrect Rows CertifyCorrect Distance.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Set SsrOldRewriteGoalsOrder.
Set Bullet Behavior "Strict Subproofs".
Import GRing.Theory.
Local Open Scope ring_scope.

(** Semilinear maps *)

Section Maps.
Variables (F : finFieldType) (n p : nat).
Hypothesis charF : p \in [char F].
Implicit Types (M U V : 'M[F]_n) (C D : {set 'M[F]_n}).

Definition twisted e m (A : 'M[F]_(m, n)) : 'M[F]_(m, n) := iter e (map_mx (Frobenius_aut charF)) A.
Definition image e M C : {set 'M[F]_n} := [set moved p e M U | U in C].

Lemma movedE e M U : moved p e M U = <<twisted e U *m M>>%MS.
Proof. by []. Qed.

Lemma twisted_sub e a b (A : 'M_(a, n)) (B : 'M_(b, n)) : (twisted e A <= twisted e B)%MS = (A <= B)%MS.
Proof. by elim: e => //= e <-; rewrite map_submx. Qed.

Lemma twisted_eqmx e a b (A : 'M_(a, n)) (B : 'M_(b, n)) : (A :=: B)%MS -> (twisted e A :=: twisted e B)%MS.
Proof. by move/eqmxP => same; apply/eqmxP; rewrite !twisted_sub. Qed.

Lemma twisted_rank e m (A : 'M_(m, n)) : \rank (twisted e A) = \rank A.
Proof. by elim: e => //= e <-; rewrite mxrank_map. Qed.

Lemma twisted_product e U M : twisted e (U *m M) = twisted e U *m twisted e M.
Proof. by elim: e => //= e ->; rewrite map_mxM. Qed.

Lemma twisted_sum e a b (A : 'M_(a, n)) (B : 'M_(b, n)) : (twisted e (A + B)%MS :=: twisted e A + twisted e B)%MS.
Proof. by elim: e => //= e IH; apply: eqmx_trans (map_addsmx _ _ _); apply/map_eqmx. Qed.

Lemma moved_sum e M a b (A : 'M_(a, n)) (B : 'M_(b, n)) :
  (twisted e (A + B)%MS *m M :=: twisted e A *m M + twisted e B *m M)%MS.
Proof. exact: eqmx_trans (eqmxMr M (twisted_sum e A B)) (addsmxMr _ _ _). Qed.

Lemma moved_rank e M U : M \in unitmx -> \rank (moved p e M U) = \rank U.
Proof. by move=> unit; rewrite movedE genmxE mxrankMfree ?row_free_unit // twisted_rank. Qed.

(* Idea: the dimensions of the two spaces and of their sum are kept. *)
Lemma moved_meet e M U V : M \in unitmx -> \rank (moved p e M U :&: moved p e M V) = \rank (U :&: V).
Proof.
move=> unit; apply/eqP; rewrite -(eqn_add2l (\rank (moved p e M U + moved p e M V))) mxrank_sum_cap !moved_rank //.
rewrite !movedE (adds_eqmx (genmxE _) (genmxE _)) -moved_sum -[\rank (_ *m M)]mxrank_gen -movedE moved_rank //.
by rewrite mxrank_sum_cap.
Qed.

Lemma image_spread k e M C : (0 < k)%N -> M \in unitmx -> partial_spread k C ->
  partial_spread k (image e M C) /\ #|image e M C| = #|C|.
Proof.
move=> k0 unit spreadC; split; first split.
- apply/subsetP => _ /imsetP[U inC ->]; apply/grassmannianP.
  by rewrite moved_rank // (spread_rank spreadC inC); split; first exact: genmx_id.
- move=> _ _ /imsetP[U inU ->] /imsetP[V inV ->] different; rewrite moved_meet //; apply: spreadC.2 => //.
  by apply: contraNneq different => ->.
- apply: card_in_imset => U V inU inV same; apply: contraTeq k0 => /(spreadC.2 U V inU inV).
  by rewrite -(moved_meet e _ _ unit) same (capmx_idPl (submx_refl _)) moved_rank // (spread_rank spreadC inV) => ->.
Qed.

Lemma equivalent_trans C D E : equivalent p C D -> equivalent p D E -> equivalent p C E.
Proof.
move=> [e [M [unit <-]]] [e' [M' [unit' <-]]]; exists (e' + e)%N, (twisted e' M *m M'); split.
  by rewrite unitmx_mul unit' -row_free_unit /row_free twisted_rank mxrank_unit ?eqxx.
rewrite -imset_comp; apply: eq_imset => U /=; rewrite !movedE; apply: eq_genmx.
rewrite mulmxA; apply/eqmxMr/eqmx_sym; apply: eqmx_trans (twisted_eqmx _ (genmxE _)) _.
by rewrite twisted_product /twisted iterD.
Qed.
End Maps.

Lemma with_hintsP (A : eqType) B (test : A -> B -> bool) items hints item :
  with_hints test items hints -> item \in items -> exists h, test item h.
Proof.
elim: items hints => // first items IH [|h hints] //=; case: ifP => // passed /IH later.
by case/predU1P => [->|/later//]; exists h.
Qed.

Section Words.
Variables (K : finite_field) (F : finFieldType) (alpha : F) (o : arithmetic) (k n p : nat).
Hypotheses (ok : represents o (scalar_of K alpha)) (k0 : (0 < k)%N) (charF : p \in [char F]).
Local Notation number := (number o (scalar_of K alpha)).
Local Notation space := (space_of K alpha n).
Local Notation code := (code_of K alpha n).
Local Notation entries := (@entries K F alpha o n).
Local Notation is_word := (is_word o k n).
Local Notation twisted := (twisted charF).
Implicit Types (v : 'rV[F]_n) (M : 'M[F]_n).

(** Maps on lists of numbers *)

Definition rows_of M := [seq entries (row i M) | i <- enum 'I_n].

Lemma is_vector_entries v : is_vector o n (entries v).
Proof. by rewrite /is_vector size_entries eqxx; apply/allP => _ /mapP[j _ ->]; apply: small_number. Qed.

Lemma are_vectors (s : seq 'rV[F]_n) : all (is_vector o n) (map entries s).
Proof. by apply/allP => _ /mapP[v _ ->]; apply: is_vector_entries. Qed.

Lemma is_a_unit A : size A = n -> all (is_vector o n) A -> rank o n A = n -> exists2 M, M \in unitmx & A = rows_of M.
Proof.
move=> size_A valid; rewrite (rankE ok valid); case/(are_entries ok): valid size_A => s ->.
rewrite size_map (spaceE ok) => size_s full; pose M := \matrix_(i < n) s`_i.
have sE : s = [seq row i M | i <- enum 'I_n].
  by rewrite (eq_map (rowK _)) (map_comp (nth 0 s) val) val_enum_ord -[X in iota _ X]size_s -/(mkseq _ _) mkseq_nth.
exists M; last by rewrite sE -map_comp.
rewrite -row_full_unit -col_leq_rank -[X in (X <= _)%N]full mxrankS // span_sub.
by rewrite sE; apply/allP => _ /mapP[i _ ->]; apply: row_sub.
Qed.

Lemma raisedE x : raised o p (number x) = number (x ^+ p).
Proof. by rewrite /raised; elim: (p) => [|e /= ->]; rewrite ?exprS ?numberM ?number1. Qed.

Lemma twisted_entries e v : iter e (map (raised o p)) (entries v) = entries (twisted e v).
Proof. by elim: e => //= e ->; rewrite -map_comp; apply: eq_map => j; rewrite /= raisedE mxE. Qed.

Lemma timesE M v : times o n (rows_of M) (entries v) = entries (v *m M).
Proof.
rewrite /times /rows_of [X in zip X]/Rows.entries zip_map mulmx_sum_row -big_enum /=.
by elim: (enum _) => [|i later /= ->]; rewrite ?big_nil ?(entries0 _ ok) // big_cons scaledE // plusE.
Qed.

Lemma moved_rowsE h M A : square h = rows_of M -> all (is_vector o n) A ->
  all (is_vector o n) (moved_rows o n p h A) /\ space (moved_rows o n p h A) = moved p (frobenius h) M (space A).
Proof.
move=> squareE /(are_entries ok)[s ->]; set e := frobenius h.
have -> : moved_rows o n p h (map entries s) = map entries [seq twisted e v *m M | v <- s].
  by rewrite /moved_rows -!map_comp; apply: eq_map => v; rewrite /= squareE twisted_entries timesE.
split; first exact: are_vectors.
rewrite (movedE charF) -[LHS]genmx_id; apply: eq_genmx; apply: eqmx_trans (spaceE ok _) _.
apply: eqmx_trans (eqmxMr M (twisted_eqmx charF e (eqmx_sym (spaceE ok s)))).
elim: s => [|v s IH] /=.
  have : \rank (twisted e (span_of [::] : 'M_n)) == 0%N by rewrite twisted_rank span_nil mxrank0.
  by rewrite mxrank_eq0 => /eqP->; rewrite mul0mx span_nil.
apply: eqmx_trans (span_cons _ _) _; apply: eqmx_trans (adds_eqmx (eqmx_refl _) IH) _.
by apply/eqmx_sym; apply: eqmx_trans (moved_sum _ _ _ _ _); apply/eqmxMr/twisted_eqmx/span_cons.
Qed.

(** The k-spaces *)

Lemma all_wordsP V : V \in grassmannian F k n -> exists2 A, A \in all_words o k n & space A = V.
Proof.
case/grassmannianP => canonical rankV; have [s [size_s inside rank_s listed]] := has_a_form ok (eq_leq (esym rankV)).
exists (map entries s).
  rewrite mem_filter listed; last by move=> v _; apply: all_pointsP.
  by rewrite /Certify.is_word size_map size_s (rankE ok) are_vectors // (spaceE ok) rank_s eqxx.
rewrite -canonical -[LHS]genmx_id; apply: eq_genmx; apply: eqmx_trans (spaceE ok _) _.
by apply/eqmxP; rewrite -(mxrank_leqif_eq inside) rank_s rankV.
Qed.

Definition addable words := filter (fun A => every (apart o k n A) words) (all_words o k n).

Lemma addableP words V : all is_word words -> V \in grassmannian F k n ->
  (forall U, U \in code words -> \rank (V :&: U) = 0%N) -> exists2 A, A \in addable words & is_word A /\ space A = V.
Proof.
move=> valid /all_wordsP[A listed <-] far; have wordA : is_word A by move: listed; rewrite mem_filter => /andP[].
exists A => //; rewrite mem_filter listed andbT everyE; apply/allP => B inB.
by rewrite (apartE ok k0 wordA (allP valid B inB)) /meet_in_0 far // inE map_f.
Qed.

Lemma maximalE words : all is_word words -> partial_spread k (code words) ->
  maximal_spread k (code words) <-> nilp (addable words).
Proof.
move=> valid spreadC; split=> [maximal|/nilP none].
- (* A word in the list could be added. *)
  case found: (addable words) => [|A others] //; move: (mem_head A others); rewrite -found !mem_filter everyE.
  case/and3P => /allP far wordA _; have [|new larger] := add_rows ok k0 spreadC wordA.
    by apply/allP => B inB; rewrite -(apartE ok k0 wordA (allP valid B inB)) far.
  by rewrite -(maximal _ larger (subsetUr _ _)) setU11 in new.
- (* A space that could be added would be in the list. *)
  apply: none_to_add => W rankW far; have [| |A] := @addableP words <<W>>%MS valid; last by rewrite none.
    by apply/grassmannianP; rewrite genmx_id genmxE.
  by move=> U inU; rewrite (cap_eqmx (genmxE W) (eqmx_refl U)) far.
Qed.

(** One more word *)

(* The sum of two k-spaces has dimension k only if they are the same. *)
Lemma same_space A B : \rank (space A) = k -> \rank (space B) = k -> \rank (space A + space B) = k -> space A = space B.
Proof.
move=> rankA rankB rank_sum; have canonical rows : <<space rows>>%MS = space rows by apply: genmx_id.
have /genmxP sumA : (space A == space A + space B)%MS by rewrite -(mxrank_leqif_eq (addsmxSl _ _)).2 rank_sum rankA.
have /genmxP sumB : (space B == space A + space B)%MS by rewrite -(mxrank_leqif_eq (addsmxSr _ _)).2 rank_sum rankB.
by rewrite -(canonical A) sumA -sumB canonical.
Qed.

Lemma carriesP codes words h : let other := nth [::] codes (target h) in
  all is_word words -> all is_word other -> partial_spread k (code words) -> #|code words| = size words ->
  carries o k n p codes words h -> equivalent p (code words) (code other).
Proof.
move=> other valid valid_other spreadC count /and5P[/eqP size_M rows_M /eqP full /eqP same_size /allP found].
have [M unit squareE] := is_a_unit size_M rows_M full; exists (frobenius h), M; split=> //.
apply/eqP; rewrite eqEcard (image_spread charF _ k0 unit spreadC).2 count -same_size; apply/andP; split; last first.
  by rewrite cardsE (leq_trans (card_size _)) ?size_map.
apply/subsetP => _ /imsetP[U + ->]; rewrite !inE => /mapP[A inA ->].
have [validA rankA] := is_wordP ok (allP valid A inA); have [valid_image imageE] := moved_rowsE squareE validA.
move: (found A inA); rewrite /some everyE all_predC negbK => /hasP[B inB]; apply: contraLR => missing.
have [validB rankB] := is_wordP ok (allP valid_other B inB).
have rank_image : \rank (space (moved_rows o n p h A)) = k by rewrite imageE moved_rank.
rewrite (rankE ok) ?all_cat ?valid_image // space_cat; apply: contra missing => /eqP rank_sum.
by apply/mapP; exists B => //; rewrite -imageE; apply: same_space rank_image rankB rank_sum.
Qed.

(** The induction *)

Variables (bound : option nat) (listed : seq (bool * seq (seq (seq N)))) (hints : seq (seq hint)).
Hypothesis passed : classifies o k n p bound listed hints.
Local Notation with_the_empty := ((false, [::]) :: listed).

Lemma entryP maximal words : (maximal, words) \in with_the_empty ->
  [/\ all is_word words, partial_spread k (code words) /\ #|code words| = size words, maximal = nilp (addable words)
    & within bound (size words).+1 -> forall A, A \in addable words ->
      exists h, carries o k n p (map snd listed) (A :: words) h].
Proof.
case/(with_hintsP passed) => its_hints /and3P[tested /eqP flag carried]; split=> //.
- by case/and4P: tested.
- exact: is_partial_spreadP tested.
- by move=> small A; move: carried; rewrite /= small; apply: with_hintsP.
Qed.

(* Idea: take a word U away, and carry the rest to a listed code. The image of U can be added to that code, so a hint
   carries the two together to a listed code again. *)
Lemma is_listed m (D : {set 'M[F]_n}) : partial_spread k D -> #|D| = m -> within bound m ->
  exists maximal words, [/\ (maximal, words) \in with_the_empty, size words = m & equivalent p D (code words)].
Proof.
elim: m D => [|m IH] D spreadD count small.
  exists false, [::]; split; rewrite ?mem_head //; exists 0%N, 1%:M; split; first exact: unitmx1.
  by rewrite (cards0_eq count) imset0; apply/setP => V; rewrite !inE.
have /card_gt0P[U inD] : (0 < #|D|)%N by rewrite count.
have [| | |maximal [words [entry size_words [e [M [unit restE]]]]]] := IH (D :\ U).
  by split=> [|X Y /setD1P[_ ?] /setD1P[_ ?]]; [apply: subset_trans (subD1set _ _) spreadD.1 | apply: spreadD.2].
  by move: count; rewrite (cardsD1 U) inD => -[].
  by case: (bound) small => //= most /ltnW.
have [valid _ _] := entryP entry; rewrite size_words => /(_ small) carried.
have [spread_image count_image] := image_spread charF e k0 unit spreadD.
have [| |A inA [wordA spaceA]] := @addableP words (moved p e M U) valid.
  by apply: (subsetP spread_image.1); apply: imset_f.
  rewrite -restE => _ /imsetP[X /setD1P[other inX] ->]; rewrite moved_meet //.
  by apply: spreadD.2; rewrite // eq_sym.
have imageE : image p e M D = code (A :: words).
  by rewrite /image -(setD1K inD) imsetU1 restE -spaceA; apply/setP => V; rewrite !inE.
have [h carries_it] := carried A inA; set other := nth [::] (map snd listed) (target h).
have size_other : size other = m.+1 by case/and5P: carries_it => _ _ _ /eqP->; rewrite /= size_words.
have /mapP[[flag others] in_list /= othersE] : other \in map snd listed.
  by apply: mem_nth; rewrite ltnNge; apply/negP => /(nth_default [::]) empty; rewrite /other empty in size_other.
have entry' : (flag, other) \in with_the_empty by rewrite inE othersE in_list orbT.
exists flag, other; split=> //; apply: (equivalent_trans charF (D := code (A :: words))); first by exists e, M.
have [valid_other _ _ _] := entryP entry'.
by apply: carriesP; rewrite -?imageE ?count_image ?count //= ?wordA ?size_words.
Qed.
End Words.

Theorem classification_checker_holds : classification_checker_statement.
Proof.
move=> K bits is_a_field F alpha presented k n bound listed hints passed.
have ok := scalars_represent bits is_a_field presented.
have charF : characteristic K \in [char F] by apply: card_finCharP presented.1 _; case/andP: is_a_field.
have k0 : (0 < k)%N by case/(with_hintsP passed): (mem_head (false, [::]) listed) => ? /and3P[/and4P[]].
split=> [maximal words entry|D spreadD some small].
- (* The listed codes. *)
  have [|valid [spreadC count] -> _] := entryP ok k0 passed (maximal := maximal) (words := words).
    by rewrite inE entry orbT.
  by split=> //; apply: maximalE.
- (* Any partial spread. *)
  have [maximal [words [/predU1P[[_ ->]|entry] count same]]] := is_listed ok k0 charF passed spreadD erefl small.
    by rewrite -count in some.
  by exists maximal, words.
Qed.
