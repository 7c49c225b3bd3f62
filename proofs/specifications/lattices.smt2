; A distributive lattice and its order.
(declare-sort L 0)
(declare-fun join (L L) L :ac :idem)
(declare-fun meet (L L) L :ac :idem)
(declare-fun below (L L) Bool)
(declare-fun f (L) L)
(assert (forall ((x L) (y L)) (= (join x (meet x y)) x)))
(assert (forall ((x L) (y L)) (= (meet x (join x y)) x)))
(assert (forall ((x L) (y L) (z L)) (= (meet x (join y z)) (join (meet x y) (meet x z)))))
(assert (forall ((x L) (y L)) (= (below x y) (= (join x y) y))))
(assert (forall ((x L) (y L)) (= (f (join x y)) (join (f x) (f y)))))
(declare-const a L)
(declare-const b L)
(declare-const c L)
(declare-const d L)

; The order is transitive.
(push 1)
(assert (not (=> (and (below a b) (below b c)) (below a c))))
(set-info :status unsat)
(check-sat)
(pop 1)

; A meet lies below a join.
(push 1)
(assert (not (below (meet a b c) (join d b))))
(set-info :status unsat)
(check-sat)
(pop 1)

; What keeps joins is monotone.
(push 1)
(assert (not (=> (below a b) (below (f a) (f b)))))
(set-info :status unsat)
(check-sat)
(pop 1)

; The meet is the greatest lower bound.
(push 1)
(assert (not (=> (and (below c a) (below c b)) (below c (meet a b)))))
(set-info :status unsat)
(check-sat)
(pop 1)

; The dual law of distributivity.
(push 1)
(assert (not (= (join a (meet b c)) (meet (join a b) (join a c)))))
(set-info :status unsat)
(check-sat)
(pop 1)

; Cancellation.
(push 1)
(assert (not (=> (and (= (join a b) (join a c)) (= (meet a b) (meet a c))) (= b c))))
(set-info :status unsat)
(check-sat)
(pop 1)
