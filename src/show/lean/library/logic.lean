namespace Rule

theorem contra {p : Prop} (h : ¬p → False) : p := Classical.byContradiction h
theorem cast {p q : Prop} (h : p) (e : p ↔ q) : q := e.mp h
theorem twice {p : Prop} (h : p) : ¬¬p := fun n => n h
theorem not_not (p : Prop) : (¬¬p) = p := propext Classical.not_not
theorem flip {α : Type} (a b : α) : (a = b) = (b = a) := propext eq_comm
theorem neither {p q : Prop} (a : ¬p) (b : ¬q) : ¬(p ∨ q) := fun h => h.elim a b
theorem not_left {p q : Prop} (h : ¬(p ∨ q)) : ¬p := fun a => h (.inl a)
theorem not_right {p q : Prop} (h : ¬(p ∨ q)) : ¬q := fun b => h (.inr b)

theorem implies {p q r s : Prop} (a : p ↔ r) (b : q ↔ s) : (p → q) ↔ ¬r ∨ s :=
  (imp_congr a b).trans (@Decidable.imp_iff_not_or _ _ (Classical.propDecidable r))
theorem some_not {α : Type} {p q : α → Prop} (h : ∀ x, p x ↔ ¬q x) : (∃ x, p x) ↔ ¬∀ x, q x :=
  (exists_congr h).trans Classical.not_forall.symm
theorem double {p q : Prop} (h : p ↔ q) : p ↔ ¬¬q := h.trans Classical.not_not.symm

theorem ite_true {α : Type} {c : Prop} (a b : α) (h : c) : @ite α c (Classical.propDecidable c) a b = a :=
  @if_pos c (Classical.propDecidable c) h α a b
theorem ite_false {α : Type} {c : Prop} (a b : α) (h : ¬c) : @ite α c (Classical.propDecidable c) a b = b :=
  @if_neg c (Classical.propDecidable c) h α a b

noncomputable def any (α : Type) [h : Nonempty α] : α := Classical.choice h
/-- A counterexample to `p`, if there is one. -/
@[irreducible] noncomputable def witness {α : Type} [Nonempty α] (p : α → Prop) : α :=
  Classical.epsilon fun x => ¬p x
theorem of_witness {α : Type} [Nonempty α] (p : α → Prop) (h : p (witness p)) : ∀ x, p x := by
  unfold witness at h
  exact fun x => contra fun n => Classical.epsilon_spec (p := fun x => ¬p x) ⟨x, n⟩ h

end Rule
