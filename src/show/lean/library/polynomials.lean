namespace Rule

theorem multiple (m : Int) {a b : Int} (h : a = b) : m * (a - b) = 0 := by rw [h, Int.sub_self, Int.mul_zero]
theorem plus {a b : Int} (p : a = 0) (q : b = 0) : a + b = 0 := by omega
theorem cancel {k a b s : Int} (identity : k * (a - b) = s) (h : s = 0) (check : (k != 0) = true) : a = b :=
  Int.sub_eq_zero.mp ((Int.mul_eq_zero.mp (identity.trans h)).resolve_left (bne_iff_ne.mp check))

end Rule
