//! Serves what the theories ask of the search: lemmas and case splits.

use super::ids::Literal;
use super::{Search, SearchStop};
use crate::proof::Record;
use crate::proof::gates::Disjunction;
use crate::theory::Request;
use crate::theory::combination::Workspace;

impl Search {
    pub(super) fn serve(&mut self, workspace: &mut Workspace, request: Request) -> Result<(), SearchStop> {
        match request {
            Request::Lemma(clause, fact) => {
                let probes = std::mem::take(&mut self.probes);
                let outcome = self.add_clause(workspace, clause, fact);
                self.probes = probes;
                outcome
            }
            Request::Consequence { conclusion, hypotheses, hints } => {
                let premises = hypotheses.into_iter().map(|hypothesis| !self.formula(Literal(hypothesis)));
                let clause: Disjunction = premises.chain([conclusion]).collect();
                let fact = self.combination.log.add(Record::Resolve { clause: clause[..].into(), hints });
                self.serve(workspace, Request::Lemma(clause, fact))
            }
            Request::Branch(formula) => {
                let literal = self.literal(workspace, formula)?;
                self.activity.release(literal);
                self.splits.push(literal);
                Ok(())
            }
            Request::Split(formula) => {
                self.require(workspace, !formula)?;
                let literal = self.require(workspace, formula)?;
                self.activity.release(literal);
                self.splits.push(literal);
                Ok(())
            }
        }
    }
}
