//! Finds an axiom in the theories' files, and reads it at given sorts.

use crate::kernel::sort::Sort;
use crate::kernel::table::Map;
use crate::kernel::term::{Term, Terms};
use crate::{Result, reader};

#[derive(Default)]
pub struct Axioms {
    read: Map<(String, Vec<Sort>), Term>,
}

impl Axioms {
    pub fn formula(&mut self, terms: &mut Terms, name: &str, sorts: Vec<Sort>) -> Result<Term> {
        let key = (name.to_owned(), sorts);
        if let Some(&formula) = self.read.get(&key) {
            return Ok(formula);
        }
        let formula = super::ask(|theory| reader::axiom(terms, theory.axioms(), name, &key.1))?;
        let formula = formula.ok_or_else(|| format!("there is no axiom `{name}`"))?;
        self.read.insert(key, formula);
        Ok(formula)
    }
}
