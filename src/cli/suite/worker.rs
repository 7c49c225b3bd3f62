//! One problem of a suite. The process prints the verified claims and, on a second line, a remark on
//! any unlabelled `sat`. With status 1 it prints why the problem fails.

use std::mem::ManuallyDrop;
use std::path::Path;
use std::process;
use std::sync::Mutex;

use acx_check::format::{Certificate, EncodedClaim};

use super::cases::stored_certificate;
use super::gate::Gate;
use crate::cli::arguments::Suite;
use crate::cli::certificate_file::CertificateFile;
use crate::cli::failure::{ExitStatus, Failure};
use crate::cli::source::{self, RunError, Source};
use crate::cli::terminal;
use crate::cli::watchdog::Watchdog;
use crate::convergent;
use crate::deadline::Deadline;
use crate::script::{Commands, CompletionOptions, Response, Session, count_checks};
use crate::syntax::Command;

/// Held by the thread that ends the process.
static LAST_WORD: Mutex<()> = Mutex::new(());

pub fn run(problem: &Path, options: &Suite) -> Result<ExitStatus, Failure> {
    let timeout = format!("unknown: timeout after {} s", options.timeout.as_secs_f64());
    let message = timeout.clone();
    Watchdog::start(options.timeout, move || {
        let _last_word = LAST_WORD.lock();
        process::exit(conclude(Err(message)).unwrap_or_else(Failure::report) as i32)
    })?;
    let stored = stored_certificate(problem);
    let result = examine(problem, &stored, options);
    std::mem::forget(LAST_WORD.lock());
    let result = result.and_then(|(claims, certificate)| {
        if options.refresh {
            CertificateFile::reserve(&stored)?.write(&[&certificate])?;
        }
        Ok(claims)
    });
    conclude(result.map_err(|stop| match stop {
        RunError::Failed(failure) => failure.to_string(),
        RunError::Timeout => timeout,
    }))
}

fn conclude(result: Result<String, String>) -> Result<ExitStatus, Failure> {
    match result {
        Ok(claims) => terminal::print(&claims).map(|()| ExitStatus::Ran),
        Err(cause) => terminal::print(&cause).map(|()| ExitStatus::Contradicted),
    }
}

fn fails(cause: String) -> RunError {
    Failure::new(cause).into()
}

/// What the worker prints, and the certificate.
fn examine(problem: &Path, stored: &Path, options: &Suite) -> Result<(String, Vec<u8>), RunError> {
    let deadline = Deadline::after(Some(options.timeout));
    let source = Source::read(problem, &deadline)?;
    let is_stored = stored.exists() || stored.is_symlink();
    let read_stored = || source::read_bytes(stored, source::MAX_CERTIFICATE);
    let mut gate = Gate { options, source: &source, stored: vec![], unlabelled: vec![] };
    if is_stored && !source.questions().is_empty() {
        let claims = read_stored().ok().and_then(|bytes| verify(&bytes, &source).ok());
        gate.stored = claims.unwrap_or_default().split(' ').map(str::to_owned).collect();
    }
    let has_check = count_checks(&source.text) > 0;
    let claims = if has_check { prove(&mut gate, &deadline) } else { complete(&source, &deadline) };
    let certificate = Certificate::assemble(&source.text, &claims?);
    let mut claims = verify(&certificate, &source)
        .map_err(|cause| fails(format!("the checker rejects the answer, a bug in acx: {cause}")))?;
    if is_stored && !options.refresh {
        let bytes = read_stored()?;
        let replayed = if bytes == certificate { Ok(claims.clone()) } else { verify(&bytes, &source) };
        let stale = |cause| fails(format!("{} is stale: {cause}; --refresh renews it", stored.display()));
        let replayed = replayed.map_err(stale)?;
        if replayed != claims {
            return Err(stale(format!("it claims {replayed}, not {claims}")));
        }
    }
    if !gate.unlabelled.is_empty() {
        let checks: Vec<_> = gate.unlabelled.iter().map(|check| format!("check {check}")).collect();
        claims +=
            &format!("\nunlabelled sat in {}: say what is meant with :status or --expect", checks.join(", "));
    }
    Ok((claims, certificate))
}

fn verify(certificate: &[u8], source: &Source) -> Result<String, String> {
    let verdicts =
        acx_check::verify(certificate, Some(source.text.as_bytes())).map_err(|it| it.to_string())?;
    let words = (1..).zip(verdicts).map(|(check, verdict)| match verdict {
        Ok(claim) => Ok(claim.to_string()),
        Err(rejection) => Err(format!("check {check}: {rejection}")),
    });
    Ok(words.collect::<Result<Vec<_>, _>>()?.join(" "))
}

fn prove(gate: &mut Gate, deadline: &Deadline) -> Result<Vec<EncodedClaim>, RunError> {
    let source = gate.source;
    let mut session = ManuallyDrop::new(Session::new(deadline, true));
    let (mut commands, mut claims) = (Commands::default(), vec![]);
    while let Some((command, span)) =
        session.next(&mut commands, &source.text).map_err(|it| source.stop(it))?
    {
        let response = session.run(&command, span, &source.text);
        if let (Response::Checked(checked), Command::Check { assumptions }) = (response, &command) {
            gate.judge(claims.len() + 1, &checked, assumptions, &mut session).map_err(fails)?;
            claims.extend(checked.claim);
        }
    }
    Ok(claims)
}

fn complete(source: &Source, deadline: &Deadline) -> Result<Vec<EncodedClaim>, RunError> {
    let mut problem = ManuallyDrop::new(source.only_problem(deadline)?);
    if problem.assertions.is_empty() {
        return Err(fails(format!("the problem is empty: it has no {} and no assertion", source.question())));
    }
    let settings = CompletionOptions { wants_claim: true, ..CompletionOptions::default() };
    let completion = problem.complete(&source.text, settings).map_err(|_| fails("no normal form".into()))?;
    // A convergent system of equations is a model of them.
    let (answer, status) = match completion.outcome {
        convergent::Conclusion::GaveUp(reason) => {
            return Err(fails(format!("completion is unknown: {reason}")));
        }
        convergent::Conclusion::Inconsistent => ("unsat", "unsat"),
        convergent::Conclusion::Convergent(_) => ("convergent", "sat"),
    };
    if let Some(&first) = completion.left_aside.first() {
        let cause = "there is no check-sat, and completion leaves aside this assertion, which is no equation";
        return Err(source.error(problem.assertions[first].span, cause).into());
    }
    if let Some(stated) = problem.status.filter(|&stated| stated != status) {
        return Err(fails(format!("the equations are {answer}, but :status says {stated}")));
    }
    Ok(completion.claim.into_iter().collect())
}
