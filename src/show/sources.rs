//! Where in the problem's text the assertions come from.

use acx_check::inspect::Check;

use crate::syntax::outline;

pub struct Source<'a> {
    /// From 1.
    pub line: usize,
    pub name: Option<&'a str>,
    pub variables: Vec<&'a str>,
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
    pub fn of(&self, check: &Check, place: usize) -> Source<'a> {
        let origin = check.origin(place);
        let line = self.line_starts.partition_point(|&start| start <= origin);
        // Other commands state many formulas, such as assumptions, and none of them alone has the names.
        let command = &self.problem[origin..];
        let is_assertion = command.trim_start_matches('(').trim_start().starts_with("assert");
        let outline = if is_assertion { outline(command) } else { Default::default() };
        Source { line, name: outline.name, variables: outline.variables }
    }
}
