//! `acx normalize --axioms`.

use std::sync::Arc;

use acx_check::format::EncodedClaim;

use super::arguments::Normalize;
use super::complete::{read_term, with_problem};
use super::failure::{ExitStatus, Failure};
use super::terminal;
use crate::script::{NotNormalized, Subjects, denying_script};
use crate::syntax::one_line;

const NO_CONFLUENCE: &str =
    "the rules are not checked for confluence, so terms with different forms may still be equal";

pub fn normalize(options: &Normalize) -> Result<ExitStatus, Failure> {
    with_problem(&options.input.file, &options.run, "unknown", |answers, source, problem| {
        let terms = options.terms.iter().enumerate().map(|(at, text)| read_term(problem, at, text));
        let terms = &terms.collect::<Result<Vec<_>, _>>()?;
        let (text, wants_trace, wants_claim) = (&source.text[..], options.trace, answers.wants_claims);
        let forms = problem.normalize_by_axioms(Subjects { terms, text, wants_trace, wants_claim });
        source.note_unused(&forms.left_aside, "no rule from left to right");
        match forms.outcome {
            Ok(normalized) => {
                for (rule, line) in normalized.trace {
                    terminal::detail(&one_line(format!("{}: {line}", source.place(rule))));
                }
                terminal::note(NO_CONFLUENCE);
                let claim = normalized.evidence.map(|(denial, claim)| {
                    answers.set_problem(&Arc::new(denying_script(text, &forms.used, &denial)));
                    claim
                });
                answers.answer(claim, None);
                normalized.texts.into_iter().for_each(|form| answers.say(one_line(form)));
            }
            Err(NotNormalized { rule, reason }) => {
                let blame = rule
                    .map(|rule| format!(", by the rule at {}: {}", source.place(rule), source.quote(rule)));
                let reason = format!("{reason}{}", blame.unwrap_or_default());
                terminal::note(&format!("unknown: {reason}"));
                answers.answer(Some(EncodedClaim::unknown(&reason)), Some("unknown"));
            }
        }
        Ok(())
    })
}
