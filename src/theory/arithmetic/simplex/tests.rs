//! The simplex is checked by its own evidence: values within all bounds, or bounds that add up to a falsehood.

use quickcheck::{Arbitrary, Gen};

use super::{Delta, Infeasible, Side, Simplex, Variable};
use crate::deadline::Deadline;
use crate::term::Rational;

const ORIGINALS: usize = 5;

fn originals_of(simplex: &Simplex<()>, variable: Variable) -> Vec<(Variable, Rational)> {
    match simplex.definition(variable) {
        [] => vec![(variable, Rational::ONE)],
        sum => sum.to_vec(),
    }
}

fn assert_within_bounds(simplex: &mut Simplex<()>) {
    simplex.refresh_values();
    let epsilon = simplex.epsilon();
    for bound in &simplex.bounds {
        let summands = originals_of(simplex, bound.variable).into_iter();
        let value = summands
            .fold(Rational::ZERO, |sum, (it, factor)| &sum + &(&factor * &simplex.value(it).at(&epsilon)));
        assert!(!bound.side.excludes(&bound.limit, &value.into()), "{bound:?} is violated");
    }
}

fn assert_refutes(simplex: &Simplex<()>, bounds: Infeasible) {
    let (mut coefficients, mut limit) = (vec![Rational::ZERO; simplex.states.len()], Delta::ZERO);
    for (bound, multiple) in bounds {
        assert!(multiple > Rational::ZERO);
        let signed = if simplex[bound].side == Side::Upper { multiple } else { -&multiple };
        limit.add_multiple(&signed, &simplex[bound].limit);
        for (variable, factor) in originals_of(simplex, simplex[bound].variable) {
            coefficients[variable.index()] = &coefficients[variable.index()] + &(&signed * &factor);
        }
    }
    assert!(coefficients.iter().all(Rational::is_zero) && limit < Delta::ZERO);
}

#[test]
fn every_answer_comes_with_its_evidence_across_backtracks() {
    let mut answers = [0; 2];
    for seed in 0..200 {
        let mut random = Gen::from_size_and_seed(1, seed);
        let mut below = |limit: usize| u32::arbitrary(&mut random) as usize % limit;
        let mut simplex = Simplex::default();
        (0..ORIGINALS).for_each(|_| _ = simplex.add_variable(&[]));
        for _ in 0..60 {
            if below(4) == 0 {
                let sum = (0..ORIGINALS).map(|it| (Variable::at(it), Rational::from(below(7) as i64 - 3)));
                simplex.add_variable(&sum.filter(|(_, factor)| !factor.is_zero()).collect::<Vec<_>>());
            }
            let (variable, side) = (Variable::at(below(simplex.states.len())), Side::BOTH[below(2)]);
            let strictness = below(2) as i64 * if side == Side::Upper { -1 } else { 1 };
            let limit = Delta { real: (below(21) as i64 - 10).into(), epsilon: strictness.into() };
            let height = simplex.height();
            let clash = simplex.constrain(variable, side, &limit, ()).err();
            let conflict = clash.or_else(|| simplex.repair(&Deadline::default()).unwrap());
            answers[usize::from(conflict.is_some())] += 1;
            if let Some(bounds) = conflict {
                assert_refutes(&simplex, bounds);
                simplex.backtrack(below(height + 1));
                assert!(simplex.repair(&Deadline::default()).unwrap().is_none());
            }
            assert_within_bounds(&mut simplex);
        }
    }
    assert!(answers.iter().all(|&count| count > 500), "{answers:?}");
}

#[test]
fn a_chain_of_differences_takes_nearly_linear_work() {
    let (mut simplex, length) = (Simplex::default(), 4_000);
    let chain: Vec<_> = (0..length).map(|_| simplex.add_variable(&[])).collect();
    for pair in chain.windows(2) {
        let slack = simplex.add_variable(&[(pair[0], Rational::MINUS_ONE), (pair[1], Rational::ONE)]);
        simplex.constrain(slack, Side::Lower, &Rational::ONE.into(), ()).unwrap();
    }
    assert!(simplex.repair(&Deadline::default()).unwrap().is_none());
    assert_within_bounds(&mut simplex);
    assert!(simplex.work() < 400 * length, "{} is the work", simplex.work());
}

#[test]
fn a_running_sum_takes_nearly_linear_work() {
    let (mut simplex, length) = (Simplex::default(), 4_000);
    let sums: Vec<_> = (0..length).map(|_| simplex.add_variable(&[])).collect();
    for pair in sums.windows(2) {
        let summand = simplex.add_variable(&[]);
        let step = [(pair[0], Rational::ONE), (pair[1], Rational::MINUS_ONE), (summand, Rational::ONE)];
        let step = simplex.add_variable(&step);
        for (variable, side) in [(summand, Side::Lower), (step, Side::Lower), (step, Side::Upper)] {
            simplex.constrain(variable, side, &Delta::ZERO, ()).unwrap();
        }
    }
    let loss = simplex.add_variable(&[(sums[0], Rational::ONE), (sums[sums.len() - 1], Rational::MINUS_ONE)]);
    simplex.constrain(loss, Side::Lower, &Rational::ONE.into(), ()).unwrap();
    let bounds = simplex.repair(&Deadline::default()).unwrap().unwrap();
    assert_refutes(&simplex, bounds);
    assert!(simplex.work() < 500 * length, "{} is the work", simplex.work());
}

#[test]
fn a_row_of_short_repairs_heeds_the_deadline() {
    let (mut simplex, expired) = (Simplex::default(), Deadline::after(Some(std::time::Duration::ZERO)));
    let mut repairs = (0..100_000).map(|_| {
        let pair = [(); 2].map(|()| (simplex.add_variable(&[]), Rational::ONE));
        let slack = simplex.add_variable(&pair);
        simplex.constrain(slack, Side::Lower, &Rational::ONE.into(), ()).unwrap();
        simplex.repair(&expired)
    });
    assert!(repairs.any(|outcome| outcome.is_err()));
}
