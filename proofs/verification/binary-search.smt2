; Binary search keeps its invariant: the value occurs only between low and high.
(declare-fun sorted ((Array Int Int) Int) Bool)
(assert (forall ((a (Array Int Int)) (n Int))
  (= (sorted a n) (forall ((i Int) (j Int)) (=> (and (<= 0 i) (<= i j) (< j n)) (<= (select a i) (select a j)))))))
(declare-const a (Array Int Int))
(declare-const n Int)
(declare-const value Int)
(declare-const low Int)
(declare-const high Int)
(define-fun middle () Int (+ low (div (- high low) 2)))
(define-fun confined ((from Int) (to Int)) Bool
  (forall ((i Int)) (=> (and (<= 0 i) (< i n) (= (select a i) value)) (<= from i to))))
(assert (and (sorted a n) (<= 0 low high) (< high n) (confined low high)))
(assert (not (and
  (=> (< (select a middle) value) (confined (+ middle 1) high))
  (=> (> (select a middle) value) (confined low (- middle 1))))))
(set-info :status unsat)
(check-sat)
