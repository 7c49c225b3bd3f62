//! The atoms that theories own: the search's side of their conversation.

use super::{Combination, Workspace, context};
use crate::proof::Fact;
use crate::term::{TermId, Terms};
use crate::theory::{Cause, PropagationStop, TheoryStop};

/// A theory, by its place in the list of all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Owner(u8);

impl Combination {
    /// Offers a new variable's formula to the theories. The search knows it as `hypothesis`.
    pub fn add_theory_atom(
        &mut self,
        workspace: &mut Workspace,
        atom: TermId,
        hypothesis: u32,
    ) -> Result<Option<Owner>, TheoryStop> {
        let claim = (0..)
            .zip(self.theories.each())
            .find_map(|(place, theory)| Some((place, theory.open_atom(workspace.terms, atom)?)));
        let Some((place, below)) = claim else { return Ok(None) };
        self.engage_theories();
        for term in below {
            self.internalize(workspace, term)?;
        }
        let is_input = self.is_taking_input;
        self.theories.each()[usize::from(place)].add_atom(
            context!(self, workspace),
            atom,
            hypothesis,
            is_input,
        )?;
        Ok(Some(Owner(place)))
    }

    /// Some clause now holds the atom with this sign.
    pub fn require(&mut self, owner: Owner, hypothesis: u32) {
        self.theories.each()[usize::from(owner.0)].require(hypothesis);
    }

    #[inline]
    pub fn assume(&mut self, owner: Owner, hypothesis: u32) {
        self.theories.each()[usize::from(owner.0)].assume(hypothesis);
    }

    /// The value that the owner's present model gives an atom.
    #[inline]
    pub fn phase(&mut self, owner: Owner, hypothesis: u32) -> Option<bool> {
        self.theories.each()[usize::from(owner.0)].phase(hypothesis)
    }

    /// Lets each theory work on the literals and merges that are new to it. A `cheap` turn only looks for
    /// what follows without solving.
    #[inline]
    pub fn propagate_theories(
        &mut self,
        workspace: &mut Workspace,
        is_cheap: bool,
    ) -> Result<(), PropagationStop> {
        if self.has_theory_nodes && !self.is_taking_input {
            for theory in self.theories.each() {
                theory.propagate(context!(self, workspace), is_cheap)?;
            }
        }
        Ok(())
    }

    /// The clause by which a theory has implied a literal. Its other literals are the negations of the
    /// hypotheses that are appended to `hypotheses`.
    pub fn explain(&mut self, owner: Owner, cause: Cause, hypotheses: &mut Vec<u32>) -> Fact {
        let theory = &mut self.theories.each()[usize::from(owner.0)];
        theory.explain(&mut self.closure, &mut self.log, cause, hypotheses)
    }

    /// Whether a theory gives this Boolean term its meaning, so that congruence need not look into it.
    pub(super) fn is_theory_atom(terms: &Terms, term: TermId) -> bool {
        terms.interpreted(term).is_some_and(|head| head.is_comparison())
    }
}
