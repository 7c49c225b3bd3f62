(axiom string-laws () (forall ((a String) (b String) (c String)) (and
  (= (str.++ a (str.++ b c)) (str.++ (str.++ a b) c)) (= (str.++ a "") a) (= (str.++ "" a) a))))
