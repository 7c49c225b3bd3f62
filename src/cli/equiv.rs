//! `acx equiv`. The question becomes a script, which the certificate embeds.

use std::mem::ManuallyDrop;
use std::sync::Arc;

use acx_check::format::Claim;

use super::answers::{Answers, Unanswered};
use super::arguments::Equiv;
use super::failure::{Failure, Status};
use super::progress::Progress;
use super::source::{Source, Stop};
use super::terminal;
use crate::deadline::Deadline;
use crate::script::{Commands, Equation, Presentation, Response, Session};
use crate::solver::Outcome;
use crate::syntax::{ReadError, one_line};

pub fn run(options: &Equiv) -> Result<Status, Failure> {
    let answers = ManuallyDrop::new(Answers::open(&options.run, Unanswered::Once("unknown"))?);
    let deadline = Deadline::after(options.run.timeout);
    let _progress = Progress::start(&deadline);
    answers.keep(options.run.timeout, || {
        let sources = [Source::read(&options.first, &deadline)?, Source::read(&options.second, &deadline)?];
        let [first, second] = &sources;
        let sets = [present(first, second, &deadline)?, present(second, first, &deadline)?];
        let declarations = sets[0].joint_declarations(&sets[1]);
        Comparison { answers: &answers, deadline: &deadline, sources, sets, declarations }.decide()
    })
}

fn present(source: &Source, other: &Source, deadline: &Deadline) -> Result<Presentation, Stop> {
    let presentation = Presentation::of(&mut source.only_problem(deadline)?, [&source.text, &other.text]);
    let presentation = presentation.map_err(|span| source.error(span, "this is too long to write out"))?;
    source.note_left_aside(&presentation.left_aside);
    Ok(presentation)
}

struct Comparison<'a> {
    answers: &'a Answers,
    deadline: &'a Deadline,
    sources: [Source; 2],
    sets: [Presentation; 2],
    declarations: String,
}

impl Comparison<'_> {
    fn decide(&self) -> Result<(), Stop> {
        let (mut script, mut claims, mut answer) = (self.declarations.clone(), vec![], "equivalent");
        for (ours, theirs) in [(0, 1), (1, 0)] {
            let goals = self.sets[theirs].beyond(&self.sets[ours]);
            let implication = self.sets[ours].implication(&goals);
            let (mut session, outcome, claim) = self.solve(&(self.declarations.clone() + &implication))?;
            match outcome {
                Outcome::Unsat => {}
                Outcome::Sat => return self.tell_difference(ours, suspects(&mut session, goals)),
                Outcome::Unknown(reason) => {
                    terminal::note(&format!("unknown: {reason}"));
                    answer = "unknown";
                }
            }
            script += &(implication + "(pop 1)\n");
            claims.push(claim);
        }
        self.conclude(script, claims, answer);
        Ok(())
    }

    /// The certificate is about the very equation that is printed.
    fn tell_difference(&self, ours: usize, suspects: Vec<&Equation>) -> Result<(), Stop> {
        for equation in suspects {
            let script = self.declarations.clone() + &self.sets[ours].implication(&[equation]);
            if let (_, Outcome::Sat, claim) = self.solve(&script)? {
                self.conclude(script, vec![claim], "different");
                let (place, name) = (self.sources[1 - ours].place(equation.span), &self.sources[ours].name);
                self.answers.say(one_line(format!("{place}: {} does not follow from {name}", equation.text)));
                return Ok(());
            }
        }
        self.deadline.check().map_err(|_| Stop::Timeout)?;
        terminal::note("unknown: no single equation could be shown to be lacking");
        self.conclude(self.declarations.clone(), vec![None], "unknown");
        Ok(())
    }

    fn conclude(&self, script: String, claims: Vec<Option<Claim>>, answer: &str) {
        self.answers.set_problem(&Arc::new(script));
        claims.into_iter().for_each(|claim| self.answers.answer(claim, None));
        self.answers.say(answer.into());
    }

    /// Runs a script up to its one check.
    fn solve(&self, script: &str) -> Result<(Session, Outcome, Option<Claim>), Stop> {
        let (mut session, mut commands) =
            (Session::new(self.deadline, self.answers.wants_claims), Commands::default());
        while let Some((command, span)) = session.next(&mut commands, script).map_err(|it| self.clash(it))? {
            if let Response::Checked(checked) = session.run(&command, span, script) {
                return Ok((session, checked.outcome, checked.claim));
            }
        }
        Err(Failure::new("the comparison has no check, a bug in acx").into())
    }

    fn clash(&self, error: ReadError) -> Stop {
        let ReadError::Syntax(error) = error else { return Stop::Timeout };
        let [first, second] = self.sources.each_ref().map(|source| &source.name);
        Failure::new(format!("the declarations of {first} and {second} do not agree: {error}")).into()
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
