; De Morgan's law, in the syntax of Z3's sets.
(set-logic ALL)
(set-info :status unsat)
(declare-const a (Array Int Bool))
(declare-const b (Array Int Bool))
(assert (distinct (complement (union a b)) (intersection (complement b) (complement a))))
(check-sat)
