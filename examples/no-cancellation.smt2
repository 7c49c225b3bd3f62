; An associative and commutative operator need not cancel.
(declare-sort S 0)
(declare-fun u (S S) S :ac)
(declare-const a S) (declare-const b S) (declare-const c S)
(assert (= (u a c) (u b c)))
(assert (not (= a b)))
(check-sat)
(get-value (a b (u a c) (u c b)))
