; 91 is no prime.
(set-info :status sat)
(declare-const p Int) (declare-const q Int)
(assert (and (< 1 p) (< p q) (= (* p q) 91)))
(check-sat)
