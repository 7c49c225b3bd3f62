; Concatenation is associative, and the empty sequence is its unit.
(set-info :status unsat)
(declare-const s (Seq Int)) (declare-const t (Seq Int)) (declare-const front (Seq Int))
(assert (= front (seq.++ s (seq.unit 1))))
(assert (distinct (seq.++ front (seq.++ (as seq.empty (Seq Int)) t)) (seq.++ s (seq.++ (seq.unit 1) t))))
(check-sat)
