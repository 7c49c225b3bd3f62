; A real whose double is an integer is its floor or a half more.
(set-logic ALL)
(set-info :status unsat)
(declare-const x Real)
(assert (is_int (* 2 x)))
(assert (distinct (abs (- (to_int x) x)) 0.0 0.5))
(check-sat)
