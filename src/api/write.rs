//! Terms as text that can be read again: with their patterns, and with `let` for what they share.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Error, Solver};
use crate::syntax::{Printer, Reader, symbol_text};
use crate::term::{Op, Role, SymbolId, TermId, Terms};

const MAX_TEXT: usize = 1 << 28;

impl Solver {
    /// The assertions in force as a script that other solvers read, with the laws as axioms.
    ///
    /// ```
    /// let mut solver = acx::Solver::new();
    /// solver.read("(declare-const n Int) (define-fun m () Int (* 2 n)) (assert (< m (+ m 1)))")?;
    /// let script = solver.to_smtlib()?;
    /// assert!(script.ends_with("(assert (let ((?t0 (* 2 n))) (< ?t0 (+ ?t0 1))))\n(check-sat)\n"));
    /// # Ok::<(), acx::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::TooLong`].
    pub fn to_smtlib(&self) -> Result<String, Error> {
        let (terms, assertions) = (&self.session.terms, self.assertions());
        let (printer, writer) = (Printer::new(terms), Writer::new(terms, &self.session.reader));
        let mut text = format!("(set-logic ALL)\n{}", self.sort_declarations);
        for function in self.functions_in(&assertions)? {
            let symbol = terms.signature.symbol(function.id);
            for typing in &symbol.typings {
                let domain: Vec<_> = typing.domain.iter().map(|&sort| printer.sort(sort)).collect();
                let (name, range) = (symbol_text(&symbol.name), printer.sort(typing.range));
                text += &format!("(declare-fun {name} ({}) {range})\n", domain.join(" "));
            }
        }
        for assertion in assertions {
            text += &format!("(assert {})\n", writer.term(assertion.id)?);
        }
        Ok(text + "(check-sat)\n")
    }
}

/// The symbol at the head of an application, with its sort if the arguments may not fix it.
pub fn head_text(terms: &Terms, symbol: SymbolId) -> String {
    let printer = Printer::new(terms);
    let declaration = terms.signature.symbol(symbol);
    match declaration.role {
        Role::Constructor { datatype, .. } if !terms.signature.sort(datatype).arguments.is_empty() => {
            format!("(as {} {})", symbol_text(&declaration.name), printer.sort(datatype))
        }
        _ => printer.symbol(symbol),
    }
}

/// The sides of an equation keep their order, since a rule is used from left to right.
pub fn written_arguments(terms: &Terms, term: TermId) -> Vec<TermId> {
    if terms.op(term) == Op::Equal {
        terms.sides_as_written(term).into()
    } else {
        terms.arguments(term).into()
    }
}

/// The name in SMT-LIB of a head that is no symbol, number or variable.
pub fn core_name(op: Op) -> Option<&'static str> {
    Some(match op {
        Op::Not => "not",
        Op::And => "and",
        Op::Or => "or",
        Op::Iff | Op::Equal => "=",
        Op::Distinct => "distinct",
        Op::Ite => "ite",
        Op::Plus => "+",
        Op::Minus => "-",
        Op::Times => "*",
        Op::Divide => "/",
        Op::ToReal => "to_real",
        _ => return None,
    })
}

#[derive(Clone, Copy)]
pub struct Writer<'a> {
    terms: &'a Terms,
    reader: &'a Reader,
    spellings: Option<&'a FxHashMap<TermId, String>>,
}

/// The whole term, the body of a quantifier, or a term of a pattern. Each has its own `let`s.
struct Region {
    /// The number of variables bound around it.
    depth: u32,
    shared: FxHashMap<TermId, usize>,
}

enum Piece {
    Text(String),
    /// A term that starts a region, at this depth.
    Root(TermId, u32),
    /// A term in the region with this index, by its name if it has one there.
    Use(TermId, usize),
    Definition(TermId, usize),
}

impl<'a> Writer<'a> {
    pub fn new(terms: &'a Terms, reader: &'a Reader) -> Self {
        Self { terms, reader, spellings: None }
    }

    /// Writes these subterms as given.
    pub fn using(self, spellings: &'a FxHashMap<TermId, String>) -> Self {
        Self { spellings: Some(spellings), ..self }
    }

    /// The term must be closed.
    pub fn term(&self, root: TermId) -> Result<String, Error> {
        let (mut text, mut regions, mut stack) = (String::new(), vec![], vec![Piece::Root(root, 0)]);
        while let Some(piece) = stack.pop() {
            let pieces = match piece {
                _ if text.len() > MAX_TEXT => return Err(Error::TooLong),
                Piece::Text(part) => {
                    text += &part;
                    continue;
                }
                Piece::Root(term, depth) => self.region(term, depth, &mut regions),
                Piece::Use(term, region) => match regions[region].shared.get(&term) {
                    Some(&number) => vec![Piece::Text(self.name("?t", number))],
                    None => vec![Piece::Definition(term, region)],
                },
                Piece::Definition(term, region) => self.definition(term, region, regions[region].depth),
            };
            stack.extend(pieces.into_iter().rev());
        }
        Ok(text)
    }

    fn region(&self, root: TermId, depth: u32, regions: &mut Vec<Region>) -> Vec<Piece> {
        let (shared, region, mut pieces) = (self.shared_subterms(root), regions.len(), vec![]);
        for (number, &term) in shared.iter().enumerate() {
            let opening = format!("(let (({} ", self.name("?t", number));
            pieces.extend([Piece::Text(opening), Piece::Definition(term, region), Piece::Text(")) ".into())]);
        }
        pieces.extend([Piece::Definition(root, region), Piece::Text(")".repeat(shared.len()))]);
        regions.push(Region { depth, shared: shared.into_iter().zip(0..).collect() });
        pieces
    }

    /// The compound terms that occur twice in a region, each after its parts.
    fn shared_subterms(&self, root: TermId) -> Vec<TermId> {
        let (mut seen, mut shared, mut stack) = (FxHashSet::default(), vec![], vec![root]);
        while let Some(term) = stack.pop() {
            if self.terms.arguments(term).is_empty() || self.spelling(term).is_some() {
                continue;
            }
            if !seen.insert(term) {
                shared.push(term);
            } else if !matches!(self.terms.op(term), Op::Forall(_)) {
                stack.extend(self.terms.arguments(term));
            }
        }
        shared.sort_unstable();
        shared.dedup();
        shared
    }

    fn definition(&self, term: TermId, region: usize, depth: u32) -> Vec<Piece> {
        if let Some(spelling) = self.spelling(term) {
            return vec![Piece::Text(spelling.clone())];
        }
        let (op, arguments) = (self.terms.op(term), written_arguments(self.terms, term));
        let head = match (op, core_name(op)) {
            (Op::Forall(_), _) => return self.quantifier(term, depth),
            (Op::Variable(index), _) => self.name("?x", (depth - 1 - index) as usize),
            (Op::Apply(symbol), _) => head_text(self.terms, symbol),
            (_, Some(name)) if arguments.is_empty() => format!("({name})"),
            (_, Some(name)) => name.into(),
            (_, None) => Printer::new(self.terms).term(term),
        };
        if arguments.is_empty() {
            return vec![Piece::Text(head)];
        }
        let mut pieces = vec![Piece::Text(format!("({head}"))];
        pieces.extend(arguments.iter().flat_map(|&it| [Piece::Text(" ".into()), Piece::Use(it, region)]));
        pieces.push(Piece::Text(")".into()));
        pieces
    }

    fn quantifier(&self, term: TermId, depth: u32) -> Vec<Piece> {
        let (sorts, printer) = (self.terms.variables(term), Printer::new(self.terms));
        let variable = |(at, &sort)| format!("({} {})", self.name("?x", at), printer.sort(sort));
        let variables: Vec<_> = (depth as usize..).zip(sorts).map(variable).collect();
        let (inner, patterns) = (depth + sorts.len() as u32, self.terms.patterns.get(&term));
        let [opening, closing] = if patterns.is_some() { ["(! ", "))"] } else { ["", ")"] };
        let mut pieces = vec![
            Piece::Text(format!("(forall ({}) {opening}", variables.join(" "))),
            Piece::Root(self.terms.arguments(term)[0], inner),
        ];
        for pattern in patterns.into_iter().flatten() {
            for (place, &part) in pattern.iter().enumerate() {
                let before = if place == 0 { " :pattern (" } else { " " };
                pieces.extend([Piece::Text(before.into()), Piece::Root(part, inner)]);
            }
            pieces.push(Piece::Text(")".into()));
        }
        pieces.push(Piece::Text(closing.into()));
        pieces
    }

    fn spelling(&self, term: TermId) -> Option<&String> {
        self.spellings?.get(&term)
    }

    fn name(&self, prefix: &str, number: usize) -> String {
        unused_name(self.reader, format!("{prefix}{number}"))
    }
}

/// The name, made longer until no function has it.
pub fn unused_name(reader: &Reader, mut name: String) -> String {
    while reader.has_function(&name) {
        name.push('_');
    }
    name
}
