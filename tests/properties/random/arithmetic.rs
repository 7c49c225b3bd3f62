//! Random numbers, sums, products and comparisons.

use super::dice::Dice;
use super::problem::{Head, Term};
use super::sorts::Sort;
use super::terms::Terms;

const INTEGERS: [&str; 9] = ["0", "1", "1", "2", "2", "3", "6", "(- 1)", "(- 2)"];
const REALS: [&str; 7] = ["0.0", "1.0", "1.0", "2.0", "0.5", "(- 1.0)", "(/ 2.0 3.0)"];
/// Around the ends of a machine word.
const HUGE_INTEGERS: [&str; 3] = ["4294967296", "9223372036854775807", "(- 9223372036854775808)"];
const HUGE_REALS: [&str; 2] = ["9223372036854775807.0", "(/ 1.0 4294967297.0)"];

impl Term {
    pub fn is_non_linear(&self) -> bool {
        let is_number = |term: &Self| matches!(term.head, Head::Builtin(_)) && term.arguments.is_empty();
        match self.head {
            Head::Builtin("*") => !self.arguments.iter().any(is_number),
            Head::Builtin("/" | "div" | "mod") => !is_number(&self.arguments[1]),
            _ => false,
        }
    }
}

impl Terms<'_> {
    pub fn number(&mut self, sort: Sort) -> Term {
        let numbers: &[_] = match (sort, self.g.percent(self.mix.huge_numbers)) {
            (Sort::Int, false) => &INTEGERS,
            (Sort::Int, true) => &HUGE_INTEGERS,
            (_, false) => &REALS,
            (_, true) => &HUGE_REALS,
        };
        Term::builtin(self.g.pick(numbers), sort, vec![])
    }

    pub fn arithmetic(&mut self, sort: Sort, depth: usize) -> Term {
        let first = self.argument(sort, depth);
        if self.g.percent(self.mix.products) {
            return self.non_linear(first, depth);
        }
        if self.g.percent(self.mix.rounding) {
            return self.piecewise(first, depth);
        }
        let (name, arguments) = match self.g.below(12) {
            0..3 => ("+", vec![first, self.argument(sort, depth)]),
            3..5 => ("+", vec![first, self.number(sort)]),
            5..7 => ("-", vec![first, self.argument(sort, depth)]),
            7 => ("-", vec![first]),
            8 if sort == Sort::Real => ("/", vec![first, Term::builtin("3.0", sort, vec![])]),
            9 if sort == Sort::Real && self.sorts.contains(&Sort::Int) => {
                ("to_real", vec![self.argument(Sort::Int, depth)])
            }
            _ => ("*", vec![self.number(sort), first]),
        };
        Term::builtin(name, sort, arguments)
    }

    /// An inequality, or now and then a test for a multiple or an integer.
    pub fn comparison(&mut self, sort: Sort) -> Term {
        let depths = self.g.pick(&[[0, 0], [1, 0], [1, 0], [1, 1], [2, 0], [2, 1]]);
        let mut sides = Vec::from(depths.map(|depth| self.term(sort, depth)));
        if self.g.percent(35) {
            sides[1] = self.number(sort);
        }
        if self.g.percent(self.mix.rounding / 3) {
            let test = if sort == Sort::Int {
                self.g.pick(&["(_ divisible 2)", "(_ divisible 3)"])
            } else {
                "is_int"
            };
            return Term::builtin(test, Sort::Bool, sides[..1].into());
        }
        if self.g.percent(15) {
            sides.insert(0, self.number(sort));
        }
        Term::builtin(self.g.pick(&["<", "<=", "<=", ">", ">="]), Sort::Bool, sides)
    }

    fn non_linear(&mut self, first: Term, depth: usize) -> Term {
        let sort = first.sort;
        let second = if self.g.percent(20) { first.clone() } else { self.argument(sort, depth) };
        let quotient = if sort == Sort::Int { self.g.pick(&["div", "mod"]) } else { "/" };
        Term::builtin(if self.g.percent(80) { "*" } else { quotient }, sort, vec![first, second])
    }

    /// A term that is linear in each of some cases. A divisor may be negative or zero.
    fn piecewise(&mut self, first: Term, depth: usize) -> Term {
        let sort = first.sort;
        let (name, arguments) = match self.g.below(10) {
            0 => ("abs", vec![first]),
            1..3 => {
                let mut sides = vec![first, self.argument(sort, depth)];
                let test = Term::builtin(self.g.pick(&["<", "<=", ">", ">="]), Sort::Bool, sides.clone());
                self.g.shuffle(&mut sides);
                ("ite", [vec![test], sides].concat())
            }
            _ if sort == Sort::Real => ("/", vec![first, self.number(sort)]),
            3..6 if self.sorts.contains(&Sort::Real) => ("to_int", vec![self.argument(Sort::Real, depth)]),
            _ => (self.g.pick(&["div", "mod"]), vec![first, self.number(sort)]),
        };
        Term::builtin(name, sort, arguments)
    }
}
