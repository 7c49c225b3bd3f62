; A cell of an earlier row lies before every cell of a later one.
(set-info :status unsat)
(declare-const i Int) (declare-const j Int) (declare-const k Int) (declare-const n Int)
(assert (and (< i j) (<= 0 k) (< k n)))
(assert (>= (+ (* i n) k) (* j n)))
(check-sat)
