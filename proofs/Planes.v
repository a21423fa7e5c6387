(* The largest partial 3-spread of F_2^8 has 34 words.
   The file defines:
     planes   34 planes, each given by three rows. A plane is a 3-space
   It proves thirty_four_planes_holds. The checker of Certify.v accepts the planes, and one step excludes 35. *)
From Coq Require Import BinInt.
From mathcomp Require Import all_ssreflect all_algebra.
From PartialSpreads Require Import Checker Arithmetic Certify Spec CertifyCorrect.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Set SsrOldRewriteGoalsOrder.
Set Bullet Behavior "Strict Subproofs".
Import GRing.Theory.
Local Open Scope nat_scope.

(* The planes of verify/geometry/planes.json. *)
Section Planes.
Local Open Scope dec_uint_scope.
Definition planes : seq (seq (seq binary)) := map (map (read_row 1)) [::
  [:: 10000000; 01010000; 00110000]; [:: 10001011; 01000011; 00100010]; [:: 10011010; 01001001; 00110010];
  [:: 10000101; 01011101; 00101110]; [:: 10011000; 01010010; 00111101]; [:: 10010011; 01001100; 00101011];
  [:: 10000010; 01011100; 00110111]; [:: 10001000; 01101100; 00010110]; [:: 10000111; 00100101; 00010001];
  [:: 10111011; 01111001; 00000101]; [:: 11000000; 00001011; 00000110]; [:: 00100000; 00001000; 00000100];
  [:: 00010000; 00001001; 00000111]; [:: 01001010; 00010100; 00000001]; [:: 10000110; 01000010; 00100001];
  [:: 10010101; 01000111; 00110001]; [:: 10001111; 01011011; 00101001]; [:: 10010100; 01010001; 00111011];
  [:: 10010010; 01001000; 00100110]; [:: 10000001; 01011000; 00111110]; [:: 10000100; 01101000; 00011101];
  [:: 10001110; 00101111; 00010011]; [:: 10110110; 01110111; 00001111]; [:: 01000101; 00011100; 00000011];
  [:: 10001101; 01000001; 00100011]; [:: 10011111; 01001110; 00110011]; [:: 10001010; 01010110; 00100111];
  [:: 10011100; 01010011; 00110110]; [:: 10010001; 01000100; 00101101]; [:: 10000011; 01010100; 00111001];
  [:: 10001100; 01100100; 00011011]; [:: 10001001; 00101010; 00010010]; [:: 10110111; 01110100; 00001010];
  [:: 01001101; 00011000; 00000010]].
End Planes.

Local Notation GF2 := (GF 2 [:: 0; 1]).
Local Notation o := (arithmetic_of GF2 0).

Lemma planes_pass : is_partial_spread o 3 8 ByPoints planes 34.
Proof. by vm_compute. Qed.

(* 35 planes would leave 10 holes, which would be 4-divisible. Rule 2 with a = 2 and b = 6 excludes that. *)
Lemma bound_passes : is_largest o 3 8 Z.two [:: Step 2 10 2 2 6] 34.
Proof. by vm_compute. Qed.

(* Idea: the modulus x has the root 0, so every field of two elements is the checker's. *)
Theorem thirty_four_planes_holds : thirty_four_planes_statement.
Proof.
move=> F two; have presented : is_the_field GF2 (0 : F)%R.
  by split; rewrite // !big_ord_recl big_ord0 /= mul0r mulr0 !addr0.
have [_ /(_ F _ presented _ _ _ _ _ planes_pass)] := @code_checker_holds GF2 0 isT.
move: (code_of _ _ _ _) => C [[spreadC count] _ _ /(_ _ _ bound_passes)[largest _]].
by split; [exists C | rewrite -count].
Qed.
