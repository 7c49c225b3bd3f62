; Lists under an associative append.
(declare-sort List 0)
(declare-const nil List)
(declare-fun append (List List) List :assoc :unit nil)
(declare-fun one (Int) List)
(declare-fun reverse (List) List)
(declare-fun length (List) Int)
(declare-fun mem (Int List) Bool)
(declare-fun prefix (List List) Bool)
(assert (forall ((x Int)) (= (reverse (one x)) (one x))))
(assert (forall ((l List) (m List)) (= (reverse (append l m)) (append (reverse m) (reverse l)))))
(assert (forall ((l List)) (! (= (reverse (reverse l)) l) :pattern ((reverse (reverse l))))))
(assert (forall ((x Int)) (= (length (one x)) 1)))
(assert (forall ((l List) (m List)) (= (length (append l m)) (+ (length l) (length m)))))
(assert (forall ((x Int) (l List) (m List)) (mem x (append l (one x) m))))
(assert (forall ((l List) (m List)) (= (prefix l m) (exists ((rest List)) (= (append l rest) m)))))
(declare-const a List)
(declare-const b List)
(declare-const c List)
(declare-const i Int)
(declare-const j Int)

; Reversal.
(push 1)
(assert (not (= (reverse (append a (one i) b (one j))) (append (one j) (reverse b) (one i) (reverse a)))))
(set-info :status unsat)
(check-sat)
(pop 1)

; A palindrome.
(push 1)
(assert (not (= (reverse (append a (one i) (reverse a))) (append a (one i) (reverse a)))))
(set-info :status unsat)
(check-sat)
(pop 1)

; Length does not see the order.
(push 1)
(assert (not (= (length (append a (one i) b c)) (+ 1 (length (append c b a))))))
(set-info :status unsat)
(check-sat)
(pop 1)

; Both variables take parts that are no terms.
(push 1)
(assert (not (mem (+ i 1) (append a b (one (+ 1 i)) c a))))
(set-info :status unsat)
(check-sat)
(pop 1)

; Being a prefix is transitive.
(push 1)
(assert (not (=> (and (prefix a b) (prefix b c)) (prefix a c))))
(set-info :status unsat)
(check-sat)
(pop 1)
