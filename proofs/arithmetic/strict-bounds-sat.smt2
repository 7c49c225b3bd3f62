; The model needs a fraction between two strict bounds.
(set-logic ALL)
(set-info :status sat)
(declare-fun g (Real) Real)
(declare-const x Real) (declare-const y Real)
(assert (< 0 x y 1))
(assert (< (g y) (g x) y))
(check-sat)
