; The size of a union of bags, some of them doubled or shifted, is the sum of the sizes of the parts.
(set-info :status unsat)
(set-logic UFLIA)
(declare-sort Bag 0)
(declare-const empty Bag)
(declare-fun single (Int) Bag)
(declare-fun union (Bag Bag) Bag)
(declare-fun size (Bag) Int)
(declare-fun twice (Bag) Bag)
(declare-fun shift (Bag) Bag)
(declare-const a Bag)
(declare-const b Bag)
(declare-const c Bag)
(declare-const d Bag)
(declare-const e Bag)
(declare-const f Bag)
(declare-const i Int)
(declare-const j Int)
(declare-const k Int)
(assert (forall ((x Bag) (y Bag) (z Bag)) (= (union x (union y z)) (union (union x y) z))))
(assert (forall ((x Bag) (y Bag)) (= (union x y) (union y x))))
(assert (forall ((x Bag)) (= x (union x empty))))
(assert (= 0 (size empty)))
(assert (forall ((n Int)) (= 1 (size (single n)))))
(assert (forall ((x Bag) (y Bag)) (= (+ (size x) (size y)) (size (union x y)))))
(assert (forall ((x Bag)) (= (union x x) (twice x))))
(assert (= empty (shift empty)))
(assert (forall ((n Int)) (= (single (+ n 1)) (shift (single n)))))
(assert (forall ((x Bag) (y Bag)) (= (union (shift x) (shift y)) (shift (union x y)))))
(assert (forall ((x Bag)) (= (size x) (size (shift x)))))
(assert
 (not
  (=
   (size
    (union
     (twice
      (union
       (shift (union (union a (single i)) (twice (union (union b (single j)) (shift (union c (single 7)))))))
       d))
     (shift (union (union (union e (single k)) (twice (twice (union f (single i))))) empty))))
   (+
    (+
     (+ (size e) (size (union (union d a) (twice (union (union f c) b)))))
     (size (union (union (twice (union (union b c) f)) a) d)))
    15))))
(check-sat)
