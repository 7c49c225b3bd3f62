(axiom string-laws () (forall ((a String) (b String) (c String)) (and
  (= (str.++ a (str.++ b c)) (str.++ (str.++ a b) c)) (= (str.++ a "") a) (= (str.++ "" a) a))))

; Only a sequence sort can be read for Q.
(axiom sequence-laws (Q) (forall ((a Q) (b Q) (c Q)) (and
  (= (seq.++ a (seq.++ b c)) (seq.++ (seq.++ a b) c)) (= (seq.++ a (as seq.empty Q)) a) (= (seq.++ (as seq.empty Q) a) a))))
