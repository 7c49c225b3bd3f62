namespace Rule

/-- `n + 1` copies of `x`. -/
@[irreducible] noncomputable def power {α : Type} (op : α → α → α) (x : α) (n : Nat) : α := n.rec x fun _ => op x

/-- A term of one operation over numbered factors. Factor 0 is the unit, if there is one. -/
inductive Product | factor (i : Nat) | power (i n : Nat) | mul (a b : Product)

noncomputable def Product.value {α : Type} (op : α → α → α) (e : α) (xs : List α) (p : Product) : α :=
  p.rec (fun i => (e :: xs).getD i e) (fun i n => Rule.power op ((e :: xs).getD i e) n) fun _ _ a b => op a b

/-- Which laws hold, besides associativity. -/
structure Kind where (comm idem unit : Bool)

/-- The operation is that of a monoid, or of a part of one. -/
structure Laws {α : Type} (op : α → α → α) (e : α) (kind : Kind) where
  M : Type
  mul : M → M → M
  one : M
  embed : α → M
  inj : ∀ x y, embed x = embed y → x = y
  hom : ∀ x y, embed (op x y) = mul (embed x) (embed y)
  assoc : ∀ x y z, mul (mul x y) z = mul x (mul y z)
  left : ∀ x, mul one x = x
  right : ∀ x, mul x one = x
  comm : kind.comm = true → ∀ x y, mul x y = mul y x
  idem : kind.idem = true → ∀ x, mul x x = x
  unit : kind.unit = true → embed e = one

variable {α : Type} {op : α → α → α} {e : α} {kind : Kind} {xs : List α}

theorem absent {p : Prop} (h : false = true) : p := nomatch h

theorem assoc_of (comm : ∀ x y, op x y = op y x) (h : ∀ x y z, op x (op y z) = op y (op x z)) (x y z) :
    op (op x y) z = op x (op y z) := by rw [comm, h, comm z]

def Laws.monoid (assoc : ∀ x y z, op (op x y) z = op x (op y z)) (comm : kind.comm = true → ∀ x y, op x y = op y x)
    (idem : kind.idem = true → ∀ x, op x x = x) (left : ∀ x, op e x = x) (right : ∀ x, op x e = x) : Laws op e kind :=
  ⟨α, op, e, id, fun _ _ h => h, fun _ _ => rfl, assoc, left, right, comm, idem, fun _ => rfl⟩

noncomputable def Laws.semigroup {c i} (assoc : ∀ x y z, op (op x y) z = op x (op y z))
    (comm : c = true → ∀ x y, op x y = op y x) (idem : i = true → ∀ x, op x x = x) : Laws op e ⟨c, i, false⟩ where
  M := Option α
  mul := Option.merge op
  one := none
  embed := some
  inj _ _ := Option.some.inj
  hom _ _ := rfl
  assoc x y z := by cases x <;> cases y <;> cases z <;> first | rfl | exact congrArg some (assoc ..)
  left x := by cases x <;> rfl
  right x := by cases x <;> rfl
  comm h x y := by cases x <;> cases y <;> first | rfl | exact congrArg some (comm h ..)
  idem h x := by cases x <;> first | rfl | exact congrArg some (idem h _)
  unit := absent

/-- Puts the factors of a product, without the unit, in front of a word or into a bag. -/
noncomputable def Product.collect (unit : Bool) (put : Nat → Nat → List Nat → List Nat) (p : Product) :
    List Nat → List Nat :=
  have put i n l := bif unit && i == 0 then l else put i n l
  p.rec (put · 1) (fun i n => put i (n + 1)) fun _ _ a b l => a (b l)

/-- Adds `n` to the count at a place. -/
noncomputable def count (place n : Nat) : List Nat → List Nat :=
  place.rec (fun l => (l.headD 0 + n) :: l.tail) fun _ next l => l.headD 0 :: next l.tail

noncomputable def prepend (i n : Nat) (l : List Nat) : List Nat := n.rec l fun _ l => i :: l

noncomputable def Kind.normal (kind : Kind) (p : Product) : List Nat :=
  bif kind.comm then (p.collect kind.unit count []).map fun n => bif kind.idem then min n 1 else n
  else p.collect kind.unit prepend []

namespace Laws
variable (L : Laws op e kind)

noncomputable def pow (x : L.M) (n : Nat) : L.M := n.rec L.one fun _ => L.mul x
noncomputable def word (f : Nat → L.M) (l : List Nat) : L.M := l.rec L.one fun i _ => L.mul (f i)
noncomputable def bag (l : List Nat) : (Nat → L.M) → L.M :=
  l.rec (fun _ => L.one) fun n _ rest f => L.mul (L.pow (f 0) n) (rest fun i => f (i + 1))

theorem pow_add (x m n) : L.pow x (m + n) = L.mul (L.pow x n) (L.pow x m) := by
  induction n with
  | zero => exact (L.left _).symm
  | succ n ih => exact (congrArg (L.mul x) ih).trans (L.assoc ..).symm

theorem pow_idem {x} (h : L.mul x x = x) (n) : L.pow x (n + 1) = x := by
  induction n with
  | zero => exact L.right x
  | succ n ih => exact (congrArg (L.mul x) ih).trans h

theorem embed_power (x n) : L.embed (power op x n) = L.pow (L.embed x) (n + 1) := by
  unfold power
  induction n with
  | zero => exact (L.right _).symm
  | succ n ih => exact (L.hom ..).trans (congrArg _ ih)

theorem collect (xs) {put} (eval : List Nat → L.M)
    (h : ∀ i n l, eval (put i n l) = L.mul (L.pow (L.embed ((e :: xs).getD i e)) n) (eval l)) (p : Product) :
    ∀ l, eval (p.collect kind.unit put l) = L.mul (L.embed (p.value op e xs)) (eval l) := by
  have leaf i n l : eval (bif kind.unit && i == 0 then l else put i (n + 1) l) =
      L.mul (L.pow (L.embed ((e :: xs).getD i e)) (n + 1)) (eval l) := by
    cases c : kind.unit && i == 0
    · exact h ..
    · have ⟨u, z⟩ := Bool.and_eq_true_iff.mp c
      rw [eq_of_beq z, List.getD_cons_zero, L.unit u, L.pow_idem (L.left _), L.left]; rfl
  induction p with intro l
  | factor i => exact (leaf i 0 l).trans (congrArg (L.mul · _) (L.right _))
  | power i n => exact (leaf i n l).trans (congrArg (L.mul · _) (L.embed_power ..).symm)
  | mul a b p q => exact (p (b.collect kind.unit put l)).trans (by rw [q, ← L.assoc, ← L.hom]; rfl)

theorem bag_open (l f) : L.bag l f = L.mul (L.pow (f 0) (l.headD 0)) (L.bag l.tail fun i => f (i + 1)) := by
  cases l with
  | nil => exact (L.left _).symm
  | cons => rfl

theorem bag_count (c : kind.comm = true) (n i) : ∀ l f, L.bag (count i n l) f = L.mul (L.pow (f i) n) (L.bag l f) := by
  induction i with intro l f
  | zero => rw [L.bag_open l, ← L.assoc, ← L.pow_add]; rfl
  | succ i ih =>
    refine (congrArg (L.mul _) (ih ..)).trans ?_
    rw [L.bag_open l, ← L.assoc, ← L.assoc, L.comm c (L.pow (f 0) _)]

theorem bag_cap (l : List Nat) : ∀ f, L.bag (l.map fun n => bif kind.idem then min n 1 else n) f = L.bag l f := by
  induction l with intro f
  | nil => rfl
  | cons n l ih =>
    suffices h : L.pow (f 0) (bif kind.idem then min n 1 else n) = L.pow (f 0) n from
      (congrArg (L.mul · _) h).trans (congrArg (L.mul _) (ih _))
    cases i : kind.idem
    · rfl
    · cases n
      · rfl
      · rw [cond_true, Nat.min_eq_right (Nat.le_add_left ..), L.pow_idem (L.idem i _), L.pow_idem (L.idem i _)]

theorem normal (xs) : ∃ eval : List Nat → L.M, ∀ p, eval (kind.normal p) = L.embed (p.value op e xs) := by
  let f i := L.embed ((e :: xs).getD i e)
  unfold Kind.normal
  cases c : kind.comm
  · refine ⟨L.word f, fun p => (L.collect xs (put := prepend) (L.word f) (fun i n l => ?_) p []).trans (L.right _)⟩
    induction n with
    | zero => exact (L.left _).symm
    | succ n ih => exact (congrArg (L.mul (f i)) ih).trans (L.assoc ..).symm
  · exact ⟨(L.bag · f), fun p => (L.bag_cap ..).trans
      ((L.collect xs (L.bag · f) (fun i n l => L.bag_count c n i l f) p []).trans (L.right _))⟩

include L in
theorem same (xs) (p q : Product) (h : (kind.normal p == kind.normal q) = true) :
    p.value op e xs = q.value op e xs :=
  have ⟨_, sound⟩ := L.normal xs
  L.inj _ _ (by rw [← sound, ← sound, eq_of_beq h])

end Laws

/-- Two products are equal, provided that `check` comes out true. -/
structure Path (L : Laws op e kind) (xs : List α) (p q : Product) (check : Bool) : Prop where
  out : check = true → p.value op e xs = q.value op e xs

variable {L : Laws op e kind} {p q r s : Product} {c d : Bool}

theorem Path.eq (p q : Product) (h : p.value op e xs = q.value op e xs) : Path L xs p q true := ⟨fun _ => h⟩
theorem Path.stay (p) : Path L xs p p true := ⟨fun _ => rfl⟩
theorem Path.after (r) (h : Path L xs p q c) : Path L xs (.mul r p) (.mul r q) c :=
  ⟨fun c => congrArg (op _) (h.out c)⟩
theorem Path.before (r) (h : Path L xs p q c) : Path L xs (.mul p r) (.mul q r) c :=
  ⟨fun c => congrArg (op · _) (h.out c)⟩
theorem Path.trans (a : Path L xs p q c) (b : Path L xs r s d) :
    Path L xs p s (c && d && kind.normal q == kind.normal r) := ⟨fun h =>
  have ⟨h, same⟩ := Bool.and_eq_true_iff.mp h
  have ⟨c, d⟩ := Bool.and_eq_true_iff.mp h
  (a.out c).trans ((L.same xs q r same).trans (b.out d))⟩

theorem follow (L : Laws op e kind) (xs) (p s : Product) {q r c} (path : Path L xs q r c)
    (check : (true && c && kind.normal p == kind.normal q && true && kind.normal r == kind.normal s) = true) :
    p.value op e xs = s.value op e xs :=
  (((Path.stay p).trans path).trans (.stay s)).out check

end Rule
