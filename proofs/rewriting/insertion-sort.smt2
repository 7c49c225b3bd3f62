; Recursive definitions on constructors compute.
(set-info :status unsat)
(declare-datatype List ((nil) (cons (head Int) (tail List))))
(define-fun-rec insert ((n Int) (l List)) List
  (ite (or (= l nil) (<= n (head l))) (cons n l) (cons (head l) (insert n (tail l)))))
(define-fun-rec sorted ((l List)) List (match l ((nil nil) ((cons n rest) (insert n (sorted rest))))))
(assert (distinct (sorted (cons 3 (cons 1 (cons 2 nil)))) (cons 1 (cons 2 (cons 3 nil)))))
(check-sat)
