; Assertions on heaps under a separating conjunction.
(declare-sort Heap 0)
(declare-const emp Heap)
(declare-fun star (Heap Heap) Heap :ac :unit emp)
(declare-fun cell (Int Int) Heap)
(declare-fun segment (Int Int) Heap)
(declare-fun entails (Heap Heap) Bool)
(declare-fun valid (Heap) Bool)
(assert (forall ((p Heap)) (entails p p)))
(assert (forall ((p Heap) (q Heap) (r Heap)) (=> (and (entails p q) (entails q r)) (entails p r))))
(assert (forall ((p Heap) (q Heap) (r Heap)) (=> (entails p q) (entails (star p r) (star q r)))))
(assert (forall ((x Int) (y Int)) (entails (cell x y) (segment x y))))
(assert (forall ((x Int) (y Int) (z Int)) (entails (star (segment x y) (segment y z)) (segment x z))))
(assert (forall ((p Heap) (q Heap)) (=> (valid (star p q)) (valid p))))
(assert (forall ((x Int) (y Int) (z Int)) (not (valid (star (cell x y) (cell x z))))))
(declare-const a Heap)
(declare-const b Heap)
(declare-const c Heap)
(declare-const d Heap)
(declare-const i Int)
(declare-const j Int)
(declare-const k Int)
(declare-const l Int)

; The frame rule.
(push 1)
(assert (not (entails (star a (cell i j) b c d) (star d c (segment i j) b a))))
(set-info :status unsat)
(check-sat)
(pop 1)

; Two segments make one, under a frame.
(push 1)
(assert (not (entails (star (segment j k) a (segment i j) b) (star b (segment i k) a))))
(set-info :status unsat)
(check-sat)
(pop 1)

; Two entailments side by side.
(push 1)
(assert (not (=> (and (entails a b) (entails c d)) (entails (star a c) (star d b)))))
(set-info :status unsat)
(check-sat)
(pop 1)

; Two cells make a segment.
(push 1)
(assert (not (entails (star (cell j k) (cell i j)) (segment i k))))
(set-info :status unsat)
(check-sat)
(pop 1)

; Separate cells have different addresses.
(push 1)
(assert (not (=> (valid (star a (cell i k) b (cell (+ j 1) l) c)) (distinct (- i 1) j))))
(set-info :status unsat)
(check-sat)
(pop 1)
