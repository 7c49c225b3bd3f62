; Only a bit-vector sort can be read for B. Its literals bv0 and bv1 are 0 and 1, and @ones has every bit set.

(axiom bit-vector-laws (B) (forall ((a B) (b B) (c B)) (and
  (= (bvadd a (bvadd b c)) (bvadd (bvadd a b) c)) (= (bvadd a b) (bvadd b a)) (= (bvadd a (as bv0 B)) a)
  (= (bvmul a (bvmul b c)) (bvmul (bvmul a b) c)) (= (bvmul a b) (bvmul b a)) (= (bvmul a (as bv1 B)) a)
  (= (bvxor a (bvxor b c)) (bvxor (bvxor a b) c)) (= (bvxor a b) (bvxor b a)) (= (bvxor a (as bv0 B)) a)
  (= (bvor a (bvor b c)) (bvor (bvor a b) c)) (= (bvor a b) (bvor b a)) (= (bvor a (as bv0 B)) a) (= (bvor a a) a)
  (= (bvand a (bvand b c)) (bvand (bvand a b) c)) (= (bvand a b) (bvand b a)) (= (bvand a (as @ones B)) a)
  (= (bvand a a) a))))
