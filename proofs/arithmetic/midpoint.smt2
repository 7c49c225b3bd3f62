; The midpoint of a binary search lies within its range.
(set-logic ALL)
(set-info :status unsat)
(declare-const low Int) (declare-const high Int)
(assert (<= low high))
(assert (not (<= low (+ low (div (- high low) 2)) high)))
(check-sat)
