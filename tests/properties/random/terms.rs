//! Random terms and formulas over a signature.

use quickcheck::Gen;

use super::dice::Dice;
use super::problem::{Head, Problem, Sort, SymbolId, Term};
use super::signature::Signature;

const INTEGERS: [&str; 9] = ["0", "1", "1", "2", "2", "3", "6", "(- 1)", "(- 2)"];
const REALS: [&str; 7] = ["0.0", "1.0", "1.0", "2.0", "0.5", "(- 1.0)", "(/ 2.0 3.0)"];
/// Around the ends of a machine word.
const HUGE_INTEGERS: [&str; 3] = ["4294967296", "9223372036854775807", "(- 9223372036854775808)"];
const HUGE_REALS: [&str; 2] = ["9223372036854775807.0", "(/ 1.0 4294967297.0)"];

/// How often each feature appears in one problem, in percent.
#[derive(Default)]
pub struct Mix {
    pub connectives: usize,
    pub conditionals: usize,
    pub quantifiers: usize,
    pub arithmetic: usize,
    pub huge_numbers: usize,
}

pub struct Terms<'a> {
    pub g: &'a mut Gen,
    pub problem: Problem,
    pub mix: Mix,
    pub sorts: Vec<Sort>,
    /// The sorts of the variables in scope.
    variables: Vec<Sort>,
    /// Closed terms to use again.
    seen: Vec<Term>,
}

impl<'a> Terms<'a> {
    pub fn new(g: &'a mut Gen, signature: Signature, mix: Mix) -> Self {
        let problem = Problem { symbols: signature.symbols, commands: vec![] };
        Self { g, problem, mix, sorts: signature.sorts, variables: vec![], seen: vec![] }
    }

    pub fn sort(&mut self) -> Sort {
        if self.g.percent(50) { self.sorts[0] } else { self.g.pick(&self.sorts) }
    }

    pub fn equation(&mut self) -> Term {
        let sort = self.sort();
        let depths = self.g.pick(&[[0, 0], [1, 0], [1, 0], [1, 0], [1, 1], [1, 1], [2, 0], [2, 1], [2, 2]]);
        let [left, right] = depths.map(|depth| self.term(sort, depth));
        left.equals(right)
    }

    pub fn formula(&mut self, depth: usize) -> Term {
        if depth > 0 && self.g.percent(self.mix.quantifiers) {
            return self.quantified(depth);
        }
        if depth > 0 && self.g.percent(self.mix.connectives) {
            let connectives = [
                ("or", 2),
                ("or", 2),
                ("or", 3),
                ("and", 2),
                ("not", 1),
                ("=>", 2),
                ("xor", 2),
                ("=", 2),
                ("ite", 3),
            ];
            let (name, arity) = self.g.pick(&connectives);
            return Term::builtin(name, Sort::Bool, (0..arity).map(|_| self.formula(depth - 1)).collect());
        }
        if self.g.percent(self.mix.connectives / 2) { self.other_atom() } else { self.equation() }
    }

    fn other_atom(&mut self) -> Term {
        if self.g.percent(60) {
            return self.term(Sort::Bool, 1);
        }
        let (name, sort, arity) =
            (self.g.pick(&["distinct", "distinct", "="]), self.sort(), self.g.between(2, 5));
        Term::builtin(name, Sort::Bool, (0..arity).map(|position| self.term(sort, position % 2)).collect())
    }

    fn quantified(&mut self, depth: usize) -> Term {
        let (word, sort) = (self.g.pick(&["forall", "forall", "exists"]), self.sort());
        self.variables.push(sort);
        let body = self.formula(depth - 1);
        self.variables.pop();
        Term { head: Head::Binder(word, self.variables.len(), sort), sort: Sort::Bool, arguments: vec![body] }
    }

    pub fn term(&mut self, sort: Sort, depth: usize) -> Term {
        if depth == 0 {
            return self.leaf(sort);
        }
        let known: Vec<_> = self.seen.iter().filter(|term| term.sort.is_within(sort)).collect();
        if !known.is_empty() && self.g.percent(15) {
            return self.g.pick(&known).clone();
        }
        let term = self.compound(sort, depth - 1);
        if self.variables.is_empty() && depth == 1 {
            self.seen.push(term.clone());
        }
        term
    }

    fn argument(&mut self, sort: Sort, depth: usize) -> Term {
        let depth = self.g.between(0, depth);
        if sort == Sort::Bool && self.g.percent(20) { self.formula(0) } else { self.term(sort, depth) }
    }

    fn compound(&mut self, sort: Sort, depth: usize) -> Term {
        if self.g.percent(self.mix.conditionals) {
            let arguments = [Sort::Bool, sort, sort].map(|sort| self.argument(sort, depth));
            return Term::builtin("ite", sort, arguments.into());
        }
        if sort.is_numeric() && self.g.percent(self.mix.arithmetic) {
            return self.arithmetic(sort, depth);
        }
        if let Some((constructor, fields)) = sort.record()
            && self.g.percent(45)
        {
            return Term::builtin(
                constructor,
                sort,
                fields.iter().map(|field| self.argument(field.1, depth)).collect(),
            );
        }
        let record = self.g.pick(&self.sorts);
        if let Some(&(selector, _)) =
            record.record().and_then(|(_, fields)| fields.iter().rfind(|it| it.1 == sort))
            && self.g.percent(60)
        {
            let selector = if record == Sort::Flags { self.g.pick(&["low", "high"]) } else { selector };
            return Term::builtin(selector, sort, vec![self.argument(record, depth)]);
        }
        let functions = self.symbols(sort, false);
        if functions.is_empty() {
            return self.leaf(sort);
        }
        let function = self.g.pick(&functions);
        self.application(function, depth)
    }

    fn application(&mut self, function: SymbolId, depth: usize) -> Term {
        let domain = self.problem.symbols[function].domain.clone();
        let arguments = domain.iter().map(|&sort| self.argument(sort, depth)).collect();
        let mut term = self.problem.apply(function, arguments);
        while self.problem.main_typing(function).laws.associative && self.g.percent(30) {
            let mut factors = vec![term, self.leaf(domain[0])];
            self.g.shuffle(&mut factors);
            term = self.problem.apply(function, factors);
        }
        term
    }

    fn arithmetic(&mut self, sort: Sort, depth: usize) -> Term {
        let first = self.argument(sort, depth);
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

    pub fn number(&mut self, sort: Sort) -> Term {
        let numbers: &[_] = match (sort, self.g.percent(self.mix.huge_numbers)) {
            (Sort::Int, false) => &INTEGERS,
            (Sort::Int, true) => &HUGE_INTEGERS,
            (_, false) => &REALS,
            (_, true) => &HUGE_REALS,
        };
        Term::builtin(self.g.pick(numbers), sort, vec![])
    }

    fn leaf(&mut self, sort: Sort) -> Term {
        let variables: Vec<_> =
            (0..self.variables.len()).filter(|&it| self.variables[it].is_within(sort)).collect();
        if !variables.is_empty() && self.g.percent(55) {
            let number = self.g.pick(&variables);
            return Term { head: Head::Variable(number), sort: self.variables[number], arguments: vec![] };
        }
        if sort.is_numeric() && self.g.percent(12) {
            return self.number(sort);
        }
        if sort == Sort::Bool && self.g.percent(10) {
            return Term::builtin(self.g.pick(&["true", "false"]), sort, vec![]);
        }
        let constants = self.symbols(sort, true);
        self.problem.apply(self.g.pick(&constants), vec![])
    }

    /// The constants, or the other symbols, that yield a sort.
    pub fn symbols(&self, sort: Sort, are_constants: bool) -> Vec<SymbolId> {
        let symbols = self.problem.symbols.iter().enumerate();
        symbols
            .filter(|(_, it)| it.range.is_within(sort) && it.domain.is_empty() == are_constants)
            .map(|it| it.0)
            .collect()
    }
}
