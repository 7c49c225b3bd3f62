//! The symbols and literals of the core and the theories, and the theories' axioms.

use super::Reader;
use super::sexp::Lexer;
use crate::Result;
use crate::kernel::sort::{Sort, SortName};
use crate::kernel::term::{Head, Term, Terms};
use crate::kernel::work;
use crate::theories::{self, Application};

impl Reader<'_> {
    /// Applies a symbol of the core or of a theory.
    pub(super) fn apply_theory(
        &mut self,
        name: &str,
        arguments: &mut [Term],
        wanted: Option<Sort>,
    ) -> Result<Term> {
        let head = match (name, arguments.len()) {
            ("true", _) => Head::True,
            ("false", _) => Head::False,
            ("not", _) => Head::Not,
            ("and", _) => Head::And,
            ("or", _) => Head::Or,
            ("=>", count @ 2..) => {
                for premise in &mut arguments[..count - 1] {
                    *premise = self.terms.negation(*premise)?;
                }
                Head::Or
            }
            ("xor", 2..) => {
                return self.nest(arguments, |reader, left, right| {
                    let equivalence = reader.terms.build(Head::Iff, &[left, right])?;
                    reader.terms.negation(equivalence)
                });
            }
            ("=", 2..) => {
                return self.chain(arguments, |reader, left, right| reader.terms.equation(left, right));
            }
            ("<" | "<=" | ">" | ">=", 2..) => {
                ensure!(
                    arguments.iter().all(|&term| self.terms.kind(term).is_numeric()),
                    "`{name}` takes numbers"
                );
                return self
                    .chain(arguments, |reader, a, b| reader.apply_standard(name, &[], &mut [a, b], None));
            }
            ("distinct", 1) => return Ok(Term::TRUE),
            ("distinct", 2) => {
                return self.apply_theory("=", arguments, None).and_then(|term| self.terms.negation(term));
            }
            ("distinct", 3..) if arguments.iter().all(|&term| self.terms.kind(term) == Sort::BOOL) => {
                return Ok(Term::FALSE);
            }
            ("distinct", _) => self.mix_numbers(arguments).map(|()| Head::Distinct)?,
            ("ite", 3) => {
                self.mix_numbers(&mut arguments[1..])?;
                let term = self.terms.build(Head::Ite, arguments)?;
                return self.terms.sort(term).map(|_| term);
            }
            ("+", _) => self.mix_numbers(arguments).map(|()| Head::Plus)?,
            ("-", _) => self.mix_numbers(arguments).map(|()| Head::Minus)?,
            ("*", _) => self.mix_numbers(arguments).map(|()| Head::Times)?,
            ("/", 2..) => {
                return self.nest(arguments, |reader, left, right| {
                    let sides = [reader.convert(left, Sort::REAL)?, reader.convert(right, Sort::REAL)?];
                    reader.terms.build(Head::Divide, &sides)
                });
            }
            ("to_real", 1) => return self.convert(arguments[0], Sort::REAL),
            _ => return self.apply_standard(name, &[], arguments, wanted),
        };
        self.terms.build(head, arguments)
    }

    /// Nests one or more arguments to the left.
    pub(super) fn nest(
        &mut self,
        arguments: &[Term],
        join: impl Fn(&mut Self, Term, Term) -> Result<Term>,
    ) -> Result<Term> {
        arguments[1..].iter().try_fold(arguments[0], |left, &right| join(self, left, right))
    }

    /// Relates each of two or more arguments to the next.
    fn chain(
        &mut self,
        arguments: &mut [Term],
        relate: impl Fn(&mut Self, Term, Term) -> Result<Term>,
    ) -> Result<Term> {
        self.mix_numbers(arguments)?;
        if let [left, right] = *arguments {
            return relate(self, left, right);
        }
        let links =
            arguments.windows(2).map(|pair| relate(self, pair[0], pair[1])).collect::<Result<Vec<_>>>()?;
        self.terms.build(Head::And, &links)
    }

    /// If one of `terms` is a `Real`, makes all of them so.
    fn mix_numbers(&mut self, terms: &mut [Term]) -> Result<()> {
        if terms.iter().any(|&term| self.terms.kind(term) == Sort::REAL) {
            for term in terms {
                *term = self.convert(*term, Sort::REAL)?;
            }
        }
        Ok(())
    }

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
        if name == "^" && self.is_version_1 {
            self.convert_all(arguments, &[Sort::REAL; 2])?;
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
    while lexer.peek().is_some() {
        let entry = lexer.tree()?;
        let [_, found, parameters, formula] = entry.root().items()?.exactly()?;
        if found.text() != name {
            continue;
        }
        ensure!(parameters.items()?.count() == sorts.len(), "there is not one sort for each parameter");
        let functions = std::mem::take(&mut terms.signature.names);
        let sort_names = std::mem::take(&mut terms.signature.sorts.names);
        for (parameter, &sort) in parameters.items()?.zip(sorts) {
            terms.signature.sorts.names.push(parameter.text(), (SortName::Defined(sort), 0));
        }
        let mut reader = Reader { terms: std::mem::take(terms), lexer, ..Reader::default() };
        let formula = reader.formula(formula);
        *terms = reader.terms;
        (terms.signature.names, terms.signature.sorts.names) = (functions, sort_names);
        return formula.map(Some).map_err(|cause| format!("the axiom does not fit these sorts: {cause}"));
    }
    Ok(None)
}
