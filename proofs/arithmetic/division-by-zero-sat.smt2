; A division by zero is some function of its arguments.
(set-logic ALL)
(set-info :status sat)
(declare-const a Int) (declare-const b Int)
(assert (= (div a 0) 3))
(assert (= (div b 0) 4))
(assert (< (mod a 0) 0))
(check-sat)
