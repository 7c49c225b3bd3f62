; A line built from a head and a tail is the line built piece by piece.
(set-info :status unsat)
(set-logic ALL)
(declare-const scheme String) (declare-const host String) (declare-const port String) (declare-const path String)
(declare-const query String) (declare-const front String) (declare-const back String)
(assert (= front (str.++ (str.++ scheme "://") (str.++ host ":"))))
(assert (= back (str.++ port (str.++ (str.++ path "?") query))))
(assert (not (= (str.++ front back) (str.++ (str.++ (str.++ (str.++ (str.++ (str.++ (str.++ scheme "://") host) ":") port) path) "?") query))))
(check-sat)
