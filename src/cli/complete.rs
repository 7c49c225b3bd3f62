//! `acx complete` and `acx normalize`.

use std::mem::ManuallyDrop;
use std::path::Path;

use acx_check::format::EncodedClaim;
use serde_json::json;

use super::answers::{Answers, Unanswered};
use super::arguments::{Complete, Normalize, PrecedenceOption, Run, SystemFormat};
use super::failure::{ExitStatus, Failure};
use super::progress::ProgressLine;
use super::source::{RunError, Source};
use super::terminal;
use crate::convergent::{CompletionReport, Conclusion, NotPlain, System};
use crate::deadline::Deadline;
use crate::script::{CompletionOptions, Problem, name_lines, system_lines};
use crate::syntax::{ReadError, Span, one_line};
use crate::term::{SymbolId, TermId};

pub fn complete(options: &Complete) -> Result<ExitStatus, Failure> {
    let is_json = options.format == SystemFormat::Json;
    let unknown = if is_json { r#"{"result":"unknown"}"# } else { "unknown" };
    with_problem(&options.input.file, &options.run, unknown, |answers, source, problem| {
        let mut trace = terminal::detail;
        let settings = CompletionOptions {
            smallest: smallest_symbols(&options.order, problem)?,
            original_signature: options.original_signature,
            normalize: &[],
            wants_claim: answers.wants_claims,
            trace: options.trace.then_some(&mut trace),
        };
        let completion = problem.complete(&source.text, settings).map_err(|_| not_plain("a term"))?;
        match record(completion, answers, source, problem) {
            Conclusion::Convergent(system) if is_json => answers.say(system_json(&system, &source.notes())),
            Conclusion::Convergent(system) => system_lines(&system).for_each(|line| answers.say(line)),
            Conclusion::Inconsistent => {
                answers.say(if is_json { r#"{"result":"unsat"}"# } else { "unsat" }.into())
            }
            Conclusion::GaveUp(_) => answers.say(unknown.into()),
        }
        Ok(())
    })
}

pub fn normalize(options: &Normalize) -> Result<ExitStatus, Failure> {
    with_problem(&options.input.file, &options.run, "unknown", |answers, source, problem| {
        let terms = options.terms.iter().enumerate().map(|(at, text)| read_term(problem, at, text));
        let terms = terms.collect::<Result<Vec<_>, _>>()?;
        let settings = CompletionOptions {
            smallest: smallest_symbols(&options.order, problem)?,
            original_signature: true,
            normalize: &terms,
            wants_claim: answers.wants_claims,
            trace: None,
        };
        let completion = problem.complete(&source.text, settings);
        let completion = completion.map_err(|NotPlain(at)| not_plain(&options.terms[at]))?;
        match record(completion, answers, source, problem) {
            Conclusion::Convergent(system) => {
                name_lines(&system).for_each(|line| terminal::detail(&line));
                system.normal_forms.into_iter().for_each(|form| answers.say(one_line(form)));
            }
            Conclusion::Inconsistent => answers.say("unsat".into()),
            Conclusion::GaveUp(_) => answers.say("unknown".into()),
        }
        Ok(())
    })
}

pub(super) fn with_problem(
    path: &Path,
    options: &Run,
    unknown: &'static str,
    run: impl FnOnce(&Answers, &Source, &mut Problem) -> Result<(), RunError>,
) -> Result<ExitStatus, Failure> {
    let answers = ManuallyDrop::new(Answers::open(options, Unanswered::Once(unknown))?);
    let deadline = Deadline::after(options.timeout);
    let _progress = ProgressLine::start(&deadline);
    answers.keep(options.timeout, || {
        let source = Source::read(path, &deadline)?;
        answers.set_problem(&source.text);
        run(&answers, &source, &mut ManuallyDrop::new(source.only_problem(&deadline)?))
    })
}

/// Records the claim, and tells the user what the output does not.
fn record(completion: CompletionReport, answers: &Answers, source: &Source, problem: &Problem) -> Conclusion {
    let spans: Vec<Span> = completion.left_aside.iter().map(|&at| problem.assertions[at].span).collect();
    let has_axiom =
        completion.left_aside.iter().any(|&at| problem.terms.has_quantifier(problem.assertions[at].term));
    source.note_left_aside(&spans);
    if has_axiom {
        terminal::note("`acx normalize --axioms` rewrites with the axioms that are left aside here");
    }
    if problem.assertions.is_empty() {
        source.note(format!("{} has no assertion, so there is no rule", source.name));
    }
    let mut claim = completion.claim;
    match &completion.outcome {
        Conclusion::Convergent(system) => system.notes.iter().for_each(|note| source.note(note.clone())),
        Conclusion::Inconsistent => terminal::note("the equations are inconsistent"),
        Conclusion::GaveUp(reason) => {
            terminal::note(&format!("unknown: {reason}"));
            claim = Some(EncodedClaim::unknown(&reason.to_string()));
        }
    }
    answers.answer(claim, None);
    completion.outcome
}

pub(super) fn read_term(problem: &mut Problem, at: usize, text: &str) -> Result<TermId, RunError> {
    problem.reader.read_term(&mut problem.terms, text).map_err(|error| match error {
        ReadError::Syntax(error) => {
            Failure::at(&format!("<term {}>", at + 1), text, error.span, error.cause).into()
        }
        ReadError::Timeout => RunError::Timeout,
    })
}

fn not_plain(term: &str) -> Failure {
    Failure::new(format!(
        "{term} has no normal form: only terms of declared symbols, linear arithmetic and records have one, \
         on sorts other than Bool"
    ))
}

fn smallest_symbols(order: &PrecedenceOption, problem: &Problem) -> Result<Vec<SymbolId>, Failure> {
    let Some(list) = &order.precedence else { return Ok(vec![]) };
    let mut by_name = rustc_hash::FxHashMap::<&str, Vec<SymbolId>>::default();
    for symbol in problem.reader.declared_symbols() {
        by_name.entry(&problem.terms.signature.symbol(symbol).name).or_default().push(symbol);
    }
    let (mut smallest, mut is_quoted) = (vec![], false);
    let is_separator = |character| {
        is_quoted ^= character == '|';
        character == ',' && !is_quoted
    };
    for name in list.split(is_separator).map(|name| name.trim().trim_matches('|')) {
        match by_name.get_mut(name) {
            Some(symbols) if !symbols.is_empty() => smallest.append(symbols),
            Some(_) => return Err(Failure::new(format!("--precedence names `{name}` twice"))),
            None => return Err(Failure::new(format!("--precedence names `{name}`, which is not declared"))),
        }
    }
    Ok(smallest)
}

fn system_json(system: &System, notes: &[String]) -> String {
    let rules = system.rules.iter().map(|(left, right)| json!({ "left": left, "right": right }));
    let names = system
        .names
        .iter()
        .map(|it| json!({ "name": it.name, "stands_for": it.stands_for, "parameter": it.is_parameter }));
    let (rules, names): (Vec<_>, Vec<_>) = (rules.collect(), names.collect());
    json!({ "result": "convergent", "rules": rules, "names": names, "notes": notes }).to_string()
}
