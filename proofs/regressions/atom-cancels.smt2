; A model needs a value for c0, though it cancels.
(set-info :status sat)
(declare-fun c0 () Int)
(declare-fun c1 () Int)
(declare-fun u12 (Int Int) Int)
(assert (= 2 (u12 c1 (- c0 c0))))
(check-sat)
