//! `div`, `mod`, `abs`, `to_int` and `is_int`: each term gets the instances of its axioms.
//!
//! Congruence sees these symbols too, which makes a division by zero a function of its arguments.

use crate::proof::{Formula, Record};
use crate::term::{Interpreted, Op, Rational, SortId, TermId};
use crate::theory::Context;

pub fn is_operator(head: Interpreted) -> bool {
    use Interpreted::{Abs, Div, IsInt, Mod, ToInt};
    matches!(head, Div | Mod | Abs | ToInt | IsInt)
}

pub fn define(context: &mut Context, term: TermId) {
    let mut axioms = Axioms { context };
    match (axioms.context.terms.interpreted(term), axioms.context.terms.arguments(term)) {
        (Some(Interpreted::Div), &[dividend, divisor]) => axioms.division(dividend, divisor),
        (Some(Interpreted::Mod), &[dividend, divisor]) => axioms.remainder(dividend, divisor),
        (Some(Interpreted::Abs), &[number]) => axioms.absolute(term, number),
        (Some(Interpreted::ToInt), &[number]) => axioms.floor(term, number),
        (Some(Interpreted::IsInt), &[number]) => axioms.is_int(term, number),
        _ => {}
    }
}

struct Axioms<'a, 'b> {
    context: &'a mut Context<'b>,
}

impl Axioms<'_, '_> {
    /// The remainder in it becomes a node, and so gets its own axioms.
    fn division(&mut self, dividend: TermId, divisor: TermId) {
        let operands = [dividend, divisor];
        let [quotient, remainder] =
            [Interpreted::Div, Interpreted::Mod].map(|head| self.apply(head, &operands, SortId::INT));
        let terms = &mut *self.context.terms;
        let multiple = terms.make(Op::Times, SortId::INT, &[divisor, quotient]);
        let (sum, zero) = (
            terms.make(Op::Plus, SortId::INT, &[multiple, remainder]),
            terms.number(Rational::ZERO, SortId::INT),
        );
        let clause = [terms.equal(divisor, zero), terms.equal(dividend, sum)];
        self.state("division", &[], &operands, &clause);
    }

    fn remainder(&mut self, dividend: TermId, divisor: TermId) {
        let operands = [dividend, divisor];
        self.division(dividend, divisor);
        let remainder = self.apply(Interpreted::Mod, &operands, SortId::INT);
        let terms = &mut *self.context.terms;
        let (zero, opposite) =
            (terms.number(Rational::ZERO, SortId::INT), terms.make(Op::Minus, SortId::INT, &[divisor]));
        let clause = [terms.equal(divisor, zero), self.compare(Interpreted::AtMost, zero, remainder)];
        self.state("remainder-lower", &[], &operands, &clause);
        let cases = [
            ("remainder-positive", Interpreted::AtMost, divisor),
            ("remainder-negative", Interpreted::AtLeast, opposite),
        ];
        for (name, excluded, size) in cases {
            let sign = self.context.terms.as_number(divisor).map(Rational::is_negative);
            if sign != Some(excluded == Interpreted::AtMost) {
                let clause =
                    [self.compare(excluded, divisor, zero), self.compare(Interpreted::Less, remainder, size)];
                self.state(name, &[], &operands, &clause);
            }
        }
    }

    fn absolute(&mut self, term: TermId, number: TermId) {
        let sort = self.context.terms.sort(term);
        let zero = self.context.terms.number(Rational::ZERO, sort);
        let is_negative = self.compare(Interpreted::Less, number, zero);
        let terms = &mut *self.context.terms;
        let opposite = terms.make(Op::Minus, sort, &[number]);
        let cases = terms.make(Op::Ite, sort, &[is_negative, opposite, number]);
        let equation = terms.equal(term, cases);
        self.state("abs", &[sort], &[number], &[equation]);
    }

    fn floor(&mut self, term: TermId, number: TermId) {
        let terms = &mut *self.context.terms;
        let (whole, one) =
            (terms.make(Op::ToReal, SortId::REAL, &[term]), terms.number(Rational::ONE, SortId::REAL));
        let next = terms.make(Op::Plus, SortId::REAL, &[whole, one]);
        let [lower, upper] =
            [self.compare(Interpreted::AtMost, whole, number), self.compare(Interpreted::Less, number, next)];
        self.state("floor-lower", &[], &[number], &[lower]);
        self.state("floor-upper", &[], &[number], &[upper]);
    }

    fn is_int(&mut self, term: TermId, number: TermId) {
        let floor = self.apply(Interpreted::ToInt, &[number], SortId::INT);
        let terms = &mut *self.context.terms;
        let whole = terms.make(Op::ToReal, SortId::REAL, &[floor]);
        let is_whole = terms.equal(number, whole);
        let equivalence = terms.equal(term, is_whole);
        self.state("is_int", &[], &[number], &[equivalence]);
    }

    fn apply(&mut self, head: Interpreted, arguments: &[TermId], range: SortId) -> TermId {
        self.context.terms.apply_interpreted(head, arguments, range)
    }

    fn compare(&mut self, head: Interpreted, left: TermId, right: TermId) -> TermId {
        self.apply(head, &[left, right], SortId::BOOL)
    }

    fn state(&mut self, name: &'static str, sorts: &[SortId], terms: &[TermId], clause: &[TermId]) {
        let clause: Vec<_> = clause.iter().map(|&part| Formula::of(self.context.terms, part)).collect();
        self.context.lemma(&clause, Record::Axiom { name, sorts: sorts.into(), terms: terms.into() });
    }
}
