; A model needs a value for y, though its coefficient is zero.
(set-info :status sat)
(declare-fun x () Int)
(declare-fun y () Int)
(assert (= x (* 0 y)))
(check-sat)
