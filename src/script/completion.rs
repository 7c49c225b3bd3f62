//! Completion of a problem, with the user's names.

use rustc_hash::FxHashSet;

use super::{Assertion, Problem, Session};
use crate::convergent::{self, CompletionReport, NotPlain, System, SystemRequest};
use crate::syntax::{Reader, one_line};
use crate::term::{SymbolId, TermId, Terms};

/// What is asked for besides the rules.
#[derive(Default)]
pub struct CompletionOptions<'a> {
    /// The smallest symbols, in increasing order. The others follow in the order of declaration.
    pub smallest: Vec<SymbolId>,
    pub original_signature: bool,
    pub normalize: &'a [TermId],
    pub wants_claim: bool,
    pub trace: Option<&'a mut dyn FnMut(&str)>,
}

impl Problem {
    /// `text` is the script that has been read.
    pub fn complete(&mut self, text: &str, options: CompletionOptions) -> Result<CompletionReport, NotPlain> {
        complete(&mut self.terms, &self.reader, &self.assertions, text, options)
    }
}

impl Session {
    /// `text` is the script that has been run.
    pub fn complete(&mut self, text: &str, options: CompletionOptions) -> Result<CompletionReport, NotPlain> {
        complete(&mut self.terms, &self.reader, self.scopes.assertions(), text, options)
    }
}

fn complete(
    terms: &mut Terms,
    reader: &Reader,
    assertions: &[Assertion],
    text: &str,
    options: CompletionOptions,
) -> Result<CompletionReport, NotPlain> {
    let (mut precedence, mut seen) = (options.smallest, FxHashSet::default());
    precedence.extend(reader.declared_symbols());
    precedence.retain(|&symbol| seen.insert(symbol));
    let request = SystemRequest {
        assertions: &assertions.iter().map(|assertion| assertion.term).collect::<Vec<_>>(),
        precedence: &precedence,
        original_signature: options.original_signature,
        normalize: options.normalize,
        name_prefix: &unused_prefix(text, 'k'),
        wants_claim: options.wants_claim,
        trace: options.trace.map(|trace| trace as _),
        deadline: &reader.deadline,
    };
    convergent::complete(terms, request)
}

/// `@` and as many of `letter` as it takes to begin no name in `text`.
pub fn unused_prefix(text: &str, letter: char) -> String {
    let runs = text.split('@').skip(1).map(|rest| rest.chars().take_while(|&next| next == letter).count());
    format!("@{}", letter.to_string().repeat(runs.max().unwrap_or(0) + 1))
}

/// What each name stands for, as comments.
pub fn name_lines(system: &System) -> impl Iterator<Item = String> {
    system.names.iter().map(|name| {
        let remark = if name.is_parameter { ", a parameter for Int" } else { "" };
        one_line(format!("; {} stands for {}{remark}", name.name, name.stands_for))
    })
}

/// The text of `acx-check --rules`.
pub fn system_lines(system: &System) -> impl Iterator<Item = String> {
    name_lines(system).chain(system.rules.iter().map(|(left, right)| one_line(format!("{left} -> {right}"))))
}
