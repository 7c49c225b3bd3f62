namespace Rule

/-- A linear term over numbered atoms. -/
inductive Sum
  | num (n : Int) | atom (i : Nat) | add (a b : Sum) | sub (a b : Sum) | neg (a : Sum)
  | scale (k : Int) (a : Sum) | times (a : Sum) (k : Int)

noncomputable abbrev Sum.value (atoms : List Int) (s : Sum) : Int :=
  s.rec (fun n => n) (fun i => atoms.getD i 0) (fun _ _ a b => a + b) (fun _ _ a b => a - b) (fun _ a => -a)
    (fun k _ a => k * a) (fun _ k a => a * k)

/-- Adds `k` to the coefficient at a place. -/
noncomputable def bump (k : Int) (place : Nat) : List Int → List Int :=
  place.rec (fun l => (l.headD 0 + k) :: l.tail) fun _ next l => l.headD 0 :: next l.tail

/-- Adds a multiple of the term to a list of the constant and the coefficients. -/
noncomputable def Sum.collect (s : Sum) : Int → List Int → List Int :=
  s.rec (fun n k => bump (k * n) 0) (fun i k => bump k (i + 1)) (fun _ _ a b k l => a k (b k l))
    (fun _ _ a b k l => a k (b (-k) l)) (fun _ a k => a (-k)) (fun c _ a k => a (k * c)) (fun _ c a k => a (k * c))

noncomputable def dot (l : List Int) : List Int → Int :=
  l.rec (fun _ => 0) fun c _ rest xs => c * xs.headD 0 + rest xs.tail

theorem dot_cons (c l xs) : dot (c :: l) xs = c * xs.headD 0 + dot l xs.tail := rfl

theorem dot_open (l xs) : dot l xs = l.headD 0 * xs.headD 0 + dot l.tail xs.tail := by
  cases l with
  | nil => exact (Int.add_zero _ ▸ Int.zero_mul _ : 0 * xs.headD 0 + 0 = 0).symm
  | cons => rfl

theorem dot_bump (k i) : ∀ l xs, dot (bump k i l) xs = k * xs.getD i 0 + dot l xs := by
  induction i with intro l xs
  | zero =>
    have : xs.getD 0 0 = xs.headD 0 := by cases xs <;> rfl
    show (l.headD 0 + k) * xs.headD 0 + dot l.tail xs.tail = _
    rw [this, dot_open l, Int.add_mul, Int.add_assoc, Int.add_left_comm]
  | succ i ih =>
    have : xs.getD (i + 1) 0 = xs.tail.getD i 0 := by cases xs <;> rfl
    show l.headD 0 * xs.headD 0 + dot (bump k i l.tail) xs.tail = _
    rw [this, dot_open l, ih, Int.add_left_comm]

theorem dot_collect (xs) (s : Sum) : ∀ k l, dot (s.collect k l) (1 :: xs) = k * s.value xs + dot l (1 :: xs) := by
  induction s with intro k l
  | num n => exact (dot_bump (k * n) 0 l _).trans (congrArg (· + _) (Int.mul_one (k * n)))
  | atom i => exact dot_bump k (i + 1) ..
  | add a b p q => exact (p k (b.collect k l)).trans (by rw [q, ← Int.add_assoc, ← Int.mul_add])
  | sub a b p q => exact (p k (b.collect (-k) l)).trans (by rw [q, ← Int.add_assoc, Int.neg_mul_comm, ← Int.mul_add]; rfl)
  | neg a p => exact (p ..).trans (by rw [Int.neg_mul_comm])
  | scale c a p => exact (p ..).trans (by rw [Int.mul_assoc])
  | times a c p => exact (p ..).trans (by rw [Int.mul_assoc, Int.mul_comm c])

theorem dot_zero (l : List Int) (h : l.all (· == 0) = true) : ∀ xs, dot l xs = 0 := by
  induction l with intro xs
  | nil => rfl
  | cons c l ih =>
    have ⟨a, b⟩ := Bool.and_eq_true_iff.mp h
    rw [dot_cons, ih b, eq_of_beq a, Int.zero_mul]; rfl

/-- Whether the atoms cancel, and leave a number that passes a test. -/
noncomputable def Sum.leaves (s : Sum) (test : Int → Bool) : Bool :=
  (s.collect 1 []).tail.all (· == 0) && test ((s.collect 1 []).headD 0)

theorem Sum.passes (xs) (s : Sum) {test} (h : s.leaves test = true) : test (s.value xs) = true := by
  have ⟨a, b⟩ := Bool.and_eq_true_iff.mp h
  have e := dot_collect xs s 1 []
  rw [dot_open, dot_zero _ a] at e
  have e : (s.collect 1 []).headD 0 * 1 + 0 = 1 * s.value xs + 0 := e
  rw [Int.add_zero, Int.add_zero, Int.mul_one, Int.one_mul] at e
  exact e ▸ b

structure IsZero (xs : List Int) (s : Sum) : Prop where out : s.value xs = 0
structure AtMostZero (xs : List Int) (s : Sum) : Prop where out : s.value xs ≤ 0

variable {xs : List Int} {s t : Sum}

theorem IsZero.none : IsZero xs (.num 0) := ⟨rfl⟩
theorem IsZero.eq (k) (a b : Sum) (h : a.value xs = b.value xs) : IsZero xs (.scale k (.sub a b)) :=
  ⟨Int.mul_eq_zero.mpr (.inr (Int.sub_eq_zero.mpr h))⟩
theorem IsZero.add (a : IsZero xs s) (b : IsZero xs t) : IsZero xs (.add s t) :=
  ⟨show s.value xs + t.value xs = 0 by rw [a.out, b.out]; rfl⟩

/-- `k * (a - b)` is a sum of equations. -/
theorem solve (xs) (k : Int) (a b : Sum) {s} (h : IsZero xs s)
    (check : (Sum.sub (.scale k (.sub a b)) s).leaves (fun c => c == 0 && k != 0) = true) :
    a.value xs = b.value xs :=
  have ⟨e, n⟩ := Bool.and_eq_true_iff.mp (Sum.passes xs _ check)
  have e : k * (a.value xs - b.value xs) = 0 := (Int.sub_eq_zero.mp (eq_of_beq e)).trans h.out
  Int.sub_eq_zero.mp ((Int.mul_eq_zero.mp e).resolve_left (bne_iff_ne.mp n))

/-- A sum of equations is `g * q` and a number that `g` does not divide. -/
theorem indivisible (xs) (g : Int) (q : Sum) {s} (h : IsZero xs s)
    (check : (Sum.sub s (.scale g q)).leaves (· % g != 0) = true) : False :=
  have n : (s.value xs - g * q.value xs) % g ≠ 0 := bne_iff_ne.mp (Sum.passes xs _ check)
  n (by rw [h.out, Int.sub_mul_emod_self_left]; rfl)

namespace AtMostZero

theorem zero (h : IsZero xs s) : AtMostZero xs s := ⟨Int.le_of_eq h.out⟩
theorem le (a b : Sum) (h : a.value xs ≤ b.value xs) : AtMostZero xs (.sub a b) := ⟨Int.sub_nonpos_of_le h⟩
theorem lt (a b : Sum) (h : a.value xs < b.value xs) : AtMostZero xs (.sub (.add a (.num 1)) b) := le _ _ h
theorem not_lt (a b : Sum) (h : ¬b.value xs < a.value xs) : AtMostZero xs (.sub a b) := le _ _ (Int.not_lt.mp h)
theorem not_le (a b : Sum) (h : ¬b.value xs ≤ a.value xs) : AtMostZero xs (.sub (.add a (.num 1)) b) :=
  lt _ _ (Int.not_le.mp h)
theorem add (a : AtMostZero xs s) (b : AtMostZero xs t) : AtMostZero xs (.add s t) := ⟨Int.add_nonpos a.out b.out⟩
theorem scale (k : Nat) (h : AtMostZero xs s) : AtMostZero xs (.scale k s) :=
  ⟨Int.mul_nonpos_of_nonneg_of_nonpos (Int.natCast_nonneg k) h.out⟩

/-- Divides by `g` and rounds. -/
theorem round (g : Nat) (q : Sum) {s} (h : AtMostZero xs s)
    (check : (Sum.sub (.scale g q) s).leaves (· < g) = true) : AtMostZero xs q :=
  have less : g * q.value xs - s.value xs < g := of_decide_eq_true (Sum.passes xs _ check)
  have less : g * q.value xs < g * 1 := by have := h.out; omega
  ⟨Int.le_of_lt_add_one (Int.lt_of_mul_lt_mul_left less (Int.natCast_nonneg g))⟩

end AtMostZero

theorem farkas (xs) {s} (h : AtMostZero xs s) (check : s.leaves (0 < ·) = true) : False :=
  Int.not_lt.mpr h.out (of_decide_eq_true (Sum.passes xs _ check))

end Rule
