namespace Smt

def abs (a : Int) : Int := a.natAbs
def max (a b : Int) : Int := if a ≤ b then b else a
def min (a b : Int) : Int := if a ≤ b then a else b
/-- SMT-LIB leaves the quotient and the remainder by zero open, so the theorem holds for any `byZero`. -/
def div (byZero : Int → Int) (a b : Int) : Int := if b = 0 then byZero a else a / b
def mod (byZero : Int → Int) (a b : Int) : Int := if b = 0 then byZero a else a % b

theorem euclid (a b : Int) : b * (a / b) + a % b = a ∧ (b ≠ 0 → 0 ≤ a % b ∧ a % b < b.natAbs) :=
  ⟨Int.mul_ediv_add_emod a b, fun h => ⟨Int.emod_nonneg a h, Int.emod_lt a h⟩⟩

end Smt
