//! `acx suite`. Each problem has a process of its own, so that not even a crash ends the run.

mod cases;
mod gate;
mod junit;
mod worker;

use std::num::NonZeroUsize;
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::time::{Duration, Instant};
use std::{env, io, thread};

use indicatif::{ProgressBar, ProgressStyle};

use super::arguments::Suite;
use super::failure::{ExitStatus, Failure};
use super::printable::printable;
use super::terminal;
use super::whole_file;
use cases::SuiteCase;

struct Report {
    name: String,
    time: Duration,
    /// What the worker has verified, or why the case fails.
    result: Result<String, String>,
}

impl Report {
    /// The verified claims, and a remark if some are an unlabelled `sat`.
    fn verified(&self) -> Option<(&str, Option<&str>)> {
        let mut lines = self.result.as_ref().ok()?.lines();
        Some((lines.next().unwrap_or_default(), lines.next()))
    }
}

pub fn run(options: &Suite) -> Result<ExitStatus, Failure> {
    if options.worker {
        return worker::run(&options.paths[0], options);
    }
    let started = Instant::now();
    let junit_error = |path, error| Failure::file("write", path, &error);
    if let Some(path) = &options.junit {
        junit::reserve(path).map_err(|error| junit_error(path, error))?;
    }
    let (part, parts) = options.shard.unwrap_or((1, 1));
    let cases = cases::find(&options.paths, part, parts)?;
    let reports = run_cases(&cases, options)?;
    let written = options.junit.as_ref().map_or(Ok(()), |path| {
        let report = junit::text(&reports, started.elapsed());
        whole_file::write(path, &[report.as_bytes()]).map_err(|error| junit_error(path, error))
    });
    written.and(terminal::print(&summary(&reports, started.elapsed())))?;
    Ok(if reports.iter().all(|report| report.result.is_ok()) {
        ExitStatus::Ran
    } else {
        ExitStatus::Contradicted
    })
}

/// The reports come in the order of the cases.
fn run_cases(cases: &[SuiteCase], options: &Suite) -> Result<Vec<Report>, Failure> {
    let cannot_start = |error: io::Error| Failure::new(format!("cannot start a job: {error}"));
    let program = env::current_exe().map_err(cannot_start)?;
    let jobs = options.jobs.or(thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get);
    let (next, bar) = (AtomicUsize::new(0), progress_bar(cases.len()));
    let (sender, receiver) = mpsc::channel();
    let started = thread::scope(|scope| {
        (0..jobs.min(cases.len())).try_for_each(|_| {
            let job = || {
                let mut places = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
                while let Some(place) = places.next().filter(|&place| place < cases.len()) {
                    let _ = sender.send((place, run_case(&cases[place], &program, options)));
                    bar.inc(1);
                }
            };
            thread::Builder::new().spawn_scoped(scope, job).map(drop)
        })
    });
    bar.finish_and_clear();
    let mut reports: Vec<(usize, Report)> = receiver.try_iter().collect();
    if reports.len() < cases.len() {
        started.map_err(cannot_start)?;
    }
    reports.sort_by_key(|&(place, _)| place);
    Ok(reports.into_iter().map(|(_, report)| report).collect())
}

fn progress_bar(length: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{wide_bar} {pos}/{len} problems, {elapsed}");
    let Some(style) = style.ok().filter(|_| terminal::shows_progress()) else { return ProgressBar::hidden() };
    let bar = ProgressBar::new(length as u64).with_style(style);
    bar.enable_steady_tick(Duration::from_millis(250));
    bar
}

fn run_case(case: &SuiteCase, program: &Path, options: &Suite) -> Report {
    let started = Instant::now();
    let result = match &case.fault {
        Some(fault) => Err(fault.clone()),
        None => run_worker(&case.path, program, options),
    };
    Report { name: case.path.display().to_string(), time: started.elapsed(), result }
}

fn run_worker(problem: &Path, program: &Path, options: &Suite) -> Result<String, String> {
    let mut command = Command::new(program);
    command.args(["suite", "--worker", &format!("--timeout={}", options.timeout.as_secs_f64())]);
    command.args(options.expect.map(|expected| format!("--expect={}", expected.word())));
    command.args(options.deny_vacuous.then_some("--deny-vacuous"));
    command.args(options.refresh.then_some("--refresh")).arg("--").arg(problem).stdin(Stdio::null());
    let output = command.output().map_err(|error| format!("cannot start {}: {error}", program.display()))?;
    let [said, complaint] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    match output.status.code() {
        Some(0) => Ok(said.into()),
        Some(1) => Err(said.into()),
        _ => Err(format!("acx ended with {}. {}", output.status, complaint.trim())),
    }
}

fn summary(reports: &[Report], time: Duration) -> String {
    let failures = reports.iter().filter_map(|report| Some((&report.name, report.result.as_ref().err()?)));
    let lines: Vec<String> =
        failures.map(|(name, cause)| format!("FAILED {}: {}\n", printable(name), printable(cause))).collect();
    let (passed, failed, seconds) = (reports.len() - lines.len(), lines.len(), time.as_secs_f64());
    let remark =
        |report: &Report| Some(format!("NOTE {}: {}\n", printable(&report.name), report.verified()?.1?));
    let remarks: String = reports.iter().filter_map(remark).collect();
    format!("{}{passed} passed, {failed} failed in {seconds:.2} s\n{remarks}", lines.concat())
}
