//! Comments such as `(* expect sat *)` and `(* status: unsat *)`, which say what answer is meant.

use super::lexer::comments;
use crate::syntax::error::Read;

/// A `goal` or a `check_sat`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Question {
    pub is_goal: bool,
    /// `sat` or `unsat`, if a comment says so.
    pub label: Option<&'static str>,
    pub(super) start: usize,
}

/// With one answer for each question, the comments may stand anywhere. Otherwise each is about the
/// questions that follow it.
pub fn label(questions: &mut [Question], text: &str) -> Read<()> {
    let comments = comments(text)?.into_iter();
    let labels: Vec<_> = comments
        .flat_map(|span| answers(span.of(text)).into_iter().map(move |answer| (span.start, answer)))
        .collect();
    let (is_one_each, mut next) = (labels.len() == questions.len(), 0);
    for (start, answer) in labels {
        if !is_one_each {
            next = next.max(questions.partition_point(|question| question.start < start));
        }
        if let Some(question) = questions.get_mut(next) {
            question.label = Some(answer);
        }
        next += 1;
    }
    Ok(())
}

fn answers(comment: &str) -> Vec<&'static str> {
    let inside = &comment[2..comment.len() - 2];
    let mut words =
        inside.split(|next: char| next.is_whitespace() || next == ':').filter(|it| !it.is_empty());
    if !matches!(words.next(), Some("expect" | "status")) {
        return vec![];
    }
    let answers = words.map(|word| ["sat", "unsat"].into_iter().find(|&answer| answer == word));
    answers.collect::<Option<_>>().unwrap_or_default()
}
