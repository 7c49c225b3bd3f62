//! The equations of a file as text of their own, and the scripts that compare two such sets.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;

use super::{Problem, Sharing, unused_prefix};
use crate::syntax::{Printer, Span, symbol_text};
use crate::term::{Op, SymbolId, TermId, Terms, conjuncts};

pub struct Equation {
    pub text: String,
    /// The command that states it.
    pub span: Span,
    pub is_quantified: bool,
}

/// Definitions are expanded, so that those of two files cannot clash.
pub struct Presentation {
    sorts: Vec<String>,
    symbols: Vec<String>,
    /// The result sorts of each name on each list of argument sorts.
    results: BTreeMap<(String, Vec<String>), BTreeSet<String>>,
    /// Laws and other quantified equations too.
    pub equations: Vec<Equation>,
    /// The assertions that say more than equations.
    pub left_aside: Vec<Span>,
}

impl Presentation {
    /// `texts` are the problem's script and the one it is compared with. The error is the place of an
    /// equation that is too long to write out.
    pub fn of(problem: &mut Problem, texts: [&str; 2]) -> Result<Self, Span> {
        let prefix =
            |letter| texts.map(|text| unused_prefix(text, letter)).into_iter().max().unwrap_or_default();
        let prefixes = ['t', 'x'].map(prefix);
        let sorts = problem.sort_declarations().map(|span| span.of(texts[0]).to_owned()).collect();
        let terms = &mut problem.terms;
        let symbols =
            problem.reader.declared_symbols().into_iter().flat_map(|it| declarations(terms, it)).collect();
        let (mut results, printer) = (BTreeMap::<_, BTreeSet<_>>::new(), Printer::new(terms));
        for symbol in problem.reader.declared_symbols().into_iter().map(|it| terms.signature.symbol(it)) {
            for typing in &symbol.typings {
                let domain = typing.domain.iter().map(|&sort| printer.sort(sort)).collect();
                results
                    .entry((symbol.name.to_string(), domain))
                    .or_default()
                    .insert(printer.sort(typing.range));
            }
        }
        let (mut equations, mut left_aside) = (vec![], vec![]);
        for assertion in &problem.assertions {
            let (span, mut says_more) = (assertion.span, false);
            for (part, is_positive) in conjuncts(terms, assertion.term, false).collect::<Vec<_>>() {
                if is_positive && is_equational(terms, part) {
                    equations.push(Equation {
                        text: shared_text(terms, part, &prefixes).ok_or(span)?,
                        span,
                        is_quantified: terms.has_quantifier(part),
                    });
                } else {
                    says_more |= (part, is_positive) != (TermId::TRUE, true);
                }
            }
            left_aside.extend(says_more.then_some(span));
        }
        Ok(Self { sorts, symbols, results, equations, left_aside })
    }

    /// The equations that `other` does not state in the same words.
    pub fn beyond(&self, other: &Self) -> Vec<&Equation> {
        let mut known: FxHashSet<&str> = other.equations.iter().map(|equation| &*equation.text).collect();
        self.equations.iter().filter(|equation| known.insert(&equation.text)).collect()
    }

    /// A name that the two declare on the same arguments with different results. Together they would overload it.
    pub fn clash(&self, other: &Self) -> Option<&str> {
        let differs =
            |&(key, ours): &(_, &BTreeSet<_>)| other.results.get(key).is_some_and(|it| it.is_disjoint(ours));
        self.results.iter().find(differs).map(|(key, _)| key.0.as_str())
    }

    /// The declarations of both, each once.
    pub fn joint_declarations(&self, other: &Self) -> String {
        let mut seen = FxHashSet::default();
        let all = [&self.sorts, &other.sorts, &self.symbols, &other.symbols].into_iter().flatten();
        all.filter(|command| seen.insert(words(command))).flat_map(|command| [command, "\n"]).collect()
    }

    /// A check that is `unsat` exactly if these equations imply all `goals`.
    pub fn implication(&self, goals: &[&Equation]) -> String {
        let premises = self.equations.iter().flat_map(|equation| ["(assert ", &equation.text, ")\n"]);
        let goal = match goals {
            [] => "true".into(),
            [goal] => goal.text.clone(),
            _ => format!("(and{})", goals.iter().flat_map(|goal| ["\n  ", &goal.text]).collect::<String>()),
        };
        format!("(push 1)\n{}(assert (not {goal}))\n(check-sat)\n", premises.collect::<String>())
    }
}

fn declarations(terms: &Terms, symbol: SymbolId) -> impl Iterator<Item = String> {
    let (printer, symbol) = (Printer::new(terms), terms.signature.symbol(symbol));
    symbol.typings.iter().map(move |typing| {
        let domain: Vec<String> = typing.domain.iter().map(|&sort| printer.sort(sort)).collect();
        format!(
            "(declare-fun {} ({}) {})",
            symbol_text(&symbol.name),
            domain.join(" "),
            printer.sort(typing.range)
        )
    })
}

/// A declaration without its layout, comments and bars, and without the arity 0 that may be left out.
fn words(command: &str) -> Vec<&str> {
    let (mut words, mut rest) = (vec![], command);
    while let Some(first) = rest.chars().next() {
        let (word, after) = match first {
            ';' => ("", rest.split_once('\n').map_or("", |(_, after)| after)),
            '|' => rest[1..].split_once('|').unwrap_or_default(),
            '(' | ')' => rest.split_at(1),
            ' ' | '\t' | '\n' => ("", &rest[1..]),
            _ => rest.split_at(rest.find([';', '|', '(', ')', ' ', '\t', '\n']).unwrap_or(rest.len())),
        };
        words.extend((!word.is_empty()).then_some(word));
        rest = after;
    }
    if let ["(", "declare-sort", _, "0", ")"] = words[..] {
        words.remove(3);
    }
    words
}

/// An equation, or a quantifier with one among its conjuncts, as a law may be.
fn is_equational(terms: &Terms, formula: TermId) -> bool {
    let is_equation = |(term, is_positive)| is_positive && matches!(terms.op(term), Op::Equal | Op::Iff);
    conjuncts(terms, formula, true).any(is_equation)
}

pub(super) fn shared_text(
    terms: &mut Terms,
    term: TermId,
    [names, variables]: &[String; 2],
) -> Option<String> {
    let sharing = Sharing::new(terms, vec![term]);
    let (printer, mut text) = (Printer::new(terms).names(names).variables(variables), String::new());
    for (number, &named) in (1..).zip(&sharing.named) {
        text += &format!("(let (({names}{number} {})) ", printer.whole_term(named).ok()?);
    }
    Some(text + &printer.whole_term(sharing.image(term)).ok()? + &")".repeat(sharing.named.len()))
}
