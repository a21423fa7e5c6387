(* The arithmetic of any finite field, on binary numbers.
   The digits of a number in base p are the coordinates of an element in the basis 1, alpha, .., alpha^(e-1).
   The file defines:
     finite_field      a characteristic p, and a modulus of degree e with the constant term first
     defines_a_field   the test that p is prime and that the modulus is irreducible
     arithmetic        sums and products of numbers; arithmetic_of gives those of a field
     unary             the same operations, in the form that Program.v takes
   The file proves nothing, and nothing in it needs to be trusted. ArithmeticCorrect.v proves it correct. *)
From Coq Require Import BinNat.
From mathcomp Require Import all_ssreflect.
From PartialSpreads Require Import Program.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Record finite_field := GF { characteristic : nat; modulus : seq nat }.
Definition degree (K : finite_field) : nat := (size (modulus K)).-1.

Definition defines_a_field (K : finite_field) : bool :=
  prime (characteristic K) && is_irreducible (modulo (characteristic K)) (degree K) (modulus K).

(** Digits *)

Section Digits.
Variable base : N.

(* The last e digits of a, the lowest first; and the number with given digits. *)
Fixpoint digits_of (e : nat) (a : N) : seq N :=
  if e is e.+1 then let (rest, digit) := N.div_eucl a base in digit :: digits_of e rest else [::].
Definition number_of (digits : seq N) : N := foldr (fun digit rest => N.add digit (N.mul base rest)) N0 digits.

(* cu + v, modulo the base. *)
Fixpoint combine (c : N) (u v : seq N) : seq N :=
  if (u, v) is (a :: u, b :: v) then N.modulo (N.add (N.mul c a) b) base :: combine c u v else [::].

(* The list `top` has the coordinates of alpha^e. *)
Variables (e : nat) (top : seq N).

Definition times_alpha (w : seq N) : seq N := combine (last N0 w) top (belast N0 w).

Definition sum_of (a b : N) : N := number_of (combine N.one (digits_of e a) (digits_of e b)).

(* By Horner's rule on the digits of a. *)
Definition product_of (a b : N) : N :=
  let v := digits_of e b in
  number_of (foldr (fun c w => combine c v (times_alpha w)) (nseq e N0) (digits_of e a)).
End Digits.

(** Tables *)

Inductive table (A : Type) := NoEntry | Entries of table A & A & table A.

(* The values of f at all positive numbers of at most so many bits. *)
Fixpoint table_of A (bits : nat) (f : positive -> A) : table A :=
  if bits is bits.+1 then Entries (table_of bits (f \o xO)) (f xH) (table_of bits (f \o xI)) else NoEntry A.

Fixpoint look_up A (t : table A) (a : positive) : option A :=
  if t is Entries even one odd then
    match a with xH => Some one | xO a => look_up even a | xI a => look_up odd a end
  else None.

(* The function f, with its values at the numbers of at most so many bits worked out beforehand. *)
Definition remembered A (bits : nat) (f : N -> A) : N -> A :=
  let at_zero := f N0 in
  let t := table_of bits (f \o Npos) in
  fun a => if a is Npos b then (if look_up t b is Some value then value else f a) else at_zero.

(** The operations *)

Record arithmetic := Arithmetic { field_size : N; sum : N -> N -> N; product : N -> N -> N; minus_one : N }.

(* `bits` changes only the speed: sums and products of numbers of so many bits are read from tables. *)
Definition arithmetic_of (K : finite_field) (bits : nat) : arithmetic :=
  let p := N.of_nat (characteristic K) in
  let e := degree K in
  let top := [seq N.mul (N.pred p) (N.of_nat c) | c <- take e (modulus K)] in
  let with_tables (f : N -> N -> N) := remembered bits (fun a => remembered bits (f a)) in
  Arithmetic (N.pow p (N.of_nat e)) (with_tables (sum_of p e)) (with_tables (product_of p e top)) (N.pred p).

Definition unary (o : arithmetic) : ops :=
  let converted (f : N -> N -> N) a b := N.to_nat (f (N.of_nat a) (N.of_nat b)) in
  Ops (N.to_nat (field_size o)) (converted (sum o)) (converted (product o))
      (fun a => N.to_nat (product o (minus_one o) (N.of_nat a))).
