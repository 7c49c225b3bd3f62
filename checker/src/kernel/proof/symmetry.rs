//! The one step whose clause need not follow from the assertions: if they have a model, one satisfies it.

use super::Proof;
use crate::Result;
use crate::format::TermId;
use crate::kernel::assertions::Serial;
use crate::kernel::table::{Map, Set, bottom_up};
use crate::kernel::term::{Head, Literal, Term, Terms};
use crate::kernel::work;

impl Proof<'_> {
    pub(super) fn symmetry(&mut self, term: TermId, constants: &[TermId]) -> Result<Vec<Literal>> {
        let term = self.context.term(term)?;
        let constants = self.context.terms(constants)?;
        self.rest_on(Serial::THIS_CHECK);
        let terms = &mut self.context.terms;
        ensure!(constants.len() >= 2, "there are fewer than two constants");
        ensure!(Set::from_iter(&constants).len() == constants.len(), "a constant is listed twice");
        for &constant in &constants {
            ensure!(
                matches!(terms.view(constant), (Head::Function(_), [])),
                "a term is no declared constant"
            );
            ensure!(terms.sort(constant)? == terms.sort(constants[0])?, "the constants differ in sort");
        }
        let premises =
            terms.build(Head::And, &[self.context.assertions.formulas(), &self.symmetries].concat())?;
        for (subject, what) in [(term, "the term"), (premises, "the assertions or an earlier Symmetry")] {
            let original = arrange(terms, subject, &[])?;
            // One swap and one rotation generate all permutations.
            for cycle in [&constants[..2], &constants] {
                ensure!(
                    arrange(terms, subject, cycle)? == original,
                    "permuting the constants changes {what}"
                );
            }
        }
        let is_first = terms.build(Head::Equal, &[term, constants[0]])?;
        let mut is_no_other = Vec::new();
        for &other in &constants[1..] {
            let equation = terms.build(Head::Equal, &[term, other])?;
            is_no_other.push(terms.negation(equation)?);
        }
        let clause = [is_first, terms.build(Head::And, &is_no_other)?];
        self.symmetries.push(terms.build(Head::Or, &clause)?);
        Ok(clause.map(|literal| terms.literal(literal)).to_vec())
    }
}

/// A term equivalent to `root` with each constant of `cycle` replaced by the next, and the last by the first.
fn arrange(terms: &mut Terms, root: Term, cycle: &[Term]) -> Result<Term> {
    let mut images = Map::from_iter(cycle.iter().copied().zip(cycle.iter().copied().cycle().skip(1)));
    let parts = |terms: &mut Terms, term: Term, parts: &mut Vec<Term>| {
        let head = terms.head(term);
        ensure!(!matches!(head, Head::Witness(_) | Head::Name(_)), "the term holds a Witness or a Name");
        ensure!(crate::theories::operators::monoid(terms, head).is_none(), "the term holds an operator");
        let (mut open, mut nested) = (vec![term], Set::default());
        while let Some(whole) = open.pop() {
            work::spend(30 * terms.arguments(whole).len())?;
            for &part in terms.arguments(whole) {
                if !matches!(head, Head::And | Head::Or) || terms.head(part) != head {
                    parts.push(part);
                } else if nested.insert(part) {
                    open.push(part);
                }
            }
        }
        Ok(())
    };
    bottom_up(terms, &mut images, root, parts, |terms, term, arguments| {
        let (head, mut arguments) = (terms.head(term), arguments.to_vec());
        if matches!(head, Head::And | Head::Or | Head::Iff | Head::Distinct) {
            arguments.sort_unstable();
        }
        if matches!(head, Head::And | Head::Or) {
            arguments.dedup();
        }
        terms.build(head, &arguments)
    })
}
