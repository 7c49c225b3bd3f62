; No list of two or more elements is the tail of its tail.
(set-logic ALL)
(set-info :status unsat)
(declare-datatype List (par (T) ((nil) (cons (head T) (tail (List T))))))
(declare-const l (List Int))
(assert (distinct l (as nil (List Int))))
(assert (not ((_ is nil) (tail l))))
(assert (= (tail (tail l)) l))
(check-sat)
