; Patterns that match only modulo linear arithmetic, and other kinds of axiom.
(declare-sort Number 0)
(declare-sort Even 0)
(declare-subsort Even Number)
(declare-fun plus (Number Number) Number :ac)
(declare-fun plus (Even Even) Even)
(declare-fun halves (Number) Bool)
(declare-fun total (Int) Int)
(declare-fun even (Int) Bool)
(declare-fun scale (Real) Real)
(declare-fun near (Int Int) Bool :comm)
(assert (forall ((n Int)) (! (= (total (+ n 1)) (+ (total n) n 1)) :pattern ((total (+ n 1))))))
(assert (forall ((n Int)) (even (* 2 n))))
(assert (forall ((x Real)) (! (= (scale (* 3 x)) (* 3 (scale x))) :pattern ((scale (* 3 x))))))
(assert (forall ((n Int)) (near n (+ n 1))))
(assert (forall ((e Even)) (halves e)))
(declare-const i Int)
(declare-const j Int)
(declare-const r Real)
(declare-const two Even)
(declare-const four Even)
(declare-const n Number)

; A recurrence, unfolded three times.
(push 1)
(assert (not (= (total (+ i 3)) (+ (total i) (* 3 i) 6))))
(set-info :status unsat)
(check-sat)
(pop 1)

; A recurrence on numbers.
(push 1)
(assert (not (=> (= (total 0) 0) (= (total 10) 55))))
(set-info :status unsat)
(check-sat)
(pop 1)

; A sum that is a multiple of two.
(push 1)
(assert (not (=> (= j (+ i 4)) (even (+ i j)))))
(set-info :status unsat)
(check-sat)
(pop 1)

; Division in a pattern over Real.
(push 1)
(assert (not (= (scale r) (* 9 (scale (/ r 9))))))
(set-info :status unsat)
(check-sat)
(pop 1)

; Arguments in either order.
(push 1)
(assert (not (near (+ i 5) (+ i 4))))
(set-info :status unsat)
(check-sat)
(pop 1)

; A variable of a subsort takes the member of a class that has it.
(push 1)
(assert (not (=> (= n (plus two four)) (halves n))))
(set-info :status unsat)
(check-sat)
(pop 1)

; Alternating quantifiers.
(push 1)
(assert (not (forall ((x Int)) (exists ((y Int)) (near y x)))))
(set-info :status unsat)
(check-sat)
(pop 1)

; The drinker's paradox.
(push 1)
(assert (not (exists ((x Int)) (=> (even x) (forall ((y Int)) (even y))))))
(set-info :status unsat)
(check-sat)
(pop 1)
