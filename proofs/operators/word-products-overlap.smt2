; Two known products of 64-bit words share a factor, so two longer products are equal.
(set-info :status unsat)
(set-logic ALL)
(declare-const a (_ BitVec 64)) (declare-const b (_ BitVec 64)) (declare-const c (_ BitVec 64)) (declare-const d (_ BitVec 64))
(declare-const e (_ BitVec 64)) (declare-const p (_ BitVec 64)) (declare-const q (_ BitVec 64))
(assert (= p (bvmul (bvmul a b) c)))
(assert (= q (bvmul d (bvmul e a))))
(assert (not (= (bvmul (bvmul e p) d) (bvmul c (bvmul q b)))))
(check-sat)
