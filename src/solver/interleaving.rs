//! Rewriting, which takes turns with instantiation and gets a share of the work.

use crate::rewriting::Rewriting;
use crate::search::{End, Search};
use crate::term::TermId;
use crate::theory::combination::Workspace;

pub struct Interleaving {
    rewriting: Rewriting,
    /// The work that instantiation would have done by now, had it not run out of instances.
    unused: u64,
}

impl Interleaving {
    pub fn new(formulas: &[TermId]) -> Self {
        Self { rewriting: Rewriting::new(formulas.to_vec()), unused: 0 }
    }

    /// On a complete assignment, after `spent` steps of the others. Returns whether the search must run again.
    pub fn turn(&mut self, workspace: &mut Workspace, search: &mut Search, spent: u64) -> Result<bool, End> {
        self.rewriting.turn(workspace, search, spent + self.unused)
    }

    /// Takes turns as if the others went on, up to `most` steps.
    pub fn finish(
        &mut self,
        workspace: &mut Workspace,
        search: &mut Search,
        spent: u64,
        most: u64,
    ) -> Result<bool, End> {
        while !self.turn(workspace, search, spent)? {
            let left = most.saturating_sub(spent + self.unused);
            if left == 0 || self.rewriting.is_idle() {
                return Ok(false);
            }
            self.unused += left.min(1_000 + (spent + self.unused) / 8);
        }
        Ok(true)
    }
}
