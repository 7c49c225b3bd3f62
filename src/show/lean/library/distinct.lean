def Smt.distinct {α : Type} (terms : List α) : Prop := terms.Pairwise (· ≠ ·)

namespace Rule
variable {α : Type} {a b : α} {l : List α}

theorem distinct_tail (h : Smt.distinct (a :: l)) : Smt.distinct l := (List.pairwise_cons.mp h).2
theorem distinct_head (h : Smt.distinct (a :: l)) (m : b ∈ l) : a ≠ b := (List.pairwise_cons.mp h).1 b m
theorem unequal (h : ¬b = a) : a ≠ b := Ne.symm h
theorem distinct_nil : Smt.distinct ([] : List α) := .nil
theorem distinct_cons (h : ∀ b ∈ l, a ≠ b) (t : Smt.distinct l) : Smt.distinct (a :: l) := .cons h t
theorem apart_nil : ∀ b ∈ ([] : List α), a ≠ b := nofun
theorem apart_cons (h : a ≠ b) (t : ∀ c ∈ l, a ≠ c) : ∀ c ∈ b :: l, a ≠ c := List.forall_mem_cons.mpr ⟨h, t⟩

end Rule
