; Reversing nested appends gives the expected list, and its length and total are the expected sums.
(set-info :status unsat)
(set-logic UFLIA)
(declare-sort Items 0)
(declare-const empty Items)
(declare-fun item (Int) Items)
(declare-fun append (Items Items) Items)
(declare-fun reverse (Items) Items)
(declare-fun length (Items) Int)
(declare-fun total (Items) Int)
(declare-const a Items)
(declare-const b Items)
(declare-const c Items)
(declare-const d Items)
(declare-const i Int)
(declare-const j Int)
(assert (forall ((x Items) (y Items) (z Items)) (= (append (append x y) z) (append x (append y z)))))
(assert (forall ((x Items)) (= x (append x empty))))
(assert (forall ((x Items)) (= (append empty x) x)))
(assert (= empty (reverse empty)))
(assert (forall ((n Int)) (= (reverse (item n)) (item n))))
(assert (forall ((x Items) (y Items)) (= (append (reverse y) (reverse x)) (reverse (append x y)))))
(assert (forall ((x Items)) (= (reverse (reverse x)) x)))
(assert (= 0 (length empty)))
(assert (forall ((n Int)) (= (length (item n)) 1)))
(assert (forall ((x Items) (y Items)) (= (+ (length x) (length y)) (length (append x y)))))
(assert (forall ((x Items)) (= (length (reverse x)) (length x))))
(assert (= 0 (total empty)))
(assert (forall ((n Int)) (= (total (item n)) n)))
(assert (forall ((x Items) (y Items)) (= (+ (total x) (total y)) (total (append x y)))))
(assert (forall ((x Items)) (= (total (reverse x)) (total x))))
(assert
 (not
  (and
   (=
    (reverse
     (append
      (append
       (reverse (append (append a (item i)) (reverse (append (append b (item 3)) c))))
       (append (append (item j) (reverse (append d (reverse (append a (item (+ i j))))))) empty))
      (reverse (append c b))))
    (append
     (append
      (append
       (append
        (append (append (append (append (append (append c b) d) (item (+ i j))) (reverse a)) (item j)) a)
        (item i))
       (reverse c))
      (item 3))
     (reverse b)))
   (=
    (length
     (append
      (append (reverse (append (append a (item i)) (reverse (append (append b (item 3)) c)))) (item j))
      (reverse (append (append d (item 0)) a))))
    (+ (+ (length (append d c)) (length (append (append a b) a))) 4))
   (=
    (total
     (append
      (reverse (append (append (item i) a) (item 5)))
      (reverse (append b (reverse (append (append (item j) c) (item 7)))))))
    (+ (+ (+ (total (append (append c b) a)) j) i) 12)))))
(check-sat)
