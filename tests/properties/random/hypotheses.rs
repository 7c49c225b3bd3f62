//! Hypotheses from which something follows: axioms, and equations that only a theory can see.

use super::dice::Dice;
use super::problem::{Head, Term};
use super::sorts::Sort;
use super::terms::Terms;

impl Term {
    /// Closes a formula over the variables from 0 on. A pattern goes with the innermost one.
    pub fn for_all(self, sorts: &[Sort], pattern: Option<Self>) -> Self {
        let bind = |arguments, (number, &sort)| {
            vec![Self { head: Head::Binder("forall", number, sort), sort: Sort::Bool, arguments }]
        };
        let innermost = Vec::from_iter([self].into_iter().chain(pattern));
        sorts.iter().enumerate().rev().fold(innermost, bind).remove(0)
    }

    fn with_value(&self, variable: usize, value: &Self) -> Self {
        if self.head == Head::Variable(variable) {
            return value.clone();
        }
        let arguments = self.arguments.iter().map(|argument| argument.with_value(variable, value));
        Self { head: self.head.clone(), sort: self.sort, arguments: arguments.collect() }
    }
}

impl Terms<'_> {
    pub fn hypothesis(&mut self) -> Term {
        let hypothesis = if self.g.percent(self.mix.axioms) { self.axiom() } else { self.formula(2) };
        self.note_equations(&hypothesis);
        match (&hypothesis.head, &hypothesis.arguments[..]) {
            (Head::Builtin("="), [left, right]) if self.g.percent(self.mix.disguises) => {
                self.disguised(left.clone(), right.clone())
            }
            _ => hypothesis,
        }
    }

    /// An equation that could be a rewrite rule, perhaps with a condition or a pattern.
    fn axiom(&mut self) -> Term {
        let functions =
            (0..self.problem.symbols.len()).filter(|&it| !self.problem.symbols[it].domain.is_empty());
        let functions = Vec::from_iter(functions);
        if functions.is_empty() {
            return self.formula(2);
        }
        let function = self.g.pick(&functions);
        let domain = self.problem.symbols[function].domain.clone();
        self.variables = (0..self.g.pick(&[1, 1, 2, 2, 3])).map(|_| self.g.pick(&domain)).collect();
        let (left, depth) = (self.application(function, 1), self.g.between(0, 2));
        let mut body = left.clone().equals(self.term(left.sort, depth));
        if self.g.percent(25) {
            body = Term::builtin("=>", Sort::Bool, vec![self.formula(0), body]);
        }
        let sorts = std::mem::take(&mut self.variables);
        let has_each_variable =
            (0..sorts.len()).all(|number| left.any(&|it| it.head == Head::Variable(number)));
        body.for_all(&sorts, (has_each_variable && self.g.percent(40)).then_some(left))
    }

    /// Keeps the equations of a formula, and those of an instance of each axiom, for goals to be made from.
    pub fn note_equations(&mut self, formula: &Term) {
        match (&formula.head, &formula.arguments[..]) {
            (Head::Builtin("="), [left, right]) if left.sort != Sort::Bool => {
                self.equations.push([left.clone(), right.clone()]);
            }
            (&Head::Binder("forall", variable, sort), [body, ..]) => {
                let depth = self.g.between(0, 1);
                let value = self.term(sort, depth);
                self.note_equations(&body.with_value(variable, &value));
            }
            (Head::Builtin(_), arguments) => arguments.iter().for_each(|it| self.note_equations(it)),
            _ => {}
        }
    }

    /// A formula that implies the equation, or nearly does, by an order or by an injective symbol.
    fn disguised(&mut self, left: Term, right: Term) -> Term {
        let atom = |name, sides: [&Term; 2]| Term::builtin(name, Sort::Bool, sides.map(Term::clone).into());
        let order = match left.sort {
            Sort::Int | Sort::Real => "<=",
            Sort::Set(_) => "set.subset",
            Sort::Bag(_) => "bag.subbag",
            _ => return self.wrapped(left, right),
        };
        let converse = match self.g.below(4) {
            0 => return self.wrapped(left, right),
            1 if left.sort == Sort::Int => {
                let gap = Term::builtin(self.g.pick(&["1", "1", "2"]), Sort::Int, vec![]);
                atom("<", [&right, &Term::builtin("+", Sort::Int, vec![left.clone(), gap])])
            }
            _ => atom(order, [&right, &left]),
        };
        Term::builtin("and", Sort::Bool, vec![atom(order, [&left, &right]), converse])
    }

    fn wrapped(&mut self, left: Term, right: Term) -> Term {
        let fits = |sort: &Sort| left.sort.is_within(*sort) && right.sort.is_within(*sort);
        let wrappers =
            self.operations.iter().filter(|it| it.range != Sort::Bool && it.domain.iter().any(fits));
        let wrappers = Vec::from_iter(wrappers.cloned());
        if wrappers.is_empty() {
            return left.equals(right);
        }
        let wrapper = self.g.pick(&wrappers);
        let hole = wrapper.domain.iter().rposition(fits).expect("the wrapper was chosen for it");
        let others = Vec::from_iter(wrapper.domain.iter().map(|&sort| self.term(sort, 0)));
        let [left, right] = [left, right].map(|side| {
            let mut arguments = others.clone();
            arguments[hole] = side;
            Term::builtin(wrapper.name, wrapper.range, arguments)
        });
        left.equals(right)
    }
}
