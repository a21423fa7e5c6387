(* The arithmetic of Arithmetic.v is that of the field.
   The file defines:
     small o a             the number a is below q
     computes o name       the operations o are those of F, when `name` reads numbers as its elements
     represents o name     moreover, the numbers below q name every element once
     number x              the number below q that names x
   It proves:
     field_exists          there is a field as the test defines_a_field promises
     scalars_represent     in every such field, scalar_of is a representation
     unary_names           so Program.v computes in that field too *)
From Coq Require Import BinNat Nnat.
From mathcomp Require Import all_ssreflect all_algebra falgebra fieldext finfield zify.
From PartialSpreads Require Import Program Arithmetic Certify Spec.
From PartialSpreads Require Import Companion Counting ReedSolomon Hypotheses ProgramCorrect BenOr Tie.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Set SsrOldRewriteGoalsOrder.
Set Bullet Behavior "Strict Subproofs".
Import GRing.Theory.
Local Open Scope ring_scope.

Definition small (o : arithmetic) (a : binary) : bool := N.ltb a (field_size o).

Record computes (F : finFieldType) (o : arithmetic) (name : binary -> F) : Prop := Computes {
  name_zero : name N0 = 0;
  name_one : name N.one = 1;
  name_minus_one : name (minus_one o) = -1;
  name_sum : forall a b, name (sum o a b) = name a + name b;
  name_product : forall a b, name (product o a b) = name a * name b;
  small_minus_one : small o (minus_one o);
  small_sum : forall a b, small o (sum o a b);
  small_product : forall a b, small o (product o a b);
  field_sizeE : N.to_nat (field_size o) = #|F| }.

Definition represents (F : finFieldType) (o : arithmetic) (name : binary -> F) : Prop :=
  computes o name /\ forall a b, small o a -> small o b -> name a = name b -> a = b.

(** From elements back to numbers *)

Lemma scalarsE o : scalars o = mkseq N.of_nat (N.to_nat (field_size o)).
Proof.
rewrite /scalars /mkseq -[N0]/(N.of_nat 0); elim: (N.to_nat _) 0%N => //= m IH i.
by rewrite -IH Nat2N.inj_succ.
Qed.

Lemma mem_scalars o a : (a \in scalars o) = small o a.
Proof.
rewrite scalarsE -{1}(N2Nat.id a) mem_map ?mem_iota /small; last exact: Nat2N.inj.
by case: N.ltb_spec; lia.
Qed.

Section Numbers.
Variables (F : finFieldType) (o : arithmetic) (name : binary -> F).
Hypothesis ok : represents o name.

(* The q names are different, so they are all the elements. *)
Lemma all_named x : x \in map name (scalars o).
Proof.
have distinct : uniq (map name (scalars o)).
  rewrite map_inj_in_uniq; first by rewrite scalarsE mkseq_uniq //; apply: Nat2N.inj.
  by move=> a b; rewrite !mem_scalars; apply: ok.2.
have [||_ ->] := @uniq_min_size _ _ (enum F) distinct; rewrite ?mem_enum //.
  by move=> y _; rewrite mem_enum.
by rewrite -cardE size_map scalarsE size_mkseq (field_sizeE ok.1).
Qed.

Definition number (x : F) : binary := nth N0 (scalars o) (index x (map name (scalars o))).

Let place x : (index x (map name (scalars o)) < size (scalars o))%N.
Proof. by rewrite -(size_map name) index_mem all_named. Qed.

Lemma small_number x : small o (number x).
Proof. by rewrite -mem_scalars mem_nth. Qed.

Lemma numberK : cancel number name.
Proof. by move=> x; rewrite -(nth_map N0 0) // nth_index ?all_named. Qed.

Lemma nameK a : small o a -> number (name a) = a.
Proof. by move=> below; apply: ok.2; rewrite ?small_number ?numberK. Qed.

Lemma small_0_and_1 : small o N0 /\ small o N.one.
Proof. by have := order_gt1 F; rewrite -(field_sizeE ok.1) /small /N.one; split; apply/N.ltb_lt; lia. Qed.

Lemma number0 : number 0 = N0.
Proof. by rewrite -(name_zero ok.1) nameK // small_0_and_1.1. Qed.

Lemma number1 : number 1 = N.one.
Proof. by rewrite -(name_one ok.1) nameK // small_0_and_1.2. Qed.

Lemma numberN1 : number (-1) = minus_one o.
Proof. by rewrite -(name_minus_one ok.1) nameK // (small_minus_one ok.1). Qed.

Lemma numberD x y : sum o (number x) (number y) = number (x + y).
Proof. by rewrite -[LHS]nameK ?(small_sum ok.1) // (name_sum ok.1) !numberK. Qed.

Lemma numberM x y : product o (number x) (number y) = number (x * y).
Proof. by rewrite -[LHS]nameK ?(small_product ok.1) // (name_product ok.1) !numberK. Qed.

Lemma number_eq0 x : (number x == N0) = (x == 0).
Proof. by rewrite -number0 (can_eq numberK). Qed.

Lemma unary_names : names (unary o) (fun a => name (N.of_nat a)).
Proof.
have [[zero one minus sums products _ _ _ _] _] := ok.
split=> //= [a b|a b|a|x]; rewrite ?N2Nat.id ?sums ?products ?minus ?mulN1r //.
exists (N.to_nat (number x)); last by rewrite N2Nat.id numberK.
by have /N.ltb_lt := small_number x; lia.
Qed.

(* If the operations represent one field, they represent every field that they compute in.
   Idea: the difference of two numbers has an inverse among the numbers. So it names 0 in no field. *)
Lemma represents_any (F' : finFieldType) (name' : binary -> F') : computes o name' -> represents o name'.
Proof.
move=> ok'; split=> // a b small_a small_b same; apply: ok.2 => //; apply/eqP; rewrite -subr_eq0.
pose difference := sum o a (product o (minus_one o) b); apply: contraT => differ.
have : product o difference (number (name a - name b)^-1) = N.one.
  rewrite -[LHS]nameK ?(small_product ok.1) // (name_product ok.1) numberK (name_sum ok.1) (name_product ok.1).
  by rewrite (name_minus_one ok.1) mulN1r divff ?number1.
move/(congr1 name'); rewrite (name_product ok') (name_sum ok') (name_product ok') (name_minus_one ok') mulN1r.
by rewrite same subrr mul0r (name_one ok') => /esym/eqP; rewrite oner_eq0.
Qed.
End Numbers.

(** Tables change nothing *)

Lemma look_upP A bits (f : positive -> A) a value : look_up (table_of bits f) a = Some value -> value = f a.
Proof. by elim: bits f a => [|bits IH] f [a|a|] //=; [move/IH | move/IH | case]. Qed.

Lemma rememberedE A bits (f : binary -> A) a : remembered bits f a = f a.
Proof. by case: a => //= a; case found: look_up => //; apply: look_upP found. Qed.

(** Arithmetic on digits *)

Lemma to_nat_divmod (p : nat) a : (0 < p)%N ->
  N.to_nat (N.div a (N.of_nat p)) = (N.to_nat a %/ p)%N /\ N.to_nat (N.modulo a (N.of_nat p)) = (N.to_nat a %% p)%N.
Proof.
move=> p0; have nonzero : N.of_nat p <> N0 by lia.
move: (N.div_mod a _ nonzero) (N.mod_lt a _ nonzero); move: (N.div _ _) (N.modulo _ _) => rest digit aE below.
have -> : N.to_nat a = (N.to_nat rest * p + N.to_nat digit)%N by lia.
by rewrite divnMDl // modnMDl divn_small ?modn_small ?addn0 //; lia.
Qed.

Section Digits.
Variables (K : finite_field) (F : finFieldType) (alpha : F).
Local Notation p := (characteristic K).
Local Notation e := (degree K).
Local Notation base := (N.of_nat p).
Local Notation scalar := (scalar_of K alpha).
Local Notation "a %:F" := ((N.to_nat a)%:R : F) (at level 2).
Hypotheses (passed : defines_a_field K) (presented : is_the_field K alpha).

Let prime_p : prime p. Proof. by case/andP: passed. Qed.
Let p0 := prime_gt0 prime_p.
Let e0 : (0 < e)%N. Proof. by case/and3P: passed. Qed.
Let char_p : p \in [char F]. Proof. exact: card_finCharP presented.1 prime_p. Qed.

(* The element with these coordinates. A list of coordinates is `reduced` if it has e entries, all below p. *)
Definition at_alpha (w : seq binary) : F := foldr (fun digit rest => digit%:F + alpha * rest) 0 w.
Definition reduced (m : nat) (w : seq binary) := (size w == m) && all (fun digit => N.to_nat digit < p)%N w.

Lemma digits_step m a : digits_of base m.+1 a = N.modulo a base :: digits_of base m (N.div a base).
Proof. by rewrite /= /N.modulo /N.div; case: N.div_eucl. Qed.

Lemma size_digits m a : size (digits_of base m a) = m.
Proof. by elim: m a => // m IH a; rewrite digits_step /= IH. Qed.

Lemma scalarE a : scalar a = at_alpha (digits_of base e a).
Proof.
rewrite /scalar_of; elim: e a => [|m IH] a; first by rewrite big_ord0.
have [restE digitE] := to_nat_divmod a p0.
rewrite digits_step big_ord_recl /= -IH restE digitE divn1 mulr1 mulr_sumr; congr (_ + _).
by apply: eq_bigr => i _; rewrite expnS divnMA exprS mulrCA.
Qed.

(* A reduced list is the list of the digits of its number, which is below p^m. *)
Lemma number_ofK m w : reduced m w ->
  digits_of base m (number_of base w) = w /\ (N.to_nat (number_of base w) < p ^ m)%N.
Proof.
case/andP => /eqP<-; elim: w => // digit w IH /andP[below /IH[wE bounded]].
rewrite digits_step [number_of _ (_ :: _)]/= [size _]/= expnS; move: (number_of _ w) wE bounded => rest wE bounded.
have lt : N.lt digit base by lia.
rewrite -(N.mod_unique _ base rest digit lt) -?(N.div_unique _ base rest digit lt) ?wE; try exact: N.add_comm.
by split=> //; move: (p ^ _)%N bounded => power; nia.
Qed.

Lemma combineP c u v m : size u = m -> size v = m ->
  reduced m (combine base c u v) /\ at_alpha (combine base c u v) = c%:F * at_alpha u + at_alpha v.
Proof.
elim: m u v => [|m IH] [|a u] [|b v] //=; first by rewrite mulr0 addr0.
move=> [/IH] /[swap] [[]] /[swap] /[apply] -[short ->]; rewrite /reduced /= eqSS (to_nat_divmod _ p0).2 ltn_mod p0.
split=> //; rewrite (GRing.natr_mod_char char_p) N2Nat.inj_add N2Nat.inj_mul natrD natrM.
by rewrite !mulrDr addrACA mulrCA.
Qed.

Lemma at_alpha_rcons w digit : at_alpha (rcons w digit) = at_alpha w + digit%:F * alpha ^+ size w.
Proof.
elim: w => [|a w /= ->] /=; first by rewrite mulr0 addr0 add0r mulr1.
by rewrite mulrDr addrA exprS mulrCA.
Qed.

Lemma predecessor : (N.pred base)%:F = -1.
Proof.
have -> : N.to_nat (N.pred base) = (p - 1)%N by lia.
by rewrite natrB // (charf0 char_p) sub0r.
Qed.

Local Notation top := [seq N.mul (N.pred base) (N.of_nat c) | c <- take e (modulus K)].

(* As the modulus is monic and vanishes at alpha, alpha^e is minus the sum of its lower terms. *)
Lemma topP : size top = e /\ at_alpha top = alpha ^+ e.
Proof.
case/and5P: passed presented.2 => _ _ /eqP size_f /eqP monic _; rewrite size_map size_takel ?size_f //.
rewrite big_ord_recr /= nth_last monic mul1r addrC => /eqP; rewrite addr_eq0 => /eqP->; split=> //.
have : (e <= size (modulus K))%N by rewrite size_f.
elim: e (modulus K) => [|m IH] [|c f] //=; rewrite ?big_ord0 ?oppr0 // => /IH->.
rewrite big_ord_recl N2Nat.inj_mul natrM predecessor Nat2N.id mulN1r mulr1 opprD mulrN mulr_sumr; congr (_ - _).
by apply: eq_bigr => i _; rewrite exprS mulrCA.
Qed.

Lemma times_alphaP w : size w = e ->
  reduced e (times_alpha base top w) /\ at_alpha (times_alpha base top w) = alpha * at_alpha w.
Proof.
move=> size_w; have [|short ->] := @combineP (last N0 w) _ (belast N0 w) _ topP.1; first by rewrite size_belast.
by split=> //; rewrite topP.2 -size_w -(size_belast N0) addrC -at_alpha_rcons -lastI /= add0r.
Qed.

Lemma zerosP m : reduced m (nseq m N0) /\ at_alpha (nseq m N0) = 0.
Proof.
split; first by rewrite /reduced size_nseq eqxx all_nseq p0 orbT.
by elim: m => //= m ->; rewrite mulr0 addr0.
Qed.

(* Horner's rule gives the product. *)
Lemma hornerP u v : size v = e ->
  let w := foldr (fun c w => combine base c v (times_alpha base top w)) (nseq e N0) u in
  reduced e w /\ at_alpha w = at_alpha u * at_alpha v.
Proof.
move=> size_v; elim: u => [|c u] /=; first by rewrite mul0r; apply: zerosP.
case=> /andP[/eqP/times_alphaP[/andP[/eqP size_w _] shifted] _] wE.
by have [short ->] := combineP c size_v size_w; rewrite shifted wE mulrDl mulrA.
Qed.

Lemma scalars_compute bits : computes (arithmetic_of K bits) scalar.
Proof.
have smallE a : small (arithmetic_of K bits) a = (N.to_nat a < p ^ e)%N by rewrite /small /=; case: N.ltb_spec; lia.
have digit a : (N.to_nat a < p)%N -> scalar a = a%:F.
  move=> below; rewrite /scalar_of -(prednK e0) big_ord_recl divn1 modn_small // mulr1 big1 ?addr0 // => i _.
  by rewrite expnS divnMA (divn_small below) div0n mod0n mul0r.
have sums a b := combineP N.one (size_digits e a) (size_digits e b).
have products a b := hornerP (digits_of base e a) (size_digits e b).
split=> [|||a b|a b||a b|a b|]; rewrite ?smallE /= ?rememberedE.
- by rewrite digit.
- by rewrite digit ?prime_gt1.
- by rewrite digit ?predecessor //; lia.
- by rewrite !scalarE (number_ofK (sums a b).1).1 (sums a b).2 mul1r.
- by rewrite !scalarE (number_ofK (products a b).1).1 (products a b).2.
- by apply: leq_trans (leq_pexp2l p0 e0); rewrite expn1; lia.
- exact: (number_ofK (sums a b).1).2.
- exact: (number_ofK (products a b).1).2.
- by rewrite presented.1; lia.
Qed.
End Digits.

(** The field *)

(* Numbers below p^e that have the same e digits are equal. *)
Lemma same_digits p e a b : (a < p ^ e -> b < p ^ e ->
  (forall i, i < e -> a %/ p ^ i %% p = b %/ p ^ i %% p) -> a = b)%N.
Proof.
elim: e a b => [[|a] [|b] //|e IH a b]; case: (posnP p) => [->|p0]; first by rewrite exp0n.
rewrite expnSr -!ltn_divLR // => a_small b_small same.
have := same 0%N isT; rewrite !divn1 => last; rewrite (divn_eq a p) last (IH _ _ a_small b_small) -?divn_eq // => i lt.
by rewrite -!divnMA -expnS same.
Qed.

(* There is a field with a root of the modulus, in which different numbers stand for different elements.
   Idea: adjoin a root to the prime field. Its first e powers are independent. *)
Lemma field_exists K : defines_a_field K -> exists (F : finFieldType) (alpha : F),
  is_the_field K alpha /\ forall bits, represents (arithmetic_of K bits) (scalar_of K alpha).
Proof.
move=> passed; have /andP[prime_p irreducible] := passed; set p := characteristic K in prime_p irreducible.
have [F0 [name [order ok]]] := prime_field prime_p; have pP := is_irreducibleP ok (esym order) irreducible.
have [L [lambda is_root]] := root_exists pP; have [_ dimL vanishes] := is_root.
have nameE a : name a = a%:R.
  have reducedE b : name (b %% p)%N = name b by have := nameD ok b 0; rewrite /= addn0 (name0 ok) addr0.
  by elim: a => [|a IH]; rewrite ?(name0 ok) // -reducedE -addn1 (nameD ok) IH (name1 ok) natrD.
have presented : is_the_field K (lambda : FinFieldExtType L).
  split; first by rewrite extension_order order dimL.
  rewrite -[RHS](eqP vanishes) (@horner_coef_wide _ (size (modulus K))); last first.
    by rewrite size_map_poly (leq_trans (size_Poly _)) ?size_map.
  by apply: eq_bigr => i _; rewrite coef_map /= (coef_polynomial ok) nameE scaler_nat.
exists (FinFieldExtType L), lambda; split=> // bits; split=> [|a b]; first exact: scalars_compute.
pose coordinates c : 'rV[F0]_(degree K) := \row_i (N.to_nat c %/ p ^ i %% p)%:R.
have scalarE c : scalar_of K (lambda : FinFieldExtType L) c = phi_inv (powers (degree K) lambda) (coordinates c).
  by apply: eq_bigr => i _; rewrite mxE powersE scaler_nat mulr_natl.
move=> /N.ltb_lt/= a_small /N.ltb_lt/= b_small; rewrite !scalarE.
move/(can_inj (phi_invK (powers_free is_root (leqnn _))))/rowP => same.
apply/N2Nat.inj/(@same_digits p (degree K)) => [||i lt];
  [by move: a_small; rewrite /p; clear; lia | by move: b_small; rewrite /p; clear; lia |].
(* Two digits that are equal in the prime field are congruent modulo p. *)
have char_p : p \in [char F0] by apply: (card_finCharP (n := 1)).
have := same (Ordinal lt); rewrite !mxE /= !(GRing.natr_mod_char char_p); move: (_ %/ _)%N (_ %/ _)%N => x y.
wlog le : x y / (x <= y)%N => [either|xy]; first by case/orP: (leq_total x y) => /either // + /esym => /[apply].
by apply/eqP; rewrite eqn_mod_dvd // (dvdn_charf char_p) natrB // xy subrr.
Qed.

Lemma scalars_represent K bits (F : finFieldType) (alpha : F) :
  defines_a_field K -> is_the_field K alpha -> represents (arithmetic_of K bits) (scalar_of K alpha).
Proof.
move=> passed presented; have [L [lambda [_ /(_ bits) ok]]] := field_exists passed.
exact: (represents_any ok (scalars_compute passed presented bits)).
Qed.
