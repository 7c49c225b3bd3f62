; I is the sort of the indices, and E that of the elements.

(axiom stored (I E) (forall ((a (Array I E)) (i I) (v E)) (= (select (store a i v) i) v)))
(axiom store (I E) (forall ((a (Array I E)) (i I) (v E) (j I))
  (or (= i j) (= (select (store a i v) j) (select a j)))))
(axiom const (I E) (forall ((v E) (j I)) (= (select ((as const (Array I E)) v) j) v)))
(axiom array-extensionality (I E) (forall ((a (Array I E)) (b (Array I E)))
  (or (= a b) (not (forall ((i I)) (= (select a i) (select b i)))))))

; Z3's sets.
(axiom union (I) (forall ((a (Array I Bool)) (b (Array I Bool)) (j I))
  (= (select (union a b) j) (or (select a j) (select b j)))))
(axiom intersection (I) (forall ((a (Array I Bool)) (b (Array I Bool)) (j I))
  (= (select (intersection a b) j) (and (select a j) (select b j)))))
(axiom setminus (I) (forall ((a (Array I Bool)) (b (Array I Bool)) (j I))
  (= (select (setminus a b) j) (and (select a j) (not (select b j))))))
(axiom complement (I) (forall ((a (Array I Bool)) (j I)) (= (select (complement a) j) (not (select a j)))))
(axiom subset (I) (forall ((a (Array I Bool)) (b (Array I Bool))) (= (subset a b) (= (union a b) b))))
(axiom array-laws (I) (forall ((a (Array I Bool)) (b (Array I Bool)) (c (Array I Bool))) (and
  (= (union (union a b) c) (union a (union b c))) (= (union a b) (union b a)) (= (union a a) a)
  (= (intersection (intersection a b) c) (intersection a (intersection b c)))
  (= (intersection a b) (intersection b a)) (= (intersection a a) a))))
