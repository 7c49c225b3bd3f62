//! A problem as SMT-LIB text.

use std::fmt;

use super::operations::{POINTWISE, QUALIFIED};
use super::problem::{Command, Head, Problem, Symbol, Term};
use super::sorts::{Constructor, DATATYPES, Sort};

/// Other solvers have no shorthands, flat products or subsorts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Dialect {
    Acx,
    Z3,
    Cvc5,
}

struct Printer<'a> {
    problem: &'a Problem,
    dialect: Dialect,
}

impl Problem {
    pub fn text(&self) -> String {
        Printer { problem: self, dialect: Dialect::Acx }.script()
    }

    /// The text for a solver, if it can read the problem. None can where a variable ranges over a subsort.
    pub fn text_for(&self, dialect: Dialect) -> Option<String> {
        let is_foreign = |term: &Term| match term.head {
            Head::Binder(_, _, sort) => sort.has_subsorts(),
            Head::Builtin(name) => dialect == Dialect::Cvc5 && POINTWISE.contains(&name),
            _ => false,
        };
        let has_collections = self.used_sorts().iter().any(|it| matches!(it, Sort::Set(_) | Sort::Bag(_)));
        let is_read = !(self.mentions(is_foreign) || dialect == Dialect::Z3 && has_collections);
        is_read.then(|| format!("(set-logic ALL)\n{}", Printer { problem: self, dialect }.script()))
    }

    /// The sorts, and the symbols with their laws.
    pub fn declarations(&self) -> String {
        Printer { problem: self, dialect: Dialect::Acx }.declarations()
    }

    pub fn term_text(&self, term: &Term) -> String {
        Printer { problem: self, dialect: Dialect::Acx }.term(term)
    }
}

/// quickcheck reports a counterexample with `Debug`, and this one can be pasted into a file.
impl fmt::Debug for Problem {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "\n{}", self.text())
    }
}

fn words<T>(items: &[T], word: impl Fn(&T) -> String) -> String {
    items.iter().map(word).collect::<Vec<_>>().join(" ")
}

impl Printer<'_> {
    fn script(&self) -> String {
        let (mut text, mut depth) = (self.declarations(), 0);
        for command in &self.problem.commands {
            text += &match command {
                Command::Assert(term) => format!("(assert {})\n", self.term(term)),
                Command::Push => {
                    depth += 1;
                    "(push 1)\n".into()
                }
                Command::Pop if depth == 0 => continue,
                Command::Pop => {
                    depth -= 1;
                    "(pop 1)\n".into()
                }
                Command::Check(assumptions) if assumptions.is_empty() => "(check-sat)\n".into(),
                Command::Check(assumptions) => {
                    format!("(check-sat-assuming ({}))\n", words(assumptions, |term| self.term(term)))
                }
            };
        }
        text
    }

    fn declarations(&self) -> String {
        let symbols: Vec<_> =
            self.problem.used_symbols().iter().map(|&id| &self.problem.symbols[id]).collect();
        let sorts = self.problem.used_sorts();
        let mut text = String::from("(declare-sort Thing 0)\n");
        for subsort in [Sort::Left, Sort::Right] {
            if self.dialect == Dialect::Acx && sorts.contains(&subsort) {
                text += &format!("(declare-sort {subsort:?} 0)\n(declare-subsort {subsort:?} Thing)\n");
            }
        }
        let constructors = |sort: &Sort| {
            let constructor = |(name, _, fields): &Constructor| {
                format!(
                    "({name}{})",
                    String::from_iter(fields.iter().map(|(name, sort)| format!(" ({name} {sort})")))
                )
            };
            format!("({})", words(sort.constructors(), constructor))
        };
        for group in DATATYPES.into_iter().filter(|group| sorts.contains(&group[0])) {
            let names = words(group, |sort| format!("({sort} 0)"));
            text += &format!("(declare-datatypes ({names}) ({}))\n", words(group, constructors));
        }
        text.extend(symbols.iter().map(|symbol| self.declaration(symbol)));
        text
    }

    fn declaration(&self, symbol: &Symbol) -> String {
        let name = match symbol.overloads {
            Some(_) if self.dialect != Dialect::Acx => return String::new(),
            Some(main) => &self.problem.symbols[main].name,
            None => &symbol.name,
        };
        let (domain, range) = (words(&symbol.domain, |&sort| self.sort(sort)), self.sort(symbol.range));
        let (shorthands, axioms): (String, String) = self.laws(symbol).into_iter().unzip();
        if self.has_shorthands(symbol) {
            format!("(declare-fun {name} ({domain}) {range}{shorthands})\n")
        } else {
            format!("(declare-fun {name} ({domain}) {range})\n{axioms}")
        }
    }

    fn has_shorthands(&self, symbol: &Symbol) -> bool {
        symbol.has_shorthands && self.dialect == Dialect::Acx
    }

    /// Each law as a shorthand and as axioms.
    fn laws(&self, symbol: &Symbol) -> Vec<(String, String)> {
        let (f, mut laws) = (&symbol.name, vec![]);
        let axiom = |variables: usize, left: String, right: String| {
            let binders = words(&["x", "y", "z"][..variables], |name| {
                format!("({name} {})", self.sort(symbol.domain[0]))
            });
            format!("(assert (forall ({binders}) (= {left} {right})))\n")
        };
        if symbol.laws.associative {
            laws.push((
                " :assoc".into(),
                axiom(3, format!("({f} x ({f} y z))"), format!("({f} ({f} x y) z)")),
            ));
        }
        if symbol.laws.commutative && symbol.domain.len() == 2 {
            laws.push((" :comm".into(), axiom(2, format!("({f} x y)"), format!("({f} y x)"))));
        } else if symbol.laws.commutative {
            let permuted = |order| axiom(3, format!("({f} x y z)"), format!("({f} {order})"));
            laws.push((" :comm".into(), permuted("y x z") + &permuted("y z x")));
        }
        if symbol.laws.idempotent {
            laws.push((" :idem".into(), axiom(1, format!("({f} x x)"), "x".into())));
        }
        if let Some(unit) = symbol.laws.unit {
            let unit = &self.problem.symbols[unit].name;
            let axioms =
                [format!("({f} x {unit})"), format!("({f} {unit} x)")].map(|left| axiom(1, left, "x".into()));
            laws.push((format!(" :unit {unit}"), axioms.concat()));
        }
        laws
    }

    fn sort(&self, sort: Sort) -> String {
        if self.dialect == Dialect::Acx { sort.to_string() } else { format!("{sort:#}") }
    }

    fn term(&self, term: &Term) -> String {
        let head = match term.head {
            Head::Symbol(id) => self.problem.main_typing(id).name.clone(),
            Head::Builtin(name) if QUALIFIED.contains(&name) => {
                format!("(as {name} {})", self.sort(term.sort))
            }
            Head::Builtin(name) => name.into(),
            Head::Variable(number) => format!("x{number}"),
            Head::Binder(word, number, sort) => format!("{word} ((x{number} {}))", self.sort(sort)),
        };
        if term.arguments.is_empty() { head } else { format!("({head} {})", self.arguments(term)) }
    }

    /// A product that nests to the left is written flat where acx allows it.
    fn arguments(&self, term: &Term) -> String {
        if let (Head::Symbol(id), [first, last]) = (&term.head, &term.arguments[..])
            && let symbol = &self.problem.symbols[*id]
            && symbol.laws.associative
            && self.has_shorthands(symbol)
            && first.head == term.head
        {
            return format!("{} {}", self.arguments(first), self.term(last));
        }
        if let (Head::Binder(..), [body, pattern]) = (&term.head, &term.arguments[..]) {
            return format!("(! {} :pattern ({}))", self.term(body), self.term(pattern));
        }
        words(&term.arguments, |argument| self.term(argument))
    }
}
