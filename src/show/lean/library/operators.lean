namespace Rule
open Classical
variable {α : Type} [Nonempty α] (c i : Bool) (guard : α → Prop) (body : α → α → α)

/-- On the values that satisfy the guard, the body is associative, and maybe commutative and idempotent. -/
def Lawful : Prop := ∀ x y z, guard x → guard y → guard z → guard (body x y) ∧
  body (body x y) z = body x (body y z) ∧ (c = true → body x y = body y x) ∧ (i = true → body x x = x)

/-- The body where it has the laws. Elsewhere different values give one that absorbs all others. -/
noncomputable def operator (x y : α) : α :=
  if Lawful c i guard body ∧ guard x ∧ guard y then body x y
  else if x = y then x else epsilon fun z => ¬(Lawful c i guard body ∧ guard z)

theorem operator_eq {x y} (h : Lawful c i guard body) (a : guard x) (b : guard y) :
    operator c i guard body x y = body x y := if_pos ⟨h, a, b⟩

theorem operator_assoc (x y z) : operator c i guard body (operator c i guard body x y) z =
    operator c i guard body x (operator c i guard body y z) := by
  have out w (h : ¬(Lawful c i guard body ∧ guard w)) :
      ¬(Lawful c i guard body ∧ guard (epsilon fun z => ¬(Lawful c i guard body ∧ guard z))) :=
    epsilon_spec (p := fun z => ¬(Lawful c i guard body ∧ guard z)) ⟨w, h⟩
  have ox := out x
  have oy := out y
  have oz := out z
  have xy (h : Lawful c i guard body) a b := (h x y x a b a).1
  have yz (h : Lawful c i guard body) a b := (h y z y a b a).1
  have all (h : Lawful c i guard body) a b d := (h x y z a b d).2.1
  clear out
  unfold operator
  grind (splits := 40)

theorem operator_comm (h : c = true) (x y) : operator c i guard body x y = operator c i guard body y x := by
  have (l : Lawful c i guard body) a b := (l x y x a b a).2.2.1 h
  unfold operator
  grind

theorem operator_idem (h : i = true) (x) : operator c i guard body x x = x := by
  have (l : Lawful c i guard body) a := (l x x x a a a).2.2.2 h
  unfold operator
  grind

theorem unasked {p : Prop} (h : false = true) : p := nomatch h

end Rule
