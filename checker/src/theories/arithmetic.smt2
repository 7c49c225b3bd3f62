; Where N is a parameter, only Int and Real can be read for it.

(axiom trichotomy (N) (forall ((a N) (b N)) (or (= a b) (< a b) (< b a))))
(axiom abs (N) (forall ((a N)) (= (abs a) (ite (< a 0) (- a) a))))

; Euclidean division. Nothing is said of the divisor zero.
(axiom division () (forall ((a Int) (b Int)) (or (= b 0) (= a (+ (* b (div a b)) (mod a b))))))
(axiom remainder-lower () (forall ((a Int) (b Int)) (or (= b 0) (<= 0 (mod a b)))))
(axiom remainder-positive () (forall ((a Int) (b Int)) (or (<= b 0) (< (mod a b) b))))
(axiom remainder-negative () (forall ((a Int) (b Int)) (or (>= b 0) (< (mod a b) (- b)))))

(axiom floor-lower () (forall ((x Real)) (<= (to_real (to_int x)) x)))
(axiom floor-upper () (forall ((x Real)) (< x (+ (to_real (to_int x)) 1.0))))
(axiom is_int () (forall ((x Real)) (= (is_int x) (= x (to_real (to_int x))))))
