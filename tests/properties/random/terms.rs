//! Random terms and formulas over a signature.

use quickcheck::Gen;

use super::dice::Dice;
use super::operations::{Operation, operations};
use super::problem::{Head, Problem, SymbolId, Term};
use super::signature::Signature;
use super::sorts::Sort;

/// How often each feature appears in one problem, in percent.
#[derive(Default)]
pub struct Mix {
    pub connectives: usize,
    pub conditionals: usize,
    pub quantifiers: usize,
    pub axioms: usize,
    /// Atoms that are negated.
    pub negations: usize,
    /// Atoms that are comparisons, tests or memberships.
    pub predicates: usize,
    /// Equations that are stated through a theory.
    pub disguises: usize,
    /// Terms that are built by a datatype, an array, a set or a bag.
    pub structures: usize,
    pub arithmetic: usize,
    /// Arithmetic terms with cases, such as `mod`.
    pub rounding: usize,
    /// Arithmetic terms that are not linear.
    pub products: usize,
    pub huge_numbers: usize,
}

pub struct Terms<'a> {
    pub g: &'a mut Gen,
    pub problem: Problem,
    pub mix: Mix,
    pub sorts: Vec<Sort>,
    /// The sorts of the variables in scope.
    pub variables: Vec<Sort>,
    pub operations: Vec<Operation>,
    /// Those that the assertions state or suggest.
    pub equations: Vec<[Term; 2]>,
    /// Closed terms to use again.
    seen: Vec<Term>,
}

impl<'a> Terms<'a> {
    pub fn new(g: &'a mut Gen, signature: Signature, mix: Mix) -> Self {
        let problem = Problem { symbols: signature.symbols, commands: vec![] };
        let (sorts, variables, equations, seen) = (signature.sorts, vec![], vec![], vec![]);
        let mut operations = Vec::from_iter(sorts.iter().copied().flat_map(operations));
        // The equations that `complete` takes have no Boolean in them.
        operations
            .retain(|it| it.range != Sort::Bool || problem.symbols.iter().any(|it| it.range == Sort::Bool));
        Self { g, problem, mix, sorts, variables, operations, equations, seen }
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
            return self.connective(|terms| terms.formula(depth - 1));
        }
        let atom = if self.g.percent(self.mix.predicates) {
            self.predicate()
        } else if self.g.percent(self.mix.connectives / 2) {
            self.other_atom()
        } else {
            self.equation()
        };
        if self.g.percent(self.mix.negations) { atom.negated() } else { atom }
    }

    fn connective(&mut self, mut part: impl FnMut(&mut Self) -> Term) -> Term {
        let name = self.g.pick(&["or", "or", "or", "and", "not", "=>", "xor", "=", "ite"]);
        let arity = match name {
            "not" => 1,
            "ite" => 3,
            _ => self.g.pick(&[2, 2, 2, 3]),
        };
        Term::builtin(name, Sort::Bool, (0..arity).map(|_| part(self)).collect())
    }

    fn predicate(&mut self) -> Term {
        let sort = self.sort();
        if sort.is_numeric() {
            return self.comparison(sort);
        }
        self.operation(Sort::Bool, Some(1)).unwrap_or_else(|| self.equation())
    }

    /// A built-in symbol on arguments of at most this depth, or a built-in constant if there is none.
    fn operation(&mut self, sort: Sort, depth: Option<usize>) -> Option<Term> {
        let fitting = self.operations.iter().filter(|it| it.range.is_within(sort));
        let fitting = Vec::from_iter(fitting.filter(|it| it.domain.is_empty() == depth.is_none()));
        let Operation { name, domain, range } = (!fitting.is_empty()).then(|| self.g.pick(&fitting))?.clone();
        let arguments = domain.iter().map(|&sort| self.argument(sort, depth.unwrap_or(0)));
        Some(Term::builtin(name, range, arguments.collect()))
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

    /// Where a Boolean is wanted, any formula may stand: also a connective on `true` and `false`.
    pub fn argument(&mut self, sort: Sort, depth: usize) -> Term {
        let depth = self.g.between(0, depth);
        match self.g.below(100) {
            0..12 if sort == Sort::Bool => self.formula(0),
            12..16 if sort == Sort::Bool => self.formula(1),
            16..36 if sort == Sort::Bool => self.connective(|terms| match terms.g.percent(50) {
                true => terms.truth(),
                false => terms.term(sort, depth),
            }),
            _ => self.term(sort, depth),
        }
    }

    fn truth(&mut self) -> Term {
        Term::builtin(self.g.pick(&["true", "false"]), Sort::Bool, vec![])
    }

    fn compound(&mut self, sort: Sort, depth: usize) -> Term {
        if self.g.percent(self.mix.conditionals) {
            let arguments = [Sort::Bool, sort, sort].map(|sort| self.argument(sort, depth));
            return Term::builtin("ite", sort, arguments.into());
        }
        if sort.is_numeric() && self.g.percent(self.mix.arithmetic) {
            return self.arithmetic(sort, depth);
        }
        let functions = self.symbols(sort, false);
        if (functions.is_empty() || self.g.percent(self.mix.structures))
            && let Some(term) = self.operation(sort, Some(depth))
        {
            return term;
        }
        if functions.is_empty() {
            return self.leaf(sort);
        }
        let function = self.g.pick(&functions);
        self.application(function, depth)
    }

    pub fn application(&mut self, function: SymbolId, depth: usize) -> Term {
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
            return self.truth();
        }
        if self.g.percent(15)
            && let Some(constant) = self.operation(sort, None)
        {
            return constant;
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
