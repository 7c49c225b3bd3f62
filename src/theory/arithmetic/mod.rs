//! The theory of `Int` and `Real`.
//!
//! Equations have a solver of their own, whose canonical forms merge classes at once. It decides a problem
//! without comparisons by itself. From the first comparison on, the simplex sees the equations too, and
//! gives the values.

mod equations;
mod extrema;
mod inequalities;
pub mod linear;
mod nonlinear;
mod operators;
mod random;
mod simplex;

use equations::Equations;
pub use equations::ordered::OrderedForm;
use inequalities::Inequalities;
use linear::{Form, Variable};
use nonlinear::Nonlinear;

use super::{Cause, Context, Implied, PropagationStop, Theory, TheoryStop};
use crate::closure::{Closure, Merge, Node};
use crate::deadline::GaveUp;
use crate::model::{Valuation, Value};
use crate::proof::{Fact, Log, Premise};
use crate::term::{Interpreted, Op, Role, SortId, TermId, Terms};

#[derive(Debug, Default)]
pub struct Arithmetic {
    equations: Equations,
    inequalities: Inequalities,
    nonlinear: Nonlinear,
}

impl Arithmetic {
    /// The canonical form of a class, once all merges are solved.
    pub fn form(&self, closure: &Closure, root: Node) -> &Form {
        self.equations.form(closure, root)
    }

    /// The node that a variable of a canonical form stands for.
    pub fn atom(&self, variable: Variable) -> Node {
        self.equations.atom(variable)
    }

    /// From now on, those of the terms that are numbers have one value only if they are in one class.
    pub fn share(&mut self, terms: &Terms, shared: impl IntoIterator<Item = TermId>) {
        for term in shared.into_iter().filter(|&term| terms.sort(term).is_numeric()) {
            self.inequalities.share(term);
        }
    }

    /// Shares the arguments of an application, and its result if a theory gives the head a meaning.
    #[inline]
    pub fn share_application(&mut self, terms: &Terms, term: TermId) {
        // Elements of arrays, and counts in bags, may be equal by chance.
        if let Some(head) = terms.interpreted(term).filter(|head| head.is_of_arrays()) {
            return self.share(terms, head.index_place().map(|place| terms.arguments(term)[place]));
        }
        let is_free =
            matches!(terms.op(term), Op::Apply(head) if terms.signature.symbol(head).role == Role::Declared);
        let divisor = terms.arguments(term).get(1).and_then(|&divisor| terms.as_number(divisor));
        // Their axioms give these their values, whatever congruence says.
        let is_defined = match terms.interpreted(term) {
            Some(Interpreted::Div | Interpreted::Mod) => divisor.is_some_and(|divisor| !divisor.is_zero()),
            head => head.is_some_and(operators::is_operator) || terms.op(term) == Op::Times,
        };
        if !is_defined {
            self.share(terms, terms.arguments(term).iter().copied().chain((!is_free).then_some(term)));
        }
    }

    /// The terms that must be nodes before [`Arithmetic::give`].
    pub fn atoms_of(&self, terms: &Terms, equation: TermId) -> Vec<TermId> {
        self.equations.atoms_below(terms, equation)
    }

    /// Takes an equation of the input whose sides are no nodes.
    pub fn give(&mut self, context: &mut Context, equation: TermId, why: Premise) -> Result<(), GaveUp> {
        self.inequalities.given.push((equation, why));
        self.equations.give(context, equation, why)
    }

    /// Comes before the first merge is solved.
    #[inline]
    pub fn solve_given(&mut self, context: &mut Context) -> Result<(), TheoryStop> {
        if self.equations.has_given() {
            self.equations.finish_given(context, self.needs_forms())
        } else {
            Ok(())
        }
    }

    /// Beside the simplex, canonical forms pay only if some other theory looks at a number.
    fn needs_forms(&self) -> bool {
        !self.inequalities.is_active || self.inequalities.has_shared_terms() || self.nonlinear.is_active()
    }

    /// Queues the merges that follow from those which have been solved.
    #[inline]
    pub fn merge_equal_forms(&mut self, context: &mut Context) {
        self.equations.merge_twins(context);
    }

    pub fn counters(&self) -> Vec<(&'static str, u64)> {
        let lemmas = self.nonlinear.is_active().then_some(("non-linear lemmas", self.nonlinear.lemmas));
        self.inequalities.counters().into_iter().chain(lemmas).collect()
    }
}

impl Theory for Arithmetic {
    fn owns(&self, _: &Terms, sort: SortId) -> bool {
        sort.is_numeric()
    }

    fn hears(&self, terms: &Terms, term: TermId) -> bool {
        let sort = terms.sort(term);
        sort.is_numeric()
            || (sort == SortId::BOOL && terms.interpreted(term).is_some_and(operators::is_operator))
    }

    fn open(&self, terms: &Terms, term: TermId) -> Option<Vec<TermId>> {
        if terms.is_linear(term) {
            Some(self.equations.atoms_below(terms, term))
        } else {
            Nonlinear::open(terms, term)
        }
    }

    fn register(
        &mut self,
        context: &mut Context,
        node: Node,
        implied: &mut Vec<Implied>,
    ) -> Result<(), TheoryStop> {
        let term = context.closure.term(node);
        operators::define(context, term);
        implied.extend(extrema::equate(context, term));
        self.nonlinear.register(context, term, implied)?;
        self.inequalities.is_active |= self.nonlinear.is_active();
        self.restore(context, node)
    }

    fn restore(&mut self, context: &mut Context, node: Node) -> Result<(), TheoryStop> {
        if context.terms.sort(context.closure.term(node)).is_numeric() {
            self.equations.add(context, node)?;
        }
        Ok(())
    }

    fn open_atom(&self, terms: &Terms, atom: TermId) -> Option<Vec<TermId>> {
        match terms.op(atom) {
            Op::Equal => terms.sort(terms.arguments(atom)[0]).is_numeric().then(Vec::new),
            _ => terms.interpreted(atom)?.is_comparison().then(|| self.equations.atoms_below(terms, atom)),
        }
    }

    fn add_atom(
        &mut self,
        context: &mut Context,
        atom: TermId,
        hypothesis: u32,
        is_input: bool,
    ) -> Result<(), TheoryStop> {
        if context.terms.op(atom) == Op::Equal {
            self.inequalities.add_equality(context.terms, atom, hypothesis, is_input);
        } else {
            self.nonlinear.add_comparison(atom);
        }
        Ok(self.inequalities.add_comparison(context, atom, hypothesis)?)
    }

    fn require(&mut self, hypothesis: u32) {
        self.inequalities.require(hypothesis);
    }

    fn assume(&mut self, hypothesis: u32) {
        self.inequalities.assume(hypothesis);
    }

    fn phase(&mut self, hypothesis: u32) -> Option<bool> {
        self.inequalities.phase(hypothesis)
    }

    fn propagate(&mut self, context: &mut Context, is_cheap: bool) -> Result<(), PropagationStop> {
        match (self.inequalities.is_active, is_cheap) {
            (false, _) => Ok(()),
            (true, true) => self.inequalities.take_bounds(context),
            (true, false) => self.inequalities.check(context),
        }
    }

    fn explain(
        &mut self,
        closure: &mut Closure,
        log: &mut Log,
        cause: Cause,
        hypotheses: &mut Vec<u32>,
    ) -> Fact {
        self.inequalities.explain(closure, log, cause, hypotheses)
    }

    fn solve(&mut self, context: &mut Context, merge: Merge) -> Result<(), TheoryStop> {
        if self.needs_forms() {
            self.equations.solve(context, merge)?;
        }
        Ok(())
    }

    fn conclude(&mut self, context: &mut Context) -> Result<(), TheoryStop> {
        self.equations.conclude(context)
    }

    fn final_check(&mut self, context: &mut Context) -> Result<(), TheoryStop> {
        if self.inequalities.is_active {
            context.deadline.check()?;
            self.inequalities.final_check(context)?;
        }
        if self.nonlinear.is_active() && context.agenda.requests.is_empty() {
            self.nonlinear.final_check(context, &mut self.equations, &self.inequalities)?;
        }
        Ok(())
    }

    fn push_level(&mut self) {
        self.equations.push_level();
        self.inequalities.push_level();
    }

    fn backtrack(&mut self, level: usize) {
        self.equations.backtrack(level);
        self.inequalities.backtrack(level);
    }

    fn evaluate(&mut self, context: &mut Context, valuation: &mut Valuation) -> Result<(), GaveUp> {
        if !self.inequalities.is_active {
            return self.equations.evaluate(context, valuation);
        }
        for root in context.closure.nodes().filter(|&node| context.closure.root(node) == node) {
            let term = context.closure.term(root);
            if context.terms.sort(term).is_numeric() {
                valuation.set(root, Value::Number(self.inequalities.value(context.terms, term)));
            }
        }
        Ok(())
    }
}
