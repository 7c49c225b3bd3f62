namespace Smt

/-- A finite bag. -/
structure Bag (E : Type) where
  copies : E → Nat
  finite : ∃ l : List E, ∀ x, x ∉ l → copies x = 0

namespace Bag
variable {E : Type}

def zip (f : Nat → Nat → Nat) (zero : f 0 0 = 0) (a b : Bag E) : Bag E where
  copies x := f (a.copies x) (b.copies x)
  finite := a.finite.elim fun l p => b.finite.elim fun m q => ⟨l ++ m, fun x h => by
    rw [p x (mt (List.mem_append_left m) h), q x (mt (List.mem_append_right l) h), zero]⟩

def empty : Bag E := ⟨fun _ => 0, [], fun _ _ => rfl⟩
open Classical in
noncomputable def of (y : E) (n : Int) : Bag E :=
  ⟨fun x => if x = y then n.toNat else 0, [y], fun _ h => if_neg (mt List.mem_singleton.mpr h)⟩
def union_disjoint (a b : Bag E) : Bag E := zip (· + ·) rfl a b
def union_max (a b : Bag E) : Bag E := zip Max.max rfl a b
def inter_min (a b : Bag E) : Bag E := zip Min.min rfl a b
def difference_subtract (a b : Bag E) : Bag E := zip (· - ·) rfl a b
def count (x : E) (a : Bag E) : Int := a.copies x
def member (x : E) (a : Bag E) : Prop := 0 < a.copies x
def subbag (a b : Bag E) : Prop := ∀ x, a.copies x ≤ b.copies x

instance : Nonempty (Bag E) := ⟨empty⟩

theorem ext (a b : Bag E) : a = b ↔ ∀ x, a.copies x = b.copies x :=
  ⟨fun h _ => h ▸ rfl, fun h => by cases a; cases b; congr; exact funext h⟩

end Bag
end Smt
