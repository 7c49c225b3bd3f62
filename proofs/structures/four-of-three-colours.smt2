; Four terms cannot differ in a sort of three values.
(set-logic ALL)
(set-info :status unsat)
(declare-datatype Colour ((red) (green) (blue)))
(declare-fun colour (Int) Colour)
(assert (distinct (colour 1) (colour 2) (colour 3) (colour 4)))
(check-sat)
