//! The symbols and literals of the theories, and their axioms.

use super::Reader;
use super::sexp::Lexer;
use crate::Result;
use crate::kernel::sort::{Sort, SortName};
use crate::kernel::term::{Term, Terms};
use crate::kernel::work;
use crate::theories::{self, Application};

impl Reader<'_> {
    /// Applies a standard symbol. A literal is a constant whose name is its text.
    pub(super) fn apply_standard(
        &mut self,
        name: &str,
        indices: &[u32],
        arguments: &mut [Term],
        range: Option<Sort>,
    ) -> Result<Term> {
        if arguments.len() > 2 && theories::ALL.iter().any(|theory| theory.left_associative().contains(&name))
        {
            return self.nest(arguments, |reader, left, right| {
                reader.apply_standard(name, indices, &mut [left, right], None)
            });
        }
        if let ("set.insert", [elements @ .., set]) = (name, &mut *arguments)
            && elements.len() > 1
        {
            let insert = |set, &element| self.apply_standard(name, indices, &mut [element, set], None);
            return elements.iter().rev().try_fold(*set, insert);
        }
        if let Some(term) = self.expand(name, indices, arguments)? {
            return Ok(term);
        }
        let sorts = arguments.iter().map(|&term| self.terms.sort(term)).collect::<Result<Vec<_>>>()?;
        match theories::typing(self.sorts(), Application { name, indices, arguments: &sorts, range })? {
            Some((domain, range)) if self.convert_all(arguments, &domain)? => {
                if name == "set.insert" {
                    arguments[0] =
                        self.apply_standard("set.singleton", &[], &mut arguments[..1], Some(range))?;
                    return self.apply_standard("set.union", &[], arguments, None);
                }
                let head = self.terms.standard_head(name, indices, range);
                self.terms.build(head, arguments)
            }
            _ => bail!("`{name}` is not declared, or not for these arguments"),
        }
    }
}

/// The formula of the entry `(axiom NAME (PARAMETER ...) FORMULA)` in `file`, with `sorts` for the parameters.
/// It is read in an empty scope, so that no name of the problem can capture one of the theory.
pub fn axiom(terms: &mut Terms, file: &'static str, name: &str, sorts: &[Sort]) -> Result<Option<Term>> {
    work::spend(10 * file.len())?;
    let mut lexer = Lexer::new(file);
    while let Some(entry) = lexer.next()? {
        let [_, found, parameters, formula] = entry.items()?.exactly()?;
        if found.text() != name {
            continue;
        }
        ensure!(parameters.items()?.count() == sorts.len(), "there is not one sort for each parameter");
        let functions = std::mem::take(&mut terms.signature.names);
        let sort_names = std::mem::take(&mut terms.signature.sorts.names);
        for (parameter, &sort) in parameters.items()?.zip(sorts) {
            terms.signature.sorts.names.push(parameter.text(), (SortName::Defined(sort), 0));
        }
        let mut reader = Reader { terms: std::mem::take(terms), ..Reader::default() };
        let formula = reader.formula(formula);
        *terms = reader.terms;
        (terms.signature.names, terms.signature.sorts.names) = (functions, sort_names);
        return formula.map(Some).map_err(|cause| format!("the axiom does not fit these sorts: {cause}"));
    }
    Ok(None)
}
