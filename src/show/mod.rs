//! Certificates for people. Nothing here checks or infers: the terms and facts are the checker's own.
//!
//! A `Presenter` puts each claim into words as a `Page`, and `text`, `json` and `dot` lay pages out.

mod dot;
mod json;
mod lean;
mod lines;
mod merging;
mod model;
mod page;
mod sources;
mod summary;
mod terms;
mod text;
mod values;

use acx_check::Rejection;
use acx_check::format::{Claim, Step, StepId};
use acx_check::inspect::{Check, Tracker};
use rustc_hash::FxHashMap;

pub use dot::graph;
pub use json::json;
pub use lean::LeanFile;
pub use sources::Sources;
pub use text::listing;

use lines::Wording;
use merging::Merging;
use page::{CheckStatus, Entry, Line, Page};
use summary::RefutationOutline;
use terms::TermPrinter;
use values::ValueTexts;

/// How many instances of one assertion a summary alone gives.
const MOST_INSTANCES: usize = 3;

/// What a page holds.
#[derive(Clone, Copy, PartialEq)]
pub enum Detail {
    Summary,
    /// The steps that say something new.
    Short,
    /// Every step.
    Steps,
    /// Every step, and the summary.
    All,
}

/// Show it every check of a certificate, in order, as a claim may cite the steps of earlier ones.
pub struct Presenter<'a> {
    detail: Detail,
    /// Of abbreviations.
    prefix: String,
    sources: Sources<'a>,
    tracker: Tracker,
    merging: Merging,
    checks: usize,
    most_instances: usize,
}

impl<'a> Presenter<'a> {
    pub fn new(problem: &'a str, prefix: String, detail: Detail) -> Self {
        let (tracker, merging) = Default::default();
        let most_instances = if detail == Detail::Summary { MOST_INSTANCES } else { usize::MAX };
        Self { detail, prefix, sources: Sources::new(problem), tracker, merging, checks: 0, most_instances }
    }

    /// The whole claim if it is verified, or the steps before the one that is rejected.
    pub fn page(&mut self, check: &mut Check<'_, 'a>) -> Page {
        self.checks += 1;
        let mut page = Page::new(self.checks, CheckStatus::of(check.claim, check.verdict));
        let has_summary = matches!(self.detail, Detail::Summary | Detail::All);
        let grounds = has_summary.then(|| self.tracker.grounds(check)).flatten();
        if !matches!(check.verdict, Ok(_) | Err(Rejection::Invalid { step: Some(_), .. })) {
            if !matches!(check.claim, Claim::Unknown { .. }) {
                self.merging = Merging::default();
            }
            return page;
        }
        self.merging.add(check);
        let values = match check.claim {
            Claim::Sat(model) => Some(ValueTexts::new(model, &mut check.proof.context)),
            _ => None,
        };
        let argument = grounds.filter(|_| matches!(check.claim, Claim::Unsat(_))).map(|grounds| {
            RefutationOutline::new(
                check,
                (&self.tracker, &grounds),
                &self.merging,
                &self.sources,
                self.most_instances,
            )
        });
        let write = |page: &mut Page, wording: &mut Wording| {
            page.abbreviations =
                values.as_ref().map_or_else(|| wording.names(), |values| values.named.clone());
            page.steps = self.lines(check, wording);
            page.summary = argument.as_ref().map(|argument| argument.summary(wording));
            page.result = match (check.claim, &values, check.verdict) {
                (Claim::Sat(model), Some(values), Ok(_)) => {
                    model::entries(model, values, self.detail != Detail::All, wording)
                }
                (Claim::Convergent(system), _, Ok(_)) => {
                    system.rules.iter().map(|&rule| self.renumbered(wording.rule(rule))).collect()
                }
                _ => vec![],
            };
        };
        // A first pass finds the terms that are shown, and how often.
        let (proof, mut shown) = (&*check.proof, vec![]);
        let mut collect = |term| {
            shown.push(term);
            String::new()
        };
        write(&mut page, &mut Wording { proof, text: &mut collect });
        let printer = TermPrinter::new(&proof.context, self.prefix.clone(), shown);
        write(&mut page, &mut Wording { proof, text: &mut |term| printer.term(term) });
        page.abbreviations.extend(printer.legend());
        page.is_summary = self.detail == Detail::Summary;
        page
    }

    fn renumbered(&self, entry: Entry) -> Entry {
        match entry {
            Entry::Rule(sides, step) if self.detail == Detail::Short => {
                Entry::Rule(sides, self.merging.shown_as(step).unwrap_or(step))
            }
            other => other,
        }
    }

    fn lines(&self, check: &Check<'_, 'a>, wording: &mut Wording) -> Vec<Line> {
        let (context, mut labels, mut lines) = (&check.proof.context, FxHashMap::default(), Vec::new());
        let mut label = |formula: u32| {
            let place = context.assertions.place_of(context.listed[formula as usize])?;
            Some(labels.entry(place).or_insert_with(|| self.sources.of(check, place).label()).clone())
        };
        let is_short = self.detail == Detail::Short && check.verdict.is_ok();
        for (number, step) in check.steps().filter(|_| self.detail != Detail::Summary) {
            if is_short && !self.merging.is_shown(number as StepId) {
                continue;
            }
            let fact = match merging::shortened(check.proof, number, step).filter(|_| is_short) {
                Some(literals) => wording.clause(&literals),
                None => wording.fact(number),
            };
            let mut line = wording.line(number, step, fact);
            match *step {
                Step::Assert { term } => line.reason += &format!(" {}", label(term).unwrap_or_default()),
                Step::Instantiate { quantifier, .. } if is_short => {
                    let of = label(quantifier)
                        .map_or("instantiate".into(), |label| format!("instance of {label}"));
                    line.reason = line.reason.replacen("instantiate", &of, 1);
                }
                _ => {}
            }
            if is_short {
                self.merging.renumber(&mut line, step);
            }
            lines.push(line);
        }
        lines
    }
}
