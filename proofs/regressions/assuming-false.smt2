; An assumption may be a constant.
(set-info :status unsat)
(check-sat-assuming (false))
(set-info :status unsat)
(check-sat-assuming ((not true)))
