(* Gorla and Ravagnani, "Partial Spreads in Random Network Coding": the definitions and the statements.
   There is no proof here. To trust the proofs, hold this file beside the paper.

   The claim some-name is stated here as some_name_statement, and proved as the theorem some_name_holds.
   Remark 19 is not stated here, nor is anything about running time (Remarks 25 and 31).

   How to read MathComp:
   Logic
     [/\ A, B & C], [\/ A | B]   and; or. exists2 x, A & B: some x has both. exists! : exactly one
     ==, !=, ~~, &&, ||          equal, unequal, not, and, or; :> nat compares as numbers
     [forall j : 'I_n, ..]       for all j among 0, .., n - 1, as a truth value; likewise [exists ..]
   Numbers (marked %N)
     n.+1, n.-1, n./2            n + 1, n - 1, and half of n rounded down. a - b is 0 if b > a
     a %/ b, a %% b, a %| b      the quotient, the remainder, and "divides"
     \sum_(i < k), \prod_        i runs from 0. maxn is the larger one. x ^+ e is a power in a field
     c%:R                        a number as an element of a field, where true is 1 and false is 0
   Sets and lists
     #|C|                        the size; for F : finFieldType, which is any finite field, its order q
     [set f x | x in A]          the set of the f x; with x : T & P, of those for all x of type T that have P
     setX C C, UV.1, A =i B      pairs; the first of a pair; "have the same members"
     [:: a; b], s`_i, nth        a list and its entry i. k.-tuple: a list of length k. iota 0 n: 0, .., n - 1
     find, pick, iter e f        the first place that fits; some value that fits; f applied e times
   Matrices
     'M_(m, n), 'M_n, 'rV_n      m x n and n x n matrices, and rows. Entry j of a row a is a ord0 j
     \matrix_(i, j), \row_i      the matrix or row with these entries; row i A is row i of A
     A *m B, c%:M, A^T, c *: A   the product, c times the identity, the transpose, a scalar multiple
     row_mx, col_mx, block_mx    side by side; one above the other; four blocks
     lsubmx, rsubmx, dsubmx      the left, right and lower part; drsubmx is the lower right one. The type says
                                 where the cut is: dsubmx of r + k rows is the last k, the paper's A_(k)
     kermx A, nz_row A           a basis of the v with vA = 0; a row other than 0, if there is one
   Row spaces (marked %MS, or after \rank)
     \rank U, row_base U         the dimension, and a basis
     U :&: V, U + V, U <= V      the intersection, the sum, and inclusion. Elsewhere + and \sum add entries
     <<U>>                       the one square matrix that stands for the row space. A code is a set of these
   Fields
     {poly F}, 'X, p`_j, Poly    polynomials, the variable, a coefficient, the polynomial of a list
     L : fieldExtType F          a finite extension; \dim {:L} is its degree, and coord b i x a coordinate
     map_poly (in_alg L) p       p read over L. vectType F: any vector space of finite dimension

   Outside its Section, a definition first takes those of the section's variables that it uses. Sizes that can be
   read off an argument are left out. So block k j M is block j of M, of width k.
   Rows, columns and blocks count from 0, so the paper's block i is block i - 1 here. *)
From Coq Require BinNat BinInt.
From mathcomp Require Import all_ssreflect all_algebra falgebra fieldext.
From PartialSpreads Require Import Program Checker Arithmetic Certify.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Set SsrOldRewriteGoalsOrder.
Local Open Scope ring_scope.

(** Definitions *)

(* Remark 2: the Gaussian binomial. grassmannian_count shows that the division is exact. *)
Definition gaussian (q n k : nat) : nat :=
  (\prod_(i < k) (q ^ (n - i) - 1) %/ \prod_(i < k) (q ^ (k - i) - 1))%N.

(* The formulas of Theorem 3, of Lemma 7, and of Lemma 8 and Proposition 17. *)
Definition singleton_formula (q k n d : nat) : nat := gaussian q (n - (d - 2) %/ 2) (maxn k (n - k)).
Definition packing_formula (q k n : nat) : nat := ((q ^ n - q ^ (n %% k)) %/ (q ^ k - 1))%N.
Definition size_formula (q k n : nat) : nat := (packing_formula q k n - q ^ (n %% k) + 1)%N.

Section Codes.
Variable F : finFieldType.

(* Section 1: the subspace distance between two row spaces. *)
Definition dist m1 m2 n (U : 'M[F]_(m1, n)) (V : 'M[F]_(m2, n)) : nat :=
  (\rank U + \rank V - 2 * \rank (U :&: V))%N.

(* Section 1: all subspaces of F^n, and those of dimension k. *)
Definition subspaces n : {set 'M[F]_n} := [set V | <<V>>%MS == V].
Definition grassmannian (k n : nat) : {set 'M[F]_n} := [set V in subspaces n | \rank V == k].

(* Section 1: C has at least two words, and d is the least distance between two of them. *)
Definition min_distance n (C : {set 'M[F]_n}) (d : nat) : Prop :=
  (forall U V, U \in C -> V \in C -> U != V -> (d <= dist U V)%N) /\
  (exists U V, [/\ U \in C, V \in C, U != V & dist U V = d]).

(* Section 1: the channel keeps the subspace H of V and adds the error E. Its output is H + E. *)
Definition erasure_and_error n (V H E : 'M[F]_n) : Prop := (H <= V)%MS /\ \rank (E :&: V) = 0%N.

(* V is nearer to X than every other word is, so a minimum distance decoder returns it. *)
Definition decodes_to m n (C : {set 'M[F]_n}) (X : 'M[F]_(m, n)) (V : 'M[F]_n) : Prop :=
  forall W, W \in C -> W != V -> (dist V X < dist W X)%N.

(* Definition 6. *)
Definition partial_spread k n (C : {set 'M[F]_n}) : Prop :=
  C \subset grassmannian k n /\
  (forall U V, U \in C -> V \in C -> U != V -> \rank (U :&: V) = 0%N).

(* Definition 4. *)
Definition spread k n (C : {set 'M[F]_n}) : Prop :=
  partial_spread k C /\ (forall v : 'rV_n, exists2 V, V \in C & (v <= V)%MS).

(* Notation 14: the vectors v with v V^T = 0; and the number of ordered pairs of words at distance d. *)
Definition perp n (V : 'M[F]_n) : 'M[F]_n := <<kermx V^T>>%MS.
Definition pairs_at n (C : {set 'M[F]_n}) (d : nat) : nat :=
  #|[set UV in setX C C | dist UV.1 UV.2 == d]|.

(* Lemma 10. The size of a polynomial is its degree plus 1. *)
Definition monic_irreducible d (p : {poly F}) : Prop :=
  [/\ p \is monic, irreducible_poly p & size p = d.+1].

(* Lemma 10: M(p), with ones above the diagonal and -p_0, .., -p_(d-1) in the last row. *)
Definition companion d (p : {poly F}) : 'M[F]_d :=
  \matrix_(i, j) if i.+1 == d then - p`_j else (i.+1 == j)%:R.

(* Lemma 10: F_q[P], as the sums a_0 I + a_1 P + .. + a_(d-1) P^(d-1).
   companion_field shows that higher powers of P give nothing new. *)
Definition power d (P : 'M[F]_d) (e : nat) : 'M[F]_d := iter e (mulmx P) 1%:M.
Definition FqP d (p : {poly F}) : {set 'M[F]_d} :=
  [set \sum_(e < d) a ord0 e *: power (companion d p) e | a : 'rV[F]_d].

(* Multiplying by this matrix keeps the columns first, .., first + width - 1 out of n. *)
Definition columns n first width : 'M[F]_(n, width) := \matrix_(y, j) (y == (first + j)%N :> nat)%:R.

Section Theorem13.
Variables (k h r n : nat) (p p' : {poly F}).

(* The hypotheses of Theorem 13. *)
Definition admissible : Prop :=
  [/\ n = (h * k + r)%N, (r < k)%N, (2 <= h)%N, monic_irreducible k p & monic_irreducible (r + k) p'].

(* A matrix with n columns is [block 0 | .. | block (h - 2) | tail]. The tail has k + r columns. *)
Definition block m j (M : 'M[F]_(m, n)) : 'M[F]_(m, k) := M *m columns n (j * k) k.
Definition tail m (M : 'M[F]_(m, n)) : 'M[F]_(m, r + k) := M *m columns n (h.-1 * k) (r + k).

(* Theorem 13: [0 .. 0 I A .. A A_(k)], with I in block i. *)
Definition in_family (i : nat) (M : 'M[F]_(k, n)) : bool :=
  [forall j : 'I_h.-1, if (j < i)%N then block j M == 0
                       else if j == i :> nat then block j M == 1%:M
                       else block j M \in FqP k p]
  && (tail M \in [set dsubmx A | A in FqP (r + k) p']).

(* Theorem 13: [0 .. 0 0_(k x r) I]. *)
Definition is_last (M : 'M[F]_(k, n)) : bool :=
  [forall j : 'I_h.-1, block j M == 0] && (tail M == row_mx 0 1%:M).

(* Theorem 13: all those matrices, and the code C_q(k,n;p,p') of their row spaces. *)
Definition generators : {set 'M[F]_(k, n)} := [set M | [exists i : 'I_h.-1, in_family i M] || is_last M].
Definition code : {set 'M[F]_n} := [set <<M>>%MS | M in generators].

(* Lemma 22: rk M_i <= (t - 1)/2, where t is the dimension of X, written without a fraction. *)
Definition small_block m (X : 'M[F]_(m, n)) (i : nat) : bool := (2 * \rank (block i X) < \rank X)%N.

(* Remark 23: the first of the blocks 0, .., h - 2 that is not small, or h - 1 if all are. *)
Definition first_large m (X : 'M[F]_(m, n)) : nat := find (fun i => ~~ small_block X i) (iota 0 h.-1).
End Theorem13.

(* Proposition 32: [M1 M] with r zero rows on top and r zero columns in front. *)
Definition padded k r t (X : 'M[F]_(t, k + (r + k))) : 'M[F]_(r + t, (r + k) + (r + k)) :=
  row_mx (block_mx (0 : 'M_r) 0 0 (lsubmx X)) (col_mx 0 (rsubmx X)).

(* A decoder takes a matrix with n columns and any number t of rows, and returns a k x n matrix.
   Here t counts rows. The paper's t is the rank, and its matrices have k rows. *)
Definition decoder k n := forall t, 'M[F]_(t, n) -> 'M[F]_(k, n).

(* It is correct for the k x n matrices G if it returns each M of them from every X of t rows with d(M,X) < k. *)
Definition corrects k n (t : nat) (G : {set 'M[F]_(k, n)}) (D : decoder k n) : Prop :=
  forall (X : 'M_(t, n)) M, M \in G -> (dist M X < k)%N -> D t X = M.

(* Remark 30: the matrices [I A] of C_q(k,2k;p), which are all but [0 I]. *)
Definition graphs k (p : {poly F}) : {set 'M[F]_(k, k + k)} := [set row_mx 1%:M A | A in FqP k p].

(* Algorithm 1, around a decoder D for the Reed-Solomon like code. *)
Definition algorithm1 k (D : decoder k (k + k)) : decoder k (k + k) := fun t X =>
  if (2 * \rank (lsubmx X) < \rank X)%N then row_mx 0 1%:M else D t X.

(* Algorithm 2, around a decoder S for the spread code. It deletes the first r rows and columns of S's answer.
   The paper takes Algorithm 1 for S, and Remark 34 allows any. r = 0 is allowed too. *)
Definition algorithm2 k r (S : decoder (r + k) ((r + k) + (r + k))) : decoder k (k + (r + k)) := fun t X =>
  if (2 * \rank (lsubmx X) < \rank X)%N then row_mx 0 (row_mx 0 1%:M)
  else let Y := S (r + t)%N (padded X) in row_mx (drsubmx (lsubmx Y)) (dsubmx (rsubmx Y)).

Section Definition26.
(* L is F_(q^m); the paper calls m n. An F-isomorphism phi from L to F^m is given by a basis b of L. *)
Variables (L : fieldExtType F) (m : nat) (b : m.-tuple L).

(* Definition 26: phi, and its inverse. *)
Definition phi (x : L) : 'rV[F]_m := \row_i coord b i x.
Definition phi_inv (v : 'rV[F]_m) : L := \sum_(i < m) v ord0 i *: b`_i.

(* Definition 26: the matrix [I | phi (f (alpha_i))]. The paper prints alpha_1 for alpha_2 in its second row. *)
Definition kk_matrix k (alpha : k.-tuple L) (f : L -> L) : 'M[F]_(k, k + m) :=
  row_mx 1%:M (\matrix_(i < k) phi (f alpha`_i)).

(* Definition 26 as corrected: f(x) is the sum over j < s of c_j x^(q^j), with each c_j in L.
   Row j of the matrix c is phi(c_j). *)
Definition kk_code k (alpha : k.-tuple L) (s : nat) : {set 'M[F]_(k + m)} :=
  [set <<kk_matrix alpha (fun x => (\sum_(j < s) phi_inv (row j c) * x ^+ (#|F| ^ j))%R)>>%MS | c : 'M[F]_(s, m)].

(* Definition 26 as printed: the sum is over j <= s, and each c_j is in F.
   If "degree" meant the ordinary degree, there would be fewer polynomials still. *)
Definition kk_code_as_printed k (alpha : k.-tuple L) (s : nat) : {set 'M[F]_(k + m)} :=
  [set <<kk_matrix alpha (fun x => (\sum_(j < s.+1) c ord0 j *: x ^+ (#|F| ^ j))%R)>>%MS | c : 'rV[F]_s.+1].

(* Interpolation for s = 1, with k = m and alpha = b. The paper only cites this decoder of Koetter and Kschischang.
   Here Q comes from a kernel and its root from a search, so this is their method, but not their fast algorithm.
   Read a basis of X as points (x, y) of L^2, and let u = (dim X)/2 + 1, rounded down. A row Q of 2u coefficients
   is the polynomial sum_(j<u) a_j x^(q^j) + a'_j y^(q^j). It vanishes at the points if Q times this matrix is 0. *)
Definition conditions t (X : 'M[F]_(t, m + m)) : 'M[L]_((\rank X)./2.+1 + (\rank X)./2.+1, \rank X) :=
  col_mx (\matrix_(j, i) phi_inv (lsubmx (row i (row_base X))) ^+ (#|F| ^ j))
         (\matrix_(j, i) phi_inv (rsubmx (row i (row_base X))) ^+ (#|F| ^ j)).

(* The word of an f(x) = cx for which Q(x, f(x)) is the zero polynomial, or 0 if there is none. *)
Definition root_word u (Q : 'rV[L]_(u + u)) : 'M[F]_(m, m + m) :=
  if [pick c : 'rV[F]_m | [forall j : 'I_u, lsubmx Q ord0 j + rsubmx Q ord0 j * phi_inv c ^+ (#|F| ^ j) == 0]]
  is Some c then kk_matrix b (fun x => phi_inv c * x) else 0.

(* The decoder takes a Q that is not 0 from the kernel, and returns its root. *)
Definition interpolation : decoder m (m + m) := fun t X => root_word (nz_row (kermx (conditions X))).
End Definition26.

(* Lemma 28: L is F_(q^k), and lambda is a root in it of p, which is monic, irreducible and of degree k. *)
Definition root_of k (p : {poly F}) (L : fieldExtType F) (lambda : L) : Prop :=
  [/\ monic_irreducible k p, \dim {:L} = k & root (map_poly (GRing.in_alg L) p) lambda].

(* Lemma 28: the basis 1, lambda, .., lambda^(k-1). *)
Definition powers k (L : fieldExtType F) (lambda : L) : k.-tuple L := [tuple lambda ^+ i | i < k].
End Codes.

(** Statements *)

(* Section 1. (U == V)%MS says that the row spaces are equal. *)
Definition subspace_metric_statement := forall (F : finFieldType) n (U V W : 'M[F]_n),
  [/\ dist U V = 0%N <-> (U == V)%MS, dist U V = dist V U & (dist U W <= dist U V + dist V W)%N].

(* Theorem 1, where e is the dimension of H, t that of E, and l the largest dimension of a word.
   The paper's e >= 1 is not needed. *)
Definition channel_correction_any_code_statement := forall (F : finFieldType) n (C : {set 'M[F]_n}) d V H E,
  C \subset subspaces F n -> min_distance C d -> V \in C -> erasure_and_error V H E ->
  let l := \max_(W in C) \rank W in
  (2 * (\rank E + l - \rank H) < d)%N -> decodes_to C (H + E)%MS V.

(* Theorem 1 for the paper's code, where l = k and d = 2k. *)
Definition channel_correction_statement := forall (F : finFieldType) k h r n (p p' : {poly F}) V H E,
  admissible k h r n p p' -> V \in code k h r n p p' -> erasure_and_error V H E ->
  (2 * (\rank E + k - \rank H) < 2 * k)%N -> decodes_to (code k h r n p p') (H + E)%MS V.

(* Remark 2, also with its denominator cleared. *)
Definition grassmannian_count_statement := forall (F : finFieldType) k n, (k <= n)%N ->
  let q := #|F| in
  #|grassmannian F k n| = gaussian q n k /\
  (#|grassmannian F k n| * \prod_(i < k) (q ^ (k - i) - 1) = \prod_(i < k) (q ^ (n - i) - 1))%N.

(* Theorem 3. The minimum distance is even and at least 2, so (d - 2)/2 is exact. *)
Definition singleton_bound_statement := forall (F : finFieldType) k n (C : {set 'M[F]_n}) d,
  C \subset grassmannian F k n -> min_distance C d -> [/\ 2 %| d, 2 <= d & #|C| <= singleton_formula #|F| k n d]%N.

(* Remark 5, without its last sentence. The size is written with its denominator cleared. *)
Definition spread_existence_statement := forall (F : finFieldType) k n, (0 < k < n)%N ->
  ((exists C : {set 'M[F]_n}, spread k C) <-> (k %| n)%N) /\
  (forall C : {set 'M[F]_n}, spread k C ->
     (#|C| * (#|F| ^ k - 1) = #|F| ^ n - 1)%N /\ min_distance C (2 * k)).

(* An erratum. The last sentence of Remark 5 fails at (q,k,n) = (2,2,4), (2,3,6) and (3,2,4). *)
Definition spread_and_bound (F : finFieldType) (k n size bound : nat) : Prop := exists C : {set 'M[F]_n},
  [/\ spread k C, min_distance C (2 * k), #|C| = size & singleton_formula #|F| k n (2 * k) = bound].
Definition spread_meets_singleton_statement := forall F : finFieldType,
  (#|F| = 2%N -> spread_and_bound F 2 4 5 7 /\ spread_and_bound F 3 6 9 15) /\
  (#|F| = 3%N -> spread_and_bound F 2 4 10 13).

(* Remark 5 as corrected: spreads meet the bound of Lemma 7. *)
Definition spread_meets_upper_bound_statement := forall (F : finFieldType) k n (C : {set 'M[F]_n}),
  (0 < k < n)%N -> spread k C -> #|C| = packing_formula #|F| k n.

(* Lemma 7. Its fraction is an integer, and with two words the minimum distance is 2k, as Definition 6 says. *)
Definition upper_bound_statement := forall (F : finFieldType) k n (C : {set 'M[F]_n}),
  (0 < k)%N -> partial_spread k C ->
  [/\ (#|C| <= packing_formula #|F| k n)%N, (#|F| ^ k - 1 %| #|F| ^ n - #|F| ^ (n %% k))%N
    & (1 < #|C|)%N -> min_distance C (2 * k)].

(* Lemma 8. The paper asks only for k < n. But for n < 2k the formula gives 1, and a code has two words. *)
Definition lower_bound_statement := forall (F : finFieldType) k n, (0 < k)%N -> (2 * k <= n)%N ->
  exists C : {set 'M[F]_n},
    [/\ C \subset grassmannian F k n, min_distance C (2 * k) & (size_formula #|F| k n <= #|C|)%N].

(* Lemma 10: FqP holds the scalars and P, is a commutative ring, and has inverses. *)
Definition companion_field_statement := forall (F : finFieldType) k (p : {poly F}), monic_irreducible k p ->
  let K := FqP k p in
  [/\ #|K| = (#|F| ^ k)%N, forall c, c%:M \in K, companion k p \in K,
      forall A B, A \in K -> B \in K -> [/\ A - B \in K, A *m B \in K & A *m B = B *m A]
    & forall A, A \in K -> A != 0 -> exists2 B, B \in K & A *m B = 1%:M].

(* Lemma 12, over any field. D and S are lists, <<D>> is the span, and undup drops repeats.
   Over an infinite field the paper also allows an infinite D, which it never needs. *)
Definition span_deletion_statement := forall (F : fieldType) (V : vectType F) (D S : seq V),
  {subset S <= D} -> (\dim <<D>> - size (undup S) <= \dim <<[seq v <- D | v \notin S]>>)%N.

(* Theorem 13. *)
Definition trivial_intersection_statement := forall (F : finFieldType) k h r n (p p' : {poly F}),
  admissible k h r n p p' ->
  partial_spread k (code k h r n p p') /\ min_distance (code k h r n p p') (2 * k).

(* Notation 14. *)
Definition duality_statement := forall (F : finFieldType) k n (C : {set 'M[F]_n}),
  C \subset grassmannian F k n -> let dual := [set perp V | V in C] in
  [/\ dual \subset grassmannian F (n - k)%N n, #|dual| = #|C|,
      forall U V : 'M[F]_n, dist (perp U) (perp V) = dist U V
    & forall d, pairs_at dual d = pairs_at C d].

(* Remark 15. The paper cites the definition of a spread code. Here it is the row spaces of all
   [A_1 .. A_h] other than 0 with each A_j in F_q[P]: the 1-spaces of F_(q^k)^h. *)
Definition spread_special_case_statement := forall (F : finFieldType) k h n (p : {poly F}),
  admissible k h 0 n p p ->
  spread k (code k h 0 n p p) /\
  code k h 0 n p p = [set <<M>>%MS | M : 'M[F]_(k, n) & (M != 0) && [forall j : 'I_h, block k j M \in FqP k p]].

(* Example 16, over the field of two elements. `rows` makes a matrix of a list of rows. *)
Definition example_statement := forall F : finFieldType, #|F| = 2%N ->
  let rows m n (entries : seq (seq nat)) : 'M[F]_(m, n) := \matrix_(i, j) (nth 0%N (nth [::] entries i) j)%:R in
  let p : {poly F} := 'X^2 + 'X + 1 in
  let p' : {poly F} := 'X^3 + 'X + 1 in
  [/\ admissible 2 3 1 7 p p',
      companion 2 p = (rows 2 2 [:: [:: 0; 1]; [:: 1; 1]])%N,
      companion 3 p' = (rows 3 3 [:: [:: 0; 1; 0]; [:: 0; 0; 1]; [:: 1; 1; 0]])%N,
      forall (M1 M2 : 'M_2) (T : 'M_(2, 1 + 2)),
      row_mx M1 (row_mx M2 T) \in generators 2 3 1 (2 + (2 + (1 + 2))) p p' <->
        [\/ [/\ M1 = 1%:M, M2 \in FqP 2 p & exists2 A, A \in FqP (1 + 2) p' & T = dsubmx A],
            [/\ M1 = 0, M2 = 1%:M & exists2 B, B \in FqP (1 + 2) p' & T = dsubmx B]
          | [/\ M1 = 0, M2 = 0 & T = row_mx 0 1%:M]]
    & #|code 2 3 1 7 p p'| = 41%N].

(* Proposition 17. *)
Definition size_statement := forall (F : finFieldType) k h r n (p p' : {poly F}),
  admissible k h r n p p' -> #|code k h r n p p'| = size_formula #|F| k n.

(* Corollary 18, for every code D of minimum distance 2k, and so for a largest one. *)
Definition optimality_gap_statement := forall (F : finFieldType) k h r n (p p' : {poly F}) (D : {set 'M[F]_n}),
  admissible k h r n p p' -> D \subset grassmannian F k n -> min_distance D (2 * k) ->
  partial_spread k (code k h r n p p') /\ (#|D| <= #|code k h r n p p'| + (#|F| ^ r - 1))%N.

(* Proposition 20 and Remark 21. *)
Definition maximality_statement := forall (F : finFieldType) k h r n (p p' : {poly F}),
  admissible k h r n p p' -> let C := code k h r n p p' in
  let in_N (D : {set 'M[F]_n}) := D \subset grassmannian F k n /\ min_distance D (2 * k) in
  in_N C /\ forall D, in_N D -> C \subset D -> D = C.

(* Lemma 22. S is any basis of the codeword. X has any number of rows: the footnote's t <= k is not assumed. *)
Definition block_rank_statement := forall (F : finFieldType) k h r n (p p' : {poly F}),
  admissible k h r n p p' -> forall m (S : 'M_(k, n)) (X : 'M_(m, n)),
  <<S>>%MS \in code k h r n p p' -> (dist S X < k)%N ->
  decodes_to (code k h r n p p') X <<S>>%MS /\
  (forall i, (i < h.-1)%N -> block k i S = 0 <-> small_block k X i).

(* A caveat on the footnote to Lemma 22. For any two different words V and W, some X decodes to V and has a
   k-space Y that is outside the radius of V if k >= 2, and within that of W if k >= 3. *)
Definition truncation_statement := forall (F : finFieldType) k h r n (p p' : {poly F}) V W,
  admissible k h r n p p' -> V \in code k h r n p p' -> W \in code k h r n p p' -> V != W ->
  exists X Y : 'M[F]_n,
    [/\ (Y <= X)%MS, \rank Y = k, dist V X = (k - 1)%N, dist V Y = (2 * k - 2)%N & dist W Y = 2%N].

(* Remark 23. The matrices A_j are the blocks of M, so they are unique if M is. *)
Definition leading_block_statement := forall (F : finFieldType) k h r n (p p' : {poly F}),
  admissible k h r n p p' -> forall m V (X : 'M_(m, n)), V \in code k h r n p p' -> (dist V X < k)%N ->
  let i := first_large k h X in
  if i == h.-1 then exists2 M : 'M_(k, n), is_last h r M & V = <<M>>%MS
  else exists! MA : 'M_(k, n) * 'M_(r + k), let (M, A) := MA in
    [/\ in_family h r p p' i M, V = <<M>>%MS, A \in FqP (r + k) p' & tail k h r M = dsubmx A].

(* Lemma 24. The A_j are the blocks of the matrix M of the codeword, and A_(k) is its tail. *)
Definition projection_statement := forall (F : finFieldType) k h r n (p p' : {poly F}),
  admissible k h r n p p' -> forall m M (X : 'M_(m, n)),
  M \in generators k h r n p p' -> ~~ is_last h r M -> (dist M X < k)%N ->
  let i := first_large k h X in
  (forall j, (i < j < h.-1)%N -> (dist (row_mx 1%:M (block k j M)) (row_mx (block k i X) (block k j X)) < k)%N) /\
  (dist (row_mx 1%:M (tail k h r M)) (row_mx (block k i X) (tail k h r X)) < k)%N.

(* Remark 27, for Definition 26 as corrected. `free` means linearly independent over F. *)
Definition kk_size_statement := forall (F : finFieldType) (L : fieldExtType F) m k s
    (b : m.-tuple L) (alpha : k.-tuple L),
  basis_of {:L} b -> free alpha -> (s <= k)%N ->
  kk_code b alpha s \subset grassmannian F k (k + m) /\ #|kk_code b alpha s| = (#|F| ^ (s * m))%N.

(* An erratum. As printed, Definition 26 gives fewer words than Remark 27 counts as soon as s + 1 < sm:
   for q = 2, m = k = 3 and s = 1, at most 4 in place of 8. *)
Definition kk_size_as_printed_statement := forall (F : finFieldType) (L : fieldExtType F) m k s
    (b : m.-tuple L) (alpha : k.-tuple L),
  (#|kk_code_as_printed b alpha s| <= #|F| ^ s.+1)%N /\
  ((s.+1 < s * m)%N -> (#|kk_code_as_printed b alpha s| < #|F| ^ (s * m))%N).

(* Lemma 28, with the exponent i - 1 for the printed j - 1, and F_(q^k) for F_(q^n).
   Rows count from 0 here, so the exponent is i, and `first` is row 0. *)
Definition companion_rows_statement := forall (F : finFieldType) k p (L : fieldExtType F) (lambda : L),
  root_of k p lambda -> let b := powers k lambda in
  basis_of {:L} b /\
  forall A (first : 'I_k), A \in FqP k p -> first = 0%N :> nat ->
    (forall i, phi_inv b (row i A) = lambda ^+ i * phi_inv b (row first A)) /\
    A = \matrix_(i < k) phi b (phi_inv b (row first A) * lambda ^+ i).

(* Remark 30, for Definition 26 as corrected. :\ takes one element out of a set. *)
Definition spread_is_kk_statement := forall (F : finFieldType) k p (L : fieldExtType F) (lambda : L),
  root_of k p lambda -> let b := powers k lambda in
  code k 2 0 (k + k) p p :\ <<row_mx (0 : 'M_k) 1%:M>>%MS = kk_code b b 1.

(* Proposition 32. It holds for every r, every number of rows, and every square A, in F_q[P'] or not.
   The paper prints F_q^(2n+r) for F_q^(2k+r). *)
Definition embedding_statement := forall (F : finFieldType) k r t (A : 'M[F]_(r + k)) (X : 'M_(t, k + (r + k))),
  (dist (row_mx 1%:M (dsubmx A)) X < k)%N -> (dist (row_mx 1%:M A) (padded X) < r + k)%N.

(* Algorithms 1 and 2, and Remarks 25, 33 and 34, for any number t of rows, and so for received spaces of every
   dimension. The paper's case is t = k. With h = 2, p is never used (Notation 29).
   1. Algorithm 1 decodes C_q(k,2k;p), given any correct decoder for the words [I A].
   2. Algorithm 2 decodes C_q(k,2k+r;p'), given any correct decoder for the spread code.
   3. For any h, the two algorithms on pairs of blocks give every block of the codeword.
   4. Interpolation with s = 1 is a correct decoder for the words [I A]. *)
Definition decoding_statement := forall (F : finFieldType) (t : nat),
  [/\ forall k (p : {poly F}) D, monic_irreducible k p ->
        corrects t (graphs k p) D -> corrects t (generators k 2 0 (k + k) p p) (algorithm1 D),
      forall k r (p p' : {poly F}) S, admissible k 2 r (k + (r + k)) p p' ->
        corrects (r + t) (generators (r + k) 2 0 ((r + k) + (r + k)) p' p') S ->
        corrects t (generators k 2 r (k + (r + k)) p p') (algorithm2 S),
      forall k h r n (p p' : {poly F}) D S, admissible k h r n p p' ->
        corrects t (graphs k p) D -> corrects (r + t) (generators (r + k) 2 0 ((r + k) + (r + k)) p' p') S ->
        forall (X : 'M_(t, n)) M, M \in generators k h r n p p' -> (dist M X < k)%N ->
        let i := first_large k h X in
        if i == h.-1 then is_last h r M : Prop else
        [/\ in_family h r p p' i M,
            forall j, (i < j < h.-1)%N ->
              algorithm1 D (row_mx (block k i X) (block k j X)) = row_mx 1%:M (block k j M)
          & algorithm2 S (row_mx (block k i X) (tail k h r X)) = row_mx 1%:M (tail k h r M)]
    & forall k p (L : fieldExtType F) (lambda : L), root_of k p lambda ->
        corrects t (graphs k p) (interpolation (powers k lambda))].

(* No statement above is true for want of an instance.
   1. There is a field of every order p^e, and so of the orders 2 and 3.
   2. For all k, h and r that Theorem 13 allows, there are p and p'. Its code is then a partial spread with a
      minimum distance, and for r = 0 a spread, so the statements about all codes have instances too.
   3. Each such code has a last word, and another word in every family. Each word has erasures and errors of
      every size. Their output is at distance t + k - e, so there are decodable spaces of each dimension from 1
      to 2k - 1.
   4. Every monic irreducible polynomial has a root lambda. Its powers are a basis, and the first k are independent.
      Parts 4 and 1 of decoding_statement then give the correct decoders that parts 1 to 3 ask for.
   Proposition 32 has the instance X = [I A_(k)], and Lemma 12 any list in L. coq_tie_statement gets its instances
   when the claim coq-tie runs the two tests. *)
Definition hypotheses_statement :=
  [/\ forall p e, prime p -> (0 < e)%N -> exists F : finFieldType, #|F| = (p ^ e)%N,
      forall (F : finFieldType) k h r, (r < k)%N -> (2 <= h)%N ->
        exists p p' : {poly F}, admissible k h r (h * k + r) p p' /\ (r = 0%N -> p' = p),
      forall (F : finFieldType) k h r n (p p' : {poly F}), admissible k h r n p p' ->
        (exists M : 'M[F]_(k, n), is_last h r M) /\
        (forall i, (i < h.-1)%N -> exists M : 'M_(k, n), in_family h r p p' i M /\ ~~ is_last h r M) /\
        forall V e t, V \in code k h r n p p' -> (e <= k)%N -> (t <= n - k)%N -> exists H E,
          [/\ erasure_and_error V H E, \rank H = e, \rank E = t, \rank (H + E) = (e + t)%N
            & dist V (H + E)%MS = (t + k - e)%N]
    & forall (F : finFieldType) m (p : {poly F}), monic_irreducible m p ->
        exists (L : fieldExtType F) (lambda : L), [/\ root_of m p lambda, basis_of {:L} (powers m lambda)
          & forall k, (k <= m)%N -> free (powers k lambda)]].

(** Beyond the paper *)

(* The checker of Checker.v is sound. A certificate that it accepts for q, k and r bounds every partial spread, over
   every field of that order and for every n >= 2k with that remainder, by the paper's size plus excess - 1.
   The claim certificates-in-coq runs the checker, and so gives instances. *)
Definition derived_bound_statement := forall (F : finFieldType) k n excess steps (C : {set 'M[F]_n}),
  (0 < k)%N -> (2 * k <= n)%N -> accepts #|F| k (n %% k) excess steps -> partial_spread k C ->
  (#|C| <= size_formula #|F| k n - 1 + BinInt.Z.to_nat excess)%N.

(* Nastase and Sissokho's theorem: if k > (q^r - 1)/(q - 1), no partial spread is larger than the paper's code. *)
Definition largest_code_statement := forall (F : finFieldType) k h r n (p p' : {poly F}) (C : {set 'M[F]_n}),
  admissible k h r n p p' -> ((#|F| ^ r - 1) %/ (#|F| - 1) < k)%N -> partial_spread k C ->
  (#|C| <= #|code k h r n p p'|)%N.

(* The largest partial 3-spread of F_2^8 has exactly 34 words. *)
Definition thirty_four_planes_statement := forall F : finFieldType, #|F| = 2%N ->
  (exists2 C : {set 'M[F]_8}, partial_spread 3 C & #|C| = 34%N) /\
  (forall C : {set 'M[F]_8}, partial_spread 3 C -> (#|C| <= 34)%N).

(** Certificates of given codes *)

(* Binary numbers, such as the entries of a given word. *)
Notation binary := BinNums.N.

Section GivenWords.
(* K has a characteristic p and a modulus of degree e, whose coefficients are listed with the constant term first. *)
Variables (K : finite_field) (F : finFieldType) (alpha : F).
Local Notation p := (characteristic K).

(* F has p^e elements, and alpha is a root of the modulus. *)
Definition is_the_field : Prop :=
  #|F| = (p ^ degree K)%N /\ \sum_(i < size (modulus K)) (nth 0%N (modulus K) i)%:R * alpha ^+ i = 0.

(* The number whose digits in base p are a_0, a_1, .., the lowest first, stands for a_0 + a_1 alpha + .. *)
Definition scalar_of (a : binary) : F := \sum_(i < degree K) (BinNat.N.to_nat a %/ p ^ i %% p)%:R * alpha ^+ i.

(* The vector of a list of numbers, the space that a list of rows spans, and the code of a list of such words. *)
Definition vector_of n (v : seq binary) : 'rV[F]_n := \row_j scalar_of (nth BinNums.N0 v j).
Definition space_of n (rows : seq (seq binary)) : 'M[F]_n := <<(\sum_(v <- rows) <<vector_of n v>>)%MS>>%MS.
Definition code_of n (words : seq (seq (seq binary))) : {set 'M[F]_n} := [set V in map (space_of n) words].
End GivenWords.

(* A certificate writes a row as a string of decimal digits, with `width` digits for each entry, from left to right.
   So with width 2, the row 011200 has the entries 1, 12 and 0. *)
Fixpoint digit_list (row : Decimal.uint) : seq nat :=
  match row with
  | Decimal.Nil => [::]
  | Decimal.D0 row => 0 :: digit_list row | Decimal.D1 row => 1 :: digit_list row
  | Decimal.D2 row => 2 :: digit_list row | Decimal.D3 row => 3 :: digit_list row
  | Decimal.D4 row => 4 :: digit_list row | Decimal.D5 row => 5 :: digit_list row
  | Decimal.D6 row => 6 :: digit_list row | Decimal.D7 row => 7 :: digit_list row
  | Decimal.D8 row => 8 :: digit_list row | Decimal.D9 row => 9 :: digit_list row
  end%N.
Definition read_row (width : nat) (row : Number.uint) : seq binary :=
  let digits := if row is Number.UIntDecimal row then digit_list row else [::] in
  let append number digit := BinNat.N.add (BinNat.N.mul (BinNat.N.of_nat 10) number) (BinNat.N.of_nat digit) in
  map (foldl append BinNums.N0) (reshape (nseq ((size digits + width.-1) %/ width) width) digits).

(* No partial spread holds C and more. *)
Definition maximal_spread (F : finFieldType) k n (C : {set 'M[F]_n}) : Prop :=
  forall D, partial_spread k D -> C \subset D -> D = C.

(* No partial spread has more words than C. *)
Definition largest_spread (F : finFieldType) k n (C : {set 'M[F]_n}) : Prop :=
  forall D : {set 'M[F]_n}, partial_spread k D -> (#|D| <= #|C|)%N.

(* The checker of Certify.v is sound. If the test of the field passes, there is such a field. Take any.
   If the words pass is_partial_spread, they span a partial spread with so many members, and each further test
   shows what its name says. V |: C is C with V added. The command `certify` runs the tests on a user's words. *)
Definition code_checker_statement := forall K bits, defines_a_field K ->
  let o := arithmetic_of K bits in
  (exists (F : finFieldType) (alpha : F), is_the_field K alpha) /\
  forall (F : finFieldType) (alpha : F), is_the_field K alpha ->
  forall k n way words members, is_partial_spread o k n way words members ->
  let C := code_of K alpha n words in
  [/\ partial_spread k C /\ #|C| = members,
      forall how, is_maximal o k n how words -> maximal_spread k C,
      forall rows, can_be_added o k n words rows ->
        let V := space_of K alpha n rows in V \notin C /\ partial_spread k (V |: C)
    & forall excess steps, is_largest o k n excess steps members -> largest_spread k C /\ maximal_spread k C].

(* The same for any minimum distance. If the words pass has_distance, they span so many k-spaces, and any two of these
   are at least that far apart. *)
Definition distance_checker_statement := forall K bits, defines_a_field K ->
  forall (F : finFieldType) (alpha : F), is_the_field K alpha ->
  forall k n way t distance words members, has_distance (arithmetic_of K bits) k n way t distance words members ->
  let C := code_of K alpha n words in
  [/\ forall U, U \in C -> \rank U = k, #|C| = members
    & forall U V, U \in C -> V \in C -> U != V -> (distance <= dist U V)%N].

(* Raise each entry e times to the power p, and multiply by M on the right. In characteristic p, and with M invertible,
   that is a semilinear bijection. *)
Definition moved (F : finFieldType) n p e (M U : 'M[F]_n) : 'M[F]_n := <<iter e (map_mx (fun x => x ^+ p)) U *m M>>%MS.
Definition equivalent (F : finFieldType) n p (C D : {set 'M[F]_n}) : Prop :=
  exists e M, M \in unitmx /\ [set moved p e M U | U in C] = D.

(* If a list passes `classifies`, its codes are partial spreads, and are maximal just where it says so. Every partial
   spread that is not empty, and whose size is within the bound, is equivalent to one of them. *)
Definition classification_checker_statement := forall K bits, defines_a_field K ->
  forall (F : finFieldType) (alpha : F), is_the_field K alpha ->
  forall k n bound listed hints, classifies (arithmetic_of K bits) k n (characteristic K) bound listed hints ->
  (forall (maximal : bool) words, (maximal, words) \in listed ->
     let C := code_of K alpha n words in [/\ partial_spread k C, #|C| = size words & maximal_spread k C <-> maximal]) /\
  forall D : {set 'M[F]_n}, partial_spread k D -> (0 < #|D|)%N -> within bound #|D| ->
  exists maximal words, (maximal, words) \in listed /\ equivalent (characteristic K) D (code_of K alpha n words).

(* If a list of codes passes are_inequivalent, then codes in different places of it are not equivalent. *)
Definition inequivalence_checker_statement := forall K bits, defines_a_field K ->
  forall (F : finFieldType) (alpha : F), is_the_field K alpha ->
  forall k n codes up down rounds, are_inequivalent (arithmetic_of K bits) k n (characteristic K) codes up down rounds ->
  let C i := code_of K alpha n (nth [::] codes i) in
  forall i j, (i < size codes)%N -> (j < size codes)%N -> equivalent (characteristic K) (C i) (C j) -> i = j.

(** The tie to the library *)

(* `name` reads numbers as the elements of F, in such a way that the operations o are those of F. *)
Record names (F : finFieldType) (o : ops) (name : nat -> F) : Prop := Names {
  name0 : name 0%N = 0;
  name1 : name 1%N = 1;
  nameD : forall a b, name (add o a b) = name a + name b;
  nameM : forall a b, name (mul o a b) = name a * name b;
  nameN : forall a, name (opp o a) = - name a;
  name_onto : forall x, exists2 a, (a < Program.order o)%N & name a = x }.

Definition polynomial_of (F : finFieldType) (name : nat -> F) (f : seq nat) : {poly F} := Poly (map name f).
Definition matrix_of (F : finFieldType) (name : nat -> F) k n (rows : seq (seq nat)) : 'M[F]_(k, n) :=
  \matrix_(x, y) name (nth 0%N (nth [::] rows x) y).

(* If the two tests of Program.v pass, the tables are those of a field of q elements, p and p' are irreducible
   over it, and the program lists the matrices of Theorem 13 and no others. Their order, and that none is
   repeated, are not part of the theorem. The claim coq-tie runs the tests and the program, and compares the list
   with the library's. *)
Definition coq_tie_statement := forall char modulus q sums products k h r p p',
  let o := tabulated q sums products in let n := (h * k + r)%N in
  is_field char modulus q sums products -> is_admissible o k h r p p' ->
  exists (F : finFieldType) (name : nat -> F),
    [/\ #|F| = q, names o name, admissible k h r n (polynomial_of name p) (polynomial_of name p')
      & generators k h r n (polynomial_of name p) (polynomial_of name p')
          =i map (matrix_of name k n) (words o k h r p p')].

(* For codes that are too large to list. If the tests of the field and of p and p' pass, then the word that Certify.v
   computes for a message is in the code of Theorem 13. If it also passes is_near with a received matrix, then it is
   at that distance from it, and is nearer to it than every other word. The claim coq-samples runs the tests on
   samples of the library's answers. Nothing is said here of a space that the library refuses to decode. *)
Definition coq_samples_statement := forall K bits k h r p p',
  let o := arithmetic_of K bits in let n := (h * k + r)%N in
  defines_a_field K -> is_admissible (unary o) k h r p p' ->
  forall (F : finFieldType) (alpha : F), is_the_field K alpha ->
  let polynomial := polynomial_of (fun a => scalar_of K alpha (BinNat.N.of_nat a)) in
  let C := code k h r n (polynomial p) (polynomial p') in
  admissible k h r n (polynomial p) (polynomial p') /\
  forall message, let rows := encoded o k h r p p' message in let V := space_of K alpha n rows in
  V \in C /\
  forall received distance, is_near o k n rows received distance ->
  let X := space_of K alpha n received in dist V X = distance /\ decodes_to C X V.
