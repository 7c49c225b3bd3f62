; One turn of a loop keeps the closed form of a sum of squares.
(set-info :status unsat)
(set-logic ALL)
(declare-const n Int) (declare-const m Int) (declare-const s Int) (declare-const t Int)
(assert (= (* 6 s) (* n (+ n 1) (+ (* 2 n) 1))))
(assert (= m (+ n 1)))
(assert (= t (+ s (* m m))))
(assert (not (= (* 6 t) (* m (+ m 1) (+ (* 2 m) 1)))))
(check-sat)
