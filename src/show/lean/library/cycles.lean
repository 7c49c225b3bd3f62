namespace Rule

theorem inside {α : Type} [SizeOf α] {n : Nat} {a b : α} (h : a = b) (less : n < sizeOf b) : n < sizeOf a := h ▸ less
theorem within {l m n : Nat} (outer : m < n) (inner : l < m) : l < n := Nat.lt_trans inner outer
theorem never {n : Nat} (h : n < n) : False := Nat.lt_irrefl n h

end Rule
