; A critical pair of an AC symbol on Int contradicts a strict bound.
(set-logic ALL)
(set-info :status unsat)
(declare-fun v (Int Int) Int :ac)
(declare-const a Int) (declare-const b Int) (declare-const c Int) (declare-const d Int) (declare-const e Int)
(assert (= (v a b) d))
(assert (= (v a c) e))
(assert (< (v d c) (v e b)))
(check-sat)
