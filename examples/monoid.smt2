; Three equations between products, to complete.
(declare-sort S 0)
(declare-fun u (S S) S :ac)
(declare-const a S) (declare-const b S) (declare-const c S) (declare-const d S)
(assert (= (u a b) c))
(assert (= (u a d) b))
(assert (= (u c c) d))
