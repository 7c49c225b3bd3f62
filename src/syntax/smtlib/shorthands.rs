//! `:ac`, `:assoc`, `:comm`, `:idem` and `:unit`, as the axioms that they stand for.

use super::lexer::{Token, TokenKind};
use super::parser::{NameAt, Parser};
use crate::syntax::characters::quoted;
use crate::syntax::error::{Read, fail};
use crate::syntax::limits;
use crate::term::{Op, SortId, SymbolId, TermId, Terms, Typing};

impl Parser<'_, '_> {
    pub fn shorthands(&mut self, word: NameAt, symbol: SymbolId, typing: &Typing) -> Read<Vec<TermId>> {
        let mut axioms = vec![];
        while self.lexer.peek() == Some(b':') {
            let keyword = self.lexer.expect(TokenKind::Keyword, "a keyword")?;
            self.check_shorthand(word, keyword, typing)?;
            let (law, sort) = (self.lexer.text_of(keyword), typing.domain[0]);
            if matches!(law, ":ac" | ":assoc") {
                axioms.push(associativity(self.terms, symbol, sort));
                self.reader.scope.add_associative(symbol);
            }
            match law {
                ":ac" | ":comm" => axioms.extend(commutativity(self.terms, symbol, &typing.domain)),
                ":idem" => axioms.push(absorption(self.terms, symbol, sort, [None, None])),
                ":unit" => {
                    let unit = Some(self.term_of_sort(sort, "the unit")?.0);
                    axioms.push(absorption(self.terms, symbol, sort, [None, unit]));
                    axioms.push(absorption(self.terms, symbol, sort, [unit, None]));
                }
                _ => {}
            }
            self.reader.scope.has_read_term = true;
        }
        Ok(axioms)
    }

    fn check_shorthand(&self, word: NameAt, keyword: Token, typing: &Typing) -> Read<()> {
        let (law, domain) = (self.lexer.text_of(keyword), &typing.domain);
        let (fits, needs) = match law {
            ":comm" => {
                limits::COMMUTING.check(domain.len(), keyword.span)?;
                let has_one_sort = domain.iter().all(|&sort| sort == domain[0]);
                (domain.len() >= 2 && has_one_sort, "two or more arguments of one sort")
            }
            ":ac" | ":assoc" | ":idem" | ":unit" => {
                (domain[..] == [typing.range; 2], "two arguments and a result of one sort")
            }
            _ => fail!(
                keyword.span,
                "unknown law {}: the laws are :ac, :assoc, :comm, :idem and :unit",
                quoted(law)
            ),
        };
        if !fits {
            fail!(
                keyword.span,
                "`{law}` needs {needs}, unlike {}",
                self.shown_declaration(word.name, typing)
            );
        }
        Ok(())
    }
}

/// The variables of a quantifier over these sorts, in the order of binding.
fn variables(terms: &mut Terms, sorts: &[SortId]) -> Vec<TermId> {
    let indices = (0..sorts.len() as u32).rev();
    indices.zip(sorts).map(|(index, &sort)| terms.make(Op::Variable(index), sort, &[])).collect()
}

fn axiom(terms: &mut Terms, sorts: &[SortId], left: TermId, right: TermId) -> TermId {
    let equation = terms.equal(left, right);
    terms.forall(sorts.to_vec(), equation)
}

fn associativity(terms: &mut Terms, symbol: SymbolId, sort: SortId) -> TermId {
    let factors = variables(terms, &[sort; 3]);
    let (first_two, last_two) = (terms.apply(symbol, &factors[..2]), terms.apply(symbol, &factors[1..]));
    let left = terms.apply(symbol, &[factors[0], last_two]);
    let right = terms.apply(symbol, &[first_two, factors[2]]);
    axiom(terms, &[sort; 3], left, right)
}

fn commutativity(terms: &mut Terms, symbol: SymbolId, domain: &[SortId]) -> Vec<TermId> {
    let arguments = variables(terms, domain);
    let left = terms.apply(symbol, &arguments);
    let swap = |place| {
        let mut swapped = arguments.clone();
        swapped.swap(place - 1, place);
        let right = terms.apply(symbol, &swapped);
        axiom(terms, domain, left, right)
    };
    (1..domain.len()).map(swap).collect()
}

/// `f(a, b) = x`, where an argument that is not given is `x`.
fn absorption(terms: &mut Terms, symbol: SymbolId, sort: SortId, arguments: [Option<TermId>; 2]) -> TermId {
    let variable = terms.make(Op::Variable(0), sort, &[]);
    let left = terms.apply(symbol, &arguments.map(|argument| argument.unwrap_or(variable)));
    axiom(terms, &[sort], left, variable)
}
