//! Lists the sorts, symbols and terms that a claim mentions.

use acx_check::format::{self, Head, Language, Number};
use rustc_hash::FxHashMap;

use crate::term::{Op, Rational, Role, SortId, SymbolId, TermId, Terms};

const UNLISTED: u32 = u32::MAX;

#[derive(Default)]
pub struct LanguageWriter {
    /// The spelling of each `Op::Name`, by its number.
    pub names: Vec<String>,
    /// What the present claim adds.
    language: Language,
    earlier_heads: u32,
    /// Of all claims so far.
    term_count: u32,
    sorts: FxHashMap<SortId, format::SortId>,
    heads: FxHashMap<(Op, SortId), format::HeadId>,
    symbols: Vec<format::HeadId>,
    terms: Vec<format::TermId>,
    /// Terms that are being listed, each with the place of its next argument.
    stack: Vec<(TermId, usize)>,
}

pub fn number(value: &Rational) -> Number {
    value.to_i64().map(Number::Small).unwrap_or_else(|| {
        let (numerator, denominator) = value.to_big().into_raw();
        Number::Fraction {
            numerator: numerator.to_signed_bytes_le(),
            denominator: denominator.to_signed_bytes_le(),
        }
    })
}

impl LanguageWriter {
    /// Ends a claim's lists. Those of the next one go on from them.
    pub fn finish(&mut self) -> Language {
        self.earlier_heads += self.language.heads.len() as u32;
        std::mem::replace(&mut self.language, Language { continues: true, ..Language::default() })
    }

    #[inline]
    pub fn term(&mut self, terms: &Terms, root: TermId) -> format::TermId {
        match self.terms.get(root.index()) {
            Some(&listed) if listed != UNLISTED => listed,
            _ => self.list(terms, root),
        }
    }

    fn list(&mut self, terms: &Terms, root: TermId) -> format::TermId {
        self.terms.resize(terms.count(), UNLISTED);
        let (mut term, mut first) = (root, 0);
        loop {
            let arguments = terms.arguments(term);
            if let Some(place) =
                (first..arguments.len()).find(|&it| self.terms[arguments[it].index()] == UNLISTED)
            {
                self.stack.push((term, place + 1));
                (term, first) = (arguments[place], 0);
                continue;
            }
            let head = self.head(terms, term);
            self.language.push_term(head, arguments.iter().map(|part| self.terms[part.index()]));
            self.terms[term.index()] = self.term_count;
            self.term_count += 1;
            let Some(above) = self.stack.pop() else { return self.terms[root.index()] };
            (term, first) = above;
        }
    }

    #[inline]
    fn head(&mut self, terms: &Terms, term: TermId) -> format::HeadId {
        let key = match terms.op(term) {
            Op::Apply(symbol) => return self.symbol(terms, symbol),
            op @ (Op::Number(_) | Op::Variable(_)) => (op, terms.sort(term)),
            op => (op, SortId::BOOL),
        };
        self.heads.get(&key).copied().unwrap_or_else(|| self.list_head(terms, term, key))
    }

    #[cold]
    fn list_head(&mut self, terms: &Terms, term: TermId, key: (Op, SortId)) -> format::HeadId {
        let head = match key.0 {
            Op::True => Head::True,
            Op::False => Head::False,
            Op::Not => Head::Not,
            Op::And => Head::And,
            Op::Or => Head::Or,
            Op::Iff => Head::Iff,
            Op::Equal => Head::Equal,
            Op::Distinct => Head::Distinct,
            Op::Ite => Head::Ite,
            Op::Plus => Head::Plus,
            Op::Minus => Head::Minus,
            Op::Times => Head::Times,
            Op::Divide => Head::Divide,
            Op::ToReal => Head::ToReal,
            Op::Number(_) => {
                let value = number(terms.as_number(term).unwrap_or(&Rational::ZERO));
                if key.1 == SortId::INT { Head::Int(value) } else { Head::Real(value) }
            }
            Op::Forall(_) => Head::Forall { variables: self.sorts(terms, terms.variables(term)) },
            Op::Variable(index) => Head::Variable { index, sort: self.sort(terms, key.1) },
            Op::Witness(variable) => Head::Witness { variable },
            Op::Name(index) => Head::Name { name: self.names[index as usize].clone() },
            Op::Apply(_) | Op::Local(_) => unreachable!("the reader leaves no local in a finished term"),
        };
        let id = self.add_head(head);
        self.heads.insert(key, id);
        id
    }

    #[inline]
    pub fn symbol(&mut self, terms: &Terms, id: SymbolId) -> format::HeadId {
        match self.symbols.get(id.index()) {
            Some(&listed) if listed != UNLISTED => listed,
            _ => self.list_symbol(terms, id),
        }
    }

    fn list_symbol(&mut self, terms: &Terms, id: SymbolId) -> format::HeadId {
        self.symbols.resize(terms.signature.symbol_count(), UNLISTED);
        let symbol = terms.signature.symbol(id);
        let (name, typing) = (String::from(&*symbol.name), &symbol.typings[0]);
        let head = match symbol.role {
            Role::Declared => Head::Function {
                name,
                domain: self.sorts(terms, &typing.domain),
                range: self.sort(terms, typing.range),
            },
            Role::Interpreted(_) => {
                Head::Standard { name, indices: vec![], range: self.sort(terms, typing.range) }
            }
            Role::Foreign { ref indices } => {
                Head::Standard { name, indices: indices.clone(), range: self.sort(terms, typing.range) }
            }
            Role::Constructor { datatype, constructor } => {
                Head::Constructor { datatype: self.sort(terms, datatype), constructor }
            }
            Role::Selector { datatype, constructor, field } => {
                Head::Selector { datatype: self.sort(terms, datatype), constructor, field }
            }
            Role::Tester { datatype, constructor } => {
                Head::Tester { datatype: self.sort(terms, datatype), constructor }
            }
        };
        self.symbols[id.index()] = self.add_head(head);
        self.symbols[id.index()]
    }

    pub fn add_head(&mut self, head: Head) -> format::HeadId {
        self.language.heads.push(head);
        self.earlier_heads + self.language.heads.len() as u32 - 1
    }

    pub fn sorts(&mut self, terms: &Terms, sorts: &[SortId]) -> Vec<format::SortId> {
        sorts.iter().map(|&sort| self.sort(terms, sort)).collect()
    }

    /// Recurses no deeper than the reader's limit on the nesting of sorts.
    fn sort(&mut self, terms: &Terms, id: SortId) -> format::SortId {
        if let Some(&listed) = self.sorts.get(&id) {
            return listed;
        }
        let sort = terms.signature.sort(id);
        let arguments = self.sorts(terms, &sort.arguments);
        let listed = self.sorts.len() as u32;
        let (name, indices) = (sort.name.to_string(), sort.indices.clone());
        self.language.sorts.push(format::Sort { name, indices, arguments });
        self.sorts.insert(id, listed);
        listed
    }
}
