//! `acx equiv`. The question becomes a script, which the certificate embeds.

use std::mem::ManuallyDrop;
use std::sync::Arc;

use acx_check::format::EncodedClaim;

use super::answers::{Answers, Unanswered};
use super::arguments::Equiv;
use super::failure::{ExitStatus, Failure};
use super::progress::ProgressLine;
use super::source::{RunError, Source};
use super::terminal;
use crate::deadline::{Deadline, GaveUp};
use crate::script::{Commands, Equation, Presentation, Response, Session};
use crate::solver::Outcome;
use crate::syntax::{ReadError, one_line};

/// In units of work, for equations with variables.
const FIRST_LIMIT: u64 = 100_000;

pub fn run(options: &Equiv) -> Result<ExitStatus, Failure> {
    let answers = ManuallyDrop::new(Answers::open(&options.run, Unanswered::Once("unknown"))?);
    let deadline = Deadline::after(options.run.timeout);
    let _progress = ProgressLine::start(&deadline);
    answers.keep(options.run.timeout, || {
        let sources = [Source::read(&options.first, &deadline)?, Source::read(&options.second, &deadline)?];
        let [first, second] = &sources;
        let sets = [present(first, second, &deadline)?, present(second, first, &deadline)?];
        if let Some(name) = sets[0].clash(&sets[1]) {
            return Err(disagreement(&sources, &format!("`{name}` has two result sorts")));
        }
        let declarations = sets[0].joint_declarations(&sets[1]);
        Comparison { answers: &answers, deadline: &deadline, sources, sets, declarations }.decide()
    })
}

fn present(source: &Source, other: &Source, deadline: &Deadline) -> Result<Presentation, RunError> {
    let presentation = Presentation::of(&mut source.only_problem(deadline)?, [&source.text, &other.text]);
    let presentation = presentation.map_err(|span| source.error(span, "this is too long to write out"))?;
    source.note_left_aside(&presentation.left_aside);
    Ok(presentation)
}

fn disagreement(sources: &[Source; 2], cause: &str) -> RunError {
    let [first, second] = sources.each_ref().map(|source| &source.name);
    Failure::new(format!("the declarations of {first} and {second} do not agree: {cause}")).into()
}

struct Comparison<'a> {
    answers: &'a Answers,
    deadline: &'a Deadline,
    sources: [Source; 2],
    sets: [Presentation; 2],
    declarations: String,
}

impl Comparison<'_> {
    fn decide(&self) -> Result<(), RunError> {
        let (mut proofs, mut open) = (vec![], vec![]);
        for (ours, theirs) in [(0, 1), (1, 0)] {
            let goals = self.sets[theirs].beyond(&self.sets[ours]);
            let implication = self.sets[ours].implication(&goals);
            let limit = goals.iter().any(|goal| goal.is_quantified).then_some(FIRST_LIMIT);
            let (mut session, outcome, claim) =
                self.solve(&(self.declarations.clone() + &implication), limit)?;
            match outcome {
                Outcome::Unsat => proofs.push((implication, claim)),
                Outcome::Sat => return self.tell_difference(ours, suspects(&mut session, goals)),
                Outcome::Unknown(reason) => {
                    open.extend(goals.into_iter().map(|goal| (ours, goal, reason.clone())))
                }
            }
        }
        // One at a time and with growing limits, so that a hard equation does not hide a false one.
        for round in 0..if self.deadline.is_set() { 8 } else { 2 } {
            for (ours, goal, reason) in std::mem::take(&mut open) {
                if self.deadline.check().is_err() {
                    open.push((ours, goal, GaveUp::Timeout));
                    continue;
                }
                let implication = self.sets[ours].implication(&[goal]);
                let script = self.declarations.clone() + &implication;
                match self.solve(&script, Some(FIRST_LIMIT << (3 * round))) {
                    Ok((_, Outcome::Unsat, claim)) => proofs.push((implication, claim)),
                    Ok((_, Outcome::Sat, claim)) => {
                        self.say_different(ours, goal, script, claim);
                        return Ok(());
                    }
                    Ok((_, Outcome::Unknown(reason), _)) => open.push((ours, goal, reason)),
                    Err(RunError::Timeout) => open.push((ours, goal, reason)),
                    Err(failure) => return Err(failure),
                }
            }
        }
        for &(ours, goal, ref reason) in &open {
            let (place, name) = (self.sources[1 - ours].place(goal.span), &self.sources[ours].name);
            terminal::note(&one_line(format!(
                "unknown: {place}: whether {} follows from {name}: {reason}",
                goal.text
            )));
            proofs.push((
                self.sets[ours].implication(&[goal]),
                Some(EncodedClaim::unknown(&reason.to_string())),
            ));
        }
        let checks = proofs.iter().flat_map(|(implication, _)| [implication, "(pop 1)\n"]);
        let script = self.declarations.clone() + &checks.collect::<String>();
        let answer = if open.is_empty() { "equivalent" } else { "unknown" };
        self.conclude(script, proofs.into_iter().map(|proof| proof.1).collect(), answer);
        Ok(())
    }

    fn say_different(&self, ours: usize, equation: &Equation, script: String, claim: Option<EncodedClaim>) {
        self.conclude(script, vec![claim], "different");
        let (place, name) = (self.sources[1 - ours].place(equation.span), &self.sources[ours].name);
        self.answers.say(one_line(format!("{place}: {} does not follow from {name}", equation.text)));
    }

    /// The certificate is about the very equation that is printed.
    fn tell_difference(&self, ours: usize, suspects: Vec<&Equation>) -> Result<(), RunError> {
        for equation in suspects {
            let script = self.declarations.clone() + &self.sets[ours].implication(&[equation]);
            if let (_, Outcome::Sat, claim) = self.solve(&script, None)? {
                self.say_different(ours, equation, script, claim);
                return Ok(());
            }
        }
        self.deadline.check().map_err(|_| RunError::Timeout)?;
        terminal::note("unknown: no single equation could be shown to be lacking");
        self.conclude(self.declarations.clone(), vec![None], "unknown");
        Ok(())
    }

    fn conclude(&self, script: String, claims: Vec<Option<EncodedClaim>>, answer: &str) {
        self.answers.set_problem(&Arc::new(script));
        claims.into_iter().for_each(|claim| self.answers.answer(claim, None));
        self.answers.say(answer.into());
    }

    /// Runs a script up to its one check, within a limit on its work.
    fn solve(
        &self,
        script: &str,
        limit: Option<u64>,
    ) -> Result<(Session, Outcome, Option<EncodedClaim>), RunError> {
        let (mut session, mut commands) =
            (Session::new(self.deadline, self.answers.wants_claims), Commands::default());
        session.settings.resource_limit = limit;
        while let Some((command, span)) = session.next(&mut commands, script).map_err(|it| self.clash(it))? {
            if let Response::Checked(checked) = session.run(&command, span, script) {
                return Ok((session, checked.outcome, checked.claim));
            }
        }
        Err(Failure::new("the comparison has no check, a bug in acx").into())
    }

    fn clash(&self, error: ReadError) -> RunError {
        let ReadError::Syntax(error) = error else { return RunError::Timeout };
        disagreement(&self.sources, &error.to_string())
    }
}

/// One goal that is false in the session's model, or else those that have no value there.
fn suspects<'a>(session: &mut Session, goals: Vec<&'a Equation>) -> Vec<&'a Equation> {
    let mut undecided = vec![];
    for goal in goals {
        let term = session.reader.read_term(&mut session.terms, &goal.text).ok();
        match term.and_then(|term| session.value(term).ok()).as_deref() {
            Some("false") => return vec![goal],
            Some(_) => {}
            None => undecided.push(goal),
        }
    }
    undecided
}
