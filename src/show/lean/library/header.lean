/-
Written by `acx show --format lean`. Lean 4 checks this file with its core library alone.

Read the theorem `unsat` at the end: it says that the problem's assertions are contradictory. It may mention
the datatypes above it and the definitions under `Smt`. All under `Rule` and `Proof` is its proof.
-/
set_option autoImplicit false
set_option genInjectivity false
set_option linter.all false
set_option linter.unusedVariables false
set_option linter.unusedSectionVars false
set_option linter.unusedSimpArgs false
set_option linter.constructorNameAsVariable false
set_option maxHeartbeats 0
set_option maxRecDepth 100000
