namespace Smt
variable {I E : Type}

def Array (I E : Type) : Type := I → E
instance [Nonempty E] : Nonempty (Array I E) := inferInstanceAs (Nonempty (I → E))

def select (a : Array I E) (i : I) : E := a i
open Classical in
noncomputable def store (a : Array I E) (i : I) (v : E) : Array I E := fun j => if i = j then v else a j
def const (v : E) : Array I E := fun _ => v

def union (a b : Array I Prop) : Array I Prop := fun i => a i ∨ b i
def intersection (a b : Array I Prop) : Array I Prop := fun i => a i ∧ b i
def setminus (a b : Array I Prop) : Array I Prop := fun i => a i ∧ ¬b i
def complement (a : Array I Prop) : Array I Prop := fun i => ¬a i
def subset (a b : Array I Prop) : Prop := ∀ i, a i → b i

theorem Array.ext (a b : Array I E) : a = b ↔ ∀ i, select a i = select b i := funext_iff

end Smt
