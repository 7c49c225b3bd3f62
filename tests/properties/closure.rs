//! The engine against the oracle, on equations between free symbols.

use acx::{Answer, Operator, Solver, Verified};
use quickcheck::{Arbitrary, Gen};

use crate::oracle::{Equation, STRATEGIES, Term, script};
use crate::random::Dice;
use crate::{Outcome, holds, require};

impl Arbitrary for Term {
    fn arbitrary(g: &mut Gen) -> Self {
        fn term(g: &mut Gen, depth: usize) -> Term {
            let symbols = [('a', 0), ('b', 0), ('c', 0), ('f', 1), ('f', 1), ('h', 1), ('g', 2)];
            let (symbol, arity) = g.pick(if depth == 0 { &symbols[..3] } else { &symbols });
            Term(symbol, (0..arity).map(|_| term(g, depth - 1)).collect())
        }
        term(g, 3)
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        Box::new(self.1.clone().into_iter())
    }
}

/// Equations, and terms to sort into classes.
#[derive(Clone, Debug)]
struct Question(Vec<Equation>, Vec<Term>);

impl Arbitrary for Question {
    fn arbitrary(g: &mut Gen) -> Self {
        let equations = (0..g.between(1, 7)).map(|_| Arbitrary::arbitrary(g)).collect();
        Self(equations, (0..8).map(|_| Term::arbitrary(g)).collect())
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        Box::new((self.0.clone(), self.1.clone()).shrink().map(|(equations, terms)| Self(equations, terms)))
    }
}

impl Question {
    fn ask(&self) -> (Solver, Vec<acx::Term>) {
        let mut solver = Solver::new();
        solver.read(&script(&self.0, &self.1)).unwrap();
        let terms = self.1.iter().map(|term| solver.parse_term(&format!("{term:?}")).unwrap()).collect();
        (solver, terms)
    }

    fn compare(&self, mut are_equal: impl FnMut(usize, usize) -> bool) -> Outcome {
        let pairs = (0..self.1.len()).flat_map(|second| (0..second).map(move |first| (first, second)));
        let engine: Vec<_> = pairs.map(|(first, second)| (first, second, are_equal(first, second))).collect();
        STRATEGIES.iter().try_for_each(|(name, strategy)| {
            let classes = strategy(&self.0, &self.1);
            engine.iter().try_for_each(|&(first, second, is_equal)| {
                require(is_equal == (classes[first] == classes[second]), || {
                    format!("only {name} or the engine equates {:?} and {:?}", self.1[first], self.1[second])
                })
            })
        })
    }
}

#[test]
fn the_engine_proves_the_equations_that_each_strategy_does() {
    fn property(question: Question) -> Outcome {
        let (mut solver, terms) = question.ask();
        question.compare(|first, second| {
            let goal = solver.build(Operator::Distinct, &[terms[first], terms[second]]).unwrap();
            solver.push().and_then(|()| solver.assert(goal)).unwrap();
            let follows = solver.check() == Answer::Unsat;
            let verdict = solver.certificate().unwrap().verify().unwrap();
            assert_eq!(verdict, if follows { Verified::Unsat } else { Verified::Sat });
            solver.pop().unwrap();
            follows
        })
    }
    holds(20, 200, property as fn(_) -> _);
}

#[test]
fn normal_forms_make_the_classes_that_each_strategy_does() {
    fn property(question: Question) -> Outcome {
        let (mut solver, terms) = question.ask();
        let forms = solver.normalize(&terms).map_err(|error| error.to_string())?;
        question.compare(|first, second| forms[first] == forms[second])
    }
    holds(21, 500, property as fn(_) -> _);
}

/// Example 1 of the paper: from a = b and f(f(a)) = f(b) come the classes of a, and of all the rest.
#[test]
fn each_strategy_closes_the_first_example_of_the_paper() {
    let tower =
        |height: usize, constant| (0..height).fold(Term(constant, vec![]), |term, _| Term('f', vec![term]));
    let equations = [(tower(0, 'a'), tower(0, 'b')), (tower(2, 'a'), tower(1, 'b'))];
    for (name, strategy) in STRATEGIES {
        let classes = strategy(&equations, &[tower(0, 'a'), tower(0, 'b'), tower(1, 'a'), tower(5, 'b')]);
        assert!(classes[0] == classes[1] && classes[1] != classes[2] && classes[2] == classes[3], "{name}");
    }
}
