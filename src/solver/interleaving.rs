//! Rewriting and the search for finite models, which take turns with instantiation and get a share of the work.

use super::validation::validate;
use crate::model::Model;
use crate::quantifier::finite::FiniteModels;
use crate::rewriting::Rewriting;
use crate::search::{Search, SearchStop};
use crate::term::{TermId, Terms};
use crate::theory::combination::Workspace;

pub struct Interleaving {
    formulas: Vec<TermId>,
    rewriting: Rewriting,
    finite: FiniteModels,
    /// The work that instantiation would have done by now, had it not run out of instances.
    unused: u64,
    /// A model of the formulas, once there is one.
    pub model: Option<Model>,
}

impl Interleaving {
    pub fn new(terms: &Terms, formulas: &[TermId]) -> Self {
        Self {
            formulas: formulas.to_vec(),
            rewriting: Rewriting::new(formulas.to_vec()),
            finite: FiniteModels::new(formulas.to_vec(), terms.count()),
            unused: 0,
            model: None,
        }
    }

    /// On a complete assignment, after `spent` steps of the others. Returns whether there is a model, or the
    /// search has new clauses.
    pub fn turn(
        &mut self,
        workspace: &mut Workspace,
        search: &mut Search,
        spent: u64,
    ) -> Result<bool, SearchStop> {
        while let Some(mut model) = self.finite.turn(workspace, spent + self.unused)? {
            if validate(workspace, &mut model, self.formulas.iter().copied()).is_ok() {
                self.model = Some(model);
                return Ok(true);
            }
        }
        self.rewriting.turn(workspace, search, spent + self.unused)
    }

    /// Takes turns as if the others went on, up to `most` steps.
    pub fn finish(
        &mut self,
        workspace: &mut Workspace,
        search: &mut Search,
        spent: u64,
        most: u64,
    ) -> Result<bool, SearchStop> {
        while !self.turn(workspace, search, spent)? {
            let left = most.saturating_sub(spent + self.unused);
            if left == 0 || (self.rewriting.is_idle() && self.finite.is_idle()) {
                return Ok(false);
            }
            self.unused += left.min(1_000 + (spent + self.unused) / 8);
        }
        Ok(true)
    }
}
