//! Where in the problem's text the assertions come from.

use acx_check::inspect::Check;

use crate::syntax::{outline, symbol_text};

pub struct SourceCommand<'a> {
    /// From 1.
    pub line: usize,
    pub name: Option<&'a str>,
    pub variables: Vec<&'a str>,
    /// The command, unless the formula is an assumption.
    pub command: Option<&'a str>,
}

impl SourceCommand<'_> {
    pub fn label(&self) -> String {
        self.name.map_or_else(|| format!("line {}", self.line), |name| symbol_text(name).into())
    }
}

pub struct Sources<'a> {
    problem: &'a str,
    line_starts: Vec<usize>,
}

impl<'a> Sources<'a> {
    pub fn new(problem: &'a str) -> Self {
        let later = problem.match_indices('\n').map(|(place, _)| place + 1);
        Self { problem, line_starts: [0].into_iter().chain(later).collect() }
    }

    /// That of `check.assertions()[place]`.
    pub fn of(&self, check: &Check, place: usize) -> SourceCommand<'a> {
        let origin = check.origin(place);
        let line = self.line_starts.partition_point(|&start| start <= origin);
        let (text, word) =
            (&self.problem[origin..], self.problem[origin..].trim_start_matches('(').trim_start());
        if word.starts_with("check-sat") {
            return SourceCommand { line, name: None, variables: Vec::new(), command: None };
        }
        let outline = outline(text);
        SourceCommand { line, name: outline.name, variables: outline.variables, command: Some(outline.text) }
    }
}
