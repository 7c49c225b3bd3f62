; Finite sets, specified by membership and extensionality.
(declare-sort Element 0)
(declare-sort Set 0)
(declare-const empty Set)
(declare-fun union (Set Set) Set :ac :idem :unit empty)
(declare-fun inter (Set Set) Set :ac :idem)
(declare-fun diff (Set Set) Set)
(declare-fun single (Element) Set)
(declare-fun in (Element Set) Bool)
(declare-fun subset (Set Set) Bool)
(assert (forall ((x Element)) (not (in x empty))))
(assert (forall ((x Element) (y Element)) (= (in x (single y)) (= x y))))
(assert (forall ((x Element) (s Set) (t Set)) (= (in x (union s t)) (or (in x s) (in x t)))))
(assert (forall ((x Element) (s Set) (t Set)) (= (in x (inter s t)) (and (in x s) (in x t)))))
(assert (forall ((x Element) (s Set) (t Set)) (= (in x (diff s t)) (and (in x s) (not (in x t))))))
(assert (forall ((s Set) (t Set)) (= (subset s t) (forall ((x Element)) (=> (in x s) (in x t))))))
(assert (forall ((s Set) (t Set)) (=> (and (subset s t) (subset t s)) (= s t))))
(declare-const a Set)
(declare-const b Set)
(declare-const c Set)
(declare-const d Set)
(declare-const p Element)
(declare-const q Element)

; An inserted element is a member.
(push 1)
(assert (not (in p (union a (single q) b (single p) c))))
(set-info :status unsat)
(check-sat)
(pop 1)

; Inclusion is transitive.
(push 1)
(assert (not (=> (and (subset a b) (subset b c)) (subset a c))))
(set-info :status unsat)
(check-sat)
(pop 1)

; Union is monotone.
(push 1)
(assert (not (=> (and (subset a b) (subset c d)) (subset (union c a) (union b d)))))
(set-info :status unsat)
(check-sat)
(pop 1)

; One half of distributivity.
(push 1)
(assert (not (subset (inter a (union b c)) (union (inter b a) (inter a c)))))
(set-info :status unsat)
(check-sat)
(pop 1)

; Distributivity, by extensionality.
(push 1)
(assert (not (= (inter a (union b c)) (union (inter b a) (inter a c)))))
(set-info :status unsat)
(check-sat)
(pop 1)

; De Morgan's law, by extensionality.
(push 1)
(assert (not (= (diff a (union b c)) (inter (diff a b) (diff a c)))))
(set-info :status unsat)
(check-sat)
(pop 1)

; Singletons are injective.
(push 1)
(assert (not (=> (= (single p) (single q)) (= p q))))
(set-info :status unsat)
(check-sat)
(pop 1)

; A union with a singleton is not empty.
(push 1)
(assert (not (distinct (union a (single p) b) empty)))
(set-info :status unsat)
(check-sat)
(pop 1)
