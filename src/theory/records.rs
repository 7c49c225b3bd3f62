//! Records.

use super::{Context, Shostak, Stop};
use crate::closure::{Merge, Node};
use crate::deadline::GaveUp;
use crate::model::Valuation;
use crate::proof::Premise;
use crate::term::{SortId, TermId, Terms};

#[derive(Clone, Debug, Default)]
pub struct Records {}

impl Shostak for Records {
    fn owns(&self, _: &Terms, _: SortId) -> bool {
        false
    }
    fn open(&self, _: &Terms, _: TermId) -> Option<Vec<TermId>> {
        None
    }
    fn canonize(&mut self, _: &mut Context, _: Node, _: &mut Vec<(TermId, Premise)>) -> Result<(), Stop> {
        Ok(())
    }
    fn solve(&mut self, _: &mut Context, _: Merge) -> Result<(), Stop> {
        Ok(())
    }
    fn conclude(&mut self, _: &mut Context) -> Result<(), Stop> {
        Ok(())
    }
    fn push_level(&mut self) {}
    fn backtrack(&mut self, _: usize) {}
    fn evaluate(&mut self, _: &mut Context, _: &mut Valuation) -> Result<(), GaveUp> {
        Ok(())
    }
}
