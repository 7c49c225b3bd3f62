; Dividing and multiplying by a positive real gives the dividend back.
(set-info :status unsat)
(declare-const x Real) (declare-const y Real) (declare-const z Real)
(assert (and (< 0.0 y) (< (/ x y) z) (<= (* z y) x)))
(check-sat)
