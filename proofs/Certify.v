(* The checker of a given list of words, and of a decoder's answer. A vector is a list of numbers.
   The file defines:
     rank                   the rank of a list of rows, by elimination
     points                 the points of a row space, each as the vector whose first entry other than 0 is 1
     is_partial_spread      the test that the words are a partial spread of a given size
     is_maximal             the test that no k-space lies among the holes
     can_be_added           the test that another word meets none of them
     is_largest             the test that a size meets the bound that a certificate of Checker.v gives
     has_distance           the test that the words are so many k-spaces, no two of them closer than a given distance
     classifies             the test that every partial spread is equivalent to one in a list
     are_inequivalent       the test that no two codes in a list are equivalent
     encoded, is_near       the word of a message, and the test that it is at a given distance below k from a space
   The file proves nothing, and nothing in it needs to be trusted. A test that fails shows nothing.
   Spec.v says what the tests show when they pass. *)
From Coq Require Import BinNat BinInt MSetPositive.
From mathcomp Require Import all_ssreflect.
From PartialSpreads Require Import Program Checker Arithmetic.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

(** Sets of vectors *)

(* A vector is stored under a string of bits, in which the end of each entry is marked. *)
Fixpoint spelled (a : positive) (rest : positive) : positive :=
  match a with
  | xH => xO rest
  | xO a => xI (xO (spelled a rest))
  | xI a => xI (xI (spelled a rest))
  end.
Fixpoint key (v : seq N) : positive :=
  if v is a :: v then spelled (N.succ_pos a) (key v) else xH.

Definition marked (T : PositiveSet.t) (v : seq N) : bool := PositiveSet.mem (key v) T.
Definition mark (vectors : seq (seq N)) (T : PositiveSet.t) : PositiveSet.t :=
  foldr (fun v => PositiveSet.add (key v)) T vectors.

Section Tests.
Variables (o : arithmetic) (k n : nat).
Local Notation q := (field_size o).

(** Vectors and ranks *)

Definition is_vector (v : seq N) : bool := (size v == n) && all (fun a => N.ltb a q) v.

Definition scaled (c : N) (v : seq N) : seq N := map (product o c) v.
Fixpoint plus (u v : seq N) : seq N := if (u, v) is (a :: u, b :: v) then sum o a b :: plus u v else [::].

(* The first column in which v is not 0. For the zero vector it is n. *)
Definition pivot (v : seq N) : nat := find (predC1 N0) v.

(* v_j w - w_j v, which is 0 in column j. *)
Definition cleared (j : nat) (v w : seq N) : seq N :=
  let c := nth N0 w j in
  if c == N0 then w else plus (scaled (nth N0 v j) w) (scaled (product o (minus_one o) c) v).

(* Each step takes away one row, so the number of rows is enough fuel. *)
Fixpoint rank_within (fuel : nat) (rows : seq (seq N)) : nat :=
  if (fuel, rows) is (fuel.+1, v :: rows) then
    let j := pivot v in
    if j < n then (rank_within fuel (map (cleared j v) rows)).+1 else rank_within fuel rows
  else 0.
Definition rank (rows : seq (seq N)) : nat := rank_within (size rows) rows.

Definition is_word (A : seq (seq N)) : bool := [&& size A == k, all is_vector A & rank A == k].
Definition apart (A B : seq (seq N)) : bool := rank (A ++ B) == 2 * k.

(** Points *)

Definition is_point (v : seq N) : bool := nth N0 v (pivot v) == N.one.

Definition scalars : seq N := traject N.succ N0 (N.to_nat q).
Definition multiples (v : seq N) : seq (seq N) := [seq scaled c v | c <- scalars].

Fixpoint combinations (A : seq (seq N)) : seq (seq N) :=
  if A is v :: A then let later := combinations A in [seq plus u w | u <- multiples v, w <- later]
  else [:: nseq n N0].

(* Each row, plus each combination of the later rows. If A is in echelon form, all of these pass is_point. *)
Fixpoint points (A : seq (seq N)) : seq (seq N) :=
  if A is v :: A then map (plus v) (combinations A) ++ points A else [::].

(* The set of the points of all words, unless two words share a point. *)
Fixpoint cover_of (words : seq (seq (seq N))) : option PositiveSet.t :=
  if words is A :: words then
    if cover_of words is Some T then
      let new := points A in
      if all (fun v => is_point v && ~~ marked T v) new then Some (mark new T) else None
    else None
  else Some PositiveSet.empty.

(** The partial spread *)

(* Many words with few points are tested by their points. Few words with many points are tested in pairs. *)
Inductive disjointness := ByPoints | ByPairs.

Definition is_partial_spread (way : disjointness) (words : seq (seq (seq N))) (members : nat) : bool :=
  [&& 0 < k, size words == members, all is_word words
    & if way is ByPoints then isSome (cover_of words) else pairwise apart words].

Definition can_be_added (words : seq (seq (seq N))) (A : seq (seq N)) : bool := is_word A && all (apart A) words.

(** Maximality *)

Fixpoint all_vectors (m : nat) : seq (seq N) :=
  if m is m.+1 then let shorter := all_vectors m in [seq a :: v | a <- scalars, v <- shorter] else [:: [::]].
Fixpoint all_points (m : nat) : seq (seq N) :=
  if m is m.+1 then map (cons N.one) (all_vectors m) ++ map (cons N0) (all_points m) else [::].

(* The same as `all`, but Coq's evaluator stops at the first failure. *)
Fixpoint every A (test : pred A) (s : seq A) : bool :=
  if s is x :: s then (if test x then every test s else false) else true.

(* Suppose that v is the last row of the echelon form of a space, and that all points of the space are in T.
   Then the points w that the other rows span pass this test. *)
Definition may_precede (T : PositiveSet.t) (v : seq N) : pred (seq N) :=
  let j := pivot v in
  let others := behead (multiples v) in
  fun w => if (pivot w < j) && (nth N0 w j == N0) then every (fun u => marked T (plus w u)) others else false.

(* No d-space has all its points in H. Each point of H is tried as the last row. *)
Fixpoint no_space (d : nat) (H : seq (seq N)) : bool :=
  if d is d.+1 then
    let T := mark H PositiveSet.empty in
    all (fun v => no_space d (filter (may_precede T v) H)) H
  else false.

(* Either the holes are searched; or they span less than 2k dimensions together with the word of this index. *)
Inductive maximality := BySearch | BySpan of nat.

Definition is_maximal (way : maximality) (words : seq (seq (seq N))) : bool :=
  if cover_of words is Some T then
    let holes := [seq v <- all_points n | ~~ marked T v] in
    if way is BySpan i then [&& i < size words, all is_vector holes & rank (nth [::] words i ++ holes) < 2 * k]
    else no_space k holes
  else false.

(** The largest size *)

(* The last line says that members >= (q^n - q^r)/(q^k - 1) - q^r + excess, the bound of derived_bound_statement. *)
Definition is_largest (excess : Z) (steps : seq step) (members : nat) : bool :=
  if n < 2 * k then 0 < members else
  let r := n %% k in
  let power e := Z.pow (Z.of_N q) (Z.of_nat e) in
  let spare := Z.sub (Z.of_nat members) excess in
  [&& accepts (N.to_nat q) k r excess steps, Z.leb Z0 spare
    & Z.leb (Z.sub (power n) (power r)) (Z.mul (Z.add spare (power r)) (Z.pred (power k)))].

(** Any minimum distance *)

(* In a reduced echelon form, w may stand above v. *)
Definition stands_above (v : seq N) : pred (seq N) :=
  let j := pivot v in fun w => if pivot w < j then nth N0 w j == N0 else false.

(* The reduced echelon forms of d rows from H, each with its last row first. *)
Fixpoint echelon_forms (d : nat) (H : seq (seq N)) : seq (seq (seq N)) :=
  if d is d.+1 then [seq v :: above | v <- H, above <- echelon_forms d (filter (stands_above v) H)] else [:: [::]].

(* The set of the t-subspaces of all words, unless two words share one. *)
Fixpoint subspaces_of (t : nat) (words : seq (seq (seq N))) : option PositiveSet.t :=
  if words is A :: words then
    if subspaces_of t words is Some T then
      let H := points A in
      let new := map flatten (echelon_forms t H) in
      if all is_point H && ~~ has (marked T) new then Some (mark new T) else None
    else None
  else Some PositiveSet.empty.

(* No two words share a t-space. That is tested by marking their t-subspaces, or in pairs. *)
Definition has_distance (way : disjointness) (t distance : nat) (words : seq (seq (seq N))) (members : nat) : bool :=
  [&& t <= k, (t == 0) || (distance + 2 * t <= 2 * k + 2), size words == members, all is_word words
    & if way is ByPoints then isSome (subspaces_of t words) else pairwise (fun A B => 2 * k < rank (A ++ B) + t) words].

(** A classification *)

(* A power of the Frobenius map and a matrix, and the place in the list of the code that they are to give. *)
Record hint := Hint { frobenius : nat; square : seq (seq N); target : nat }.

Variable char : nat.

Definition raised (a : N) : N := iter char (product o a) N.one.
Definition times (M : seq (seq N)) (v : seq N) : seq N :=
  foldr (fun term total => plus (scaled term.1 term.2) total) (nseq n N0) (zip v M).
Definition moved_rows (h : hint) (A : seq (seq N)) : seq (seq N) :=
  [seq times (square h) (iter (frobenius h) (map raised) v) | v <- A].

Definition all_words : seq (seq (seq N)) := filter is_word (echelon_forms k (all_points n)).

(* The same as `has`, but Coq's evaluator stops at the first success. *)
Definition some A (test : pred A) (s : seq A) : bool := ~~ every (predC test) s.

(* The map of the hint is invertible, and takes each word to one of the target, which has as many. *)
Definition carries (codes : seq (seq (seq (seq N)))) (words : seq (seq (seq N))) (h : hint) : bool :=
  let other := nth [::] codes (target h) in
  [&& size (square h) == n, all is_vector (square h), rank (square h) == n, size other == size words
    & all (fun A => let image := moved_rows h A in some (fun B => rank (image ++ B) == k) other) words].

(* Each item passes the test with the hint in its place. *)
Fixpoint with_hints A B (test : A -> B -> bool) (items : seq A) (hints : seq B) : bool :=
  if items is item :: items then
    if hints is h :: hints then (if test item h then with_hints test items hints else false) else false
  else true.

Definition within (bound : option nat) (members : nat) : bool := if bound is Some most then members <= most else true.

(* Each listed code is marked as maximal or not. It has a hint for each word that can be added to it, and so has the
   empty code, which comes first. *)
Definition classifies (bound : option nat) (listed : seq (bool * seq (seq (seq N)))) (hints : seq (seq hint)) : bool :=
  let codes := map snd listed in
  let spaces := all_words in
  let is_in_order (entry : bool * seq (seq (seq N))) (its_hints : seq hint) :=
    let addable := filter (fun A => every (apart A) entry.2) spaces in
    [&& is_partial_spread ByPairs entry.2 (size entry.2), entry.1 == nilp addable
      & if within bound (size entry.2).+1 then with_hints (fun A => carries codes (A :: entry.2)) addable its_hints
        else true] in
  with_hints is_in_order ((false, [::]) :: listed) hints.

(** Codes that are not equivalent *)

(* The codes with one word more, and those with one word less. *)
Definition larger (spaces words : seq (seq (seq N))) := [seq A :: words | A <- spaces & every (apart A) words].
Definition smaller (words : seq (seq (seq N))) := [seq filter (apart A) words | A <- words].

(* Each neighbour of each code has a hint that carries it to one of the codes. *)
Definition are_linked (neighbours : seq (seq (seq N)) -> seq (seq (seq (seq N)))) codes (hints : seq (seq hint)) :=
  let is_linked X h := [&& is_partial_spread ByPairs X (size X), target h < size codes & carries codes X h] in
  all (fun i => all2 is_linked (neighbours (nth [::] codes i)) (nth [::] hints i)) (iota 0 (size codes)).

Definition targets (hints : seq (seq hint)) : seq (seq nat) := [seq undup (map target its) | its <- hints].

(* Each neighbour of code i is related to one of code j. *)
Definition matched (related : rel nat) (links : seq (seq nat)) (i j : nat) : bool :=
  every (fun a => some (related a) (nth [::] links j)) (nth [::] links i).

(* Equivalent codes have equivalent neighbours, so they stay related. The answers are kept in a table. *)
Definition refined (count : nat) (up down : seq (seq nat)) (related : rel nat) : rel nat :=
  let stay i j := [&& matched related up i j, matched related up j i, matched related down i j & matched related down j i] in
  let table := mkseq (fun i => mkseq (fun j => if related i j then stay i j else false) count) count in
  fun i j => nth true (nth [::] table i) j.

(* At first all codes are related. After so many rounds, none is related to another. *)
Definition are_inequivalent (codes : seq (seq (seq (seq N)))) (up down : seq (seq hint)) (rounds : nat) : bool :=
  let count := size codes in
  let related := iter rounds (refined count (targets up) (targets down)) (fun _ _ => true) in
  [&& all (fun words => is_partial_spread ByPairs words (size words)) codes,
      are_linked (larger all_words) codes up, are_linked smaller codes down
    & all (fun i => all (fun j => related i j ==> (i == j)) (iota 0 count)) (iota 0 count)].

(** A decoder's answer *)

Definition is_near (A X : seq (seq N)) (distance : nat) : bool :=
  [&& all is_vector (A ++ X), distance + rank A + rank X == 2 * rank (A ++ X) & distance < k].
End Tests.

Section Messages.
Variables (o : arithmetic) (k h r : nat) (p p' : seq nat).

(* The word with this number among the last `families` families and the last word, in the order of Program.v. *)
Fixpoint word_among (families : nat) (message : N) : seq (seq nat) :=
  if families is later.+1 then
    let free := families * k + r in
    let family_size := N.pow (field_size o) (N.of_nat free) in
    if N.ltb message family_size
    then word (unary o) k h r p p' (h.-1 - families) (map N.to_nat (digits_of (field_size o) free message))
    else word_among later (N.sub message family_size)
  else word (unary o) k h r p p' h.-1 [::].

Definition encoded (message : N) : seq (seq N) := map (map N.of_nat) (word_among h.-1 message).
End Messages.
