; The offset of a cell in a four-dimensional array is the same in nested form and as a sum of strides.
(set-info :status unsat)
(set-logic ALL)
(declare-const i Int) (declare-const j Int) (declare-const k Int) (declare-const l Int)
(declare-const rows Int) (declare-const cols Int) (declare-const depth Int)
(declare-fun cell (Int) Int)
(assert (not (= (cell (+ (* (+ (* (+ (* i rows) j) cols) k) depth) l))
                (cell (+ l (* depth k) (* j (* depth cols)) (* (* cols i) (* depth rows)))))))
(check-sat)
