; Only Int and Real can be read for N.

(axiom non-negative-product (N) (forall ((a N) (b N)) (=> (<= 0 a) (<= 0 b) (<= 0 (* a b)))))
(axiom positive-product (N) (forall ((a N) (b N)) (=> (< 0 a) (< 0 b) (< 0 (* a b)))))
(axiom square (N) (forall ((a N)) (<= 0 (* a a))))
(axiom quotient () (forall ((a Real) (b Real)) (or (= b 0.0) (= a (* b (/ a b))))))

; @max and @min are the larger and the smaller of two numbers.
(axiom maximum (N) (forall ((c Bool) (a N) (b N))
  (or (and c (< a b)) (and (not c) (< b a)) (= (ite c a b) (@max a b)))))
(axiom minimum (N) (forall ((c Bool) (a N) (b N))
  (or (and c (> a b)) (and (not c) (> b a)) (= (ite c a b) (@min a b)))))
(axiom extremum-laws (N) (forall ((a N) (b N) (c N)) (and
  (= (@max a (@max b c)) (@max (@max a b) c)) (= (@max a b) (@max b a)) (= (@max a a) a)
  (= (@min a (@min b c)) (@min (@min a b) c)) (= (@min a b) (@min b a)) (= (@min a a) a))))
