; A unit that no bound mentions must not get the number that the bounds give another term.
(set-info :status sat)
(declare-const a Int) (declare-const b Int) (declare-const e Int)
(declare-fun u (Int Int) Int :assoc :unit e)
(assert (<= a 0))
(assert (= a (u b 2)))
(check-sat)
