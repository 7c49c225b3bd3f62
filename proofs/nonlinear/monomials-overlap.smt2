; Two known products share a factor.
(set-info :status unsat)
(declare-const a Int) (declare-const b Int) (declare-const e Int) (declare-const p Int) (declare-const q Int)
(assert (and (= (* e a) p) (= (* e b) q)))
(assert (distinct (* a q) (* b p)))
(check-sat)
