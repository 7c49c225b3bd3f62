namespace Smt

/-- A finite set. -/
structure Set (E : Type) where
  has : E → Prop
  finite : ∃ l : List E, ∀ x, has x → x ∈ l

namespace Set
variable {E : Type}

theorem both (a b : Set E) : ∃ l : List E, ∀ x, a.has x ∨ b.has x → x ∈ l :=
  a.finite.elim fun l p => b.finite.elim fun m q => ⟨l ++ m, fun x h => List.mem_append.mpr (h.imp (p x) (q x))⟩

def empty : Set E := ⟨fun _ => False, [], nofun⟩
def singleton (y : E) : Set E := ⟨(· = y), [y], fun _ => List.mem_singleton.mpr⟩
def union (a b : Set E) : Set E := ⟨fun x => a.has x ∨ b.has x, both a b⟩
def inter (a b : Set E) : Set E := ⟨fun x => a.has x ∧ b.has x, a.finite.imp fun _ p x h => p x h.1⟩
def minus (a b : Set E) : Set E := ⟨fun x => a.has x ∧ ¬b.has x, a.finite.imp fun _ p x h => p x h.1⟩
def member (x : E) (a : Set E) : Prop := a.has x
def subset (a b : Set E) : Prop := ∀ x, a.has x → b.has x

instance : Nonempty (Set E) := ⟨empty⟩

theorem ext (a b : Set E) : a = b ↔ ∀ x, a.has x ↔ b.has x :=
  ⟨fun h _ => h ▸ .rfl, fun h => by cases a; cases b; congr; exact funext fun x => propext (h x)⟩

end Set
end Smt
