; In a finite model an associative symbol on Bool has a table.
(set-info :status sat)
(declare-fun p () Bool)
(declare-fun u (Bool Bool) Bool :assoc)
(assert (forall ((x Bool)) p))
(check-sat)
