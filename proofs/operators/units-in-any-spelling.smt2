; Each unit vanishes, however its literal is written.
(set-info :status unsat)
(declare-const x (_ BitVec 8)) (declare-const y (_ BitVec 8)) (declare-const zero (_ BitVec 8))
(assert (= zero #b00000000))
(assert (distinct (bvadd (bvmul x #x01) zero (bvand (_ bv255 8) y y)) (bvor (bvadd y x) #x00)))
(check-sat)
