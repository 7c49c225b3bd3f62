//! The long run outside CI. docs/testing.md has the command and its settings.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::Path;
use std::process::Command;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};
use std::{fs, thread};

use acx_check::Verified;
use quickcheck::Arbitrary;

use crate::program::{Answers, agreements, decide, decide_all};
use crate::random::{Problem, seeded};
use crate::setting;

/// How many problems share a process, which takes longer to start than to solve one.
const BATCH: u64 = 50;
const MOST_FAILURES: usize = 20;

#[derive(Default)]
struct Tally {
    counts: Mutex<BTreeMap<&'static str, usize>>,
    failures: Mutex<Vec<u64>>,
}

#[test]
#[ignore = "takes minutes, and needs z3"]
fn campaign() {
    let (first, sample) = (setting("ACX_SEED", 0), setting("ACX_Z3_EVERY", 100));
    let (next, end, tally) =
        (AtomicU64::new(first), first + setting("ACX_PROBLEMS", 220_000), Tally::default());
    let work = || {
        while let start = next.fetch_add(BATCH, Ordering::Relaxed)
            && start < end
            && tally.failures.lock().unwrap().len() < MOST_FAILURES
        {
            tally.run_batch(start, end.min(start + BATCH), sample);
            if (start + BATCH - first).is_multiple_of(10_000) {
                eprintln!("{:?}", tally.counts.lock().unwrap());
            }
        }
    };
    let cores = thread::available_parallelism().map_or(1, |cores| cores.get() as u64);
    thread::scope(|scope| (0..setting("ACX_JOBS", cores)).for_each(|_| drop(scope.spawn(work))));
    tally.counts.lock().unwrap().iter().for_each(|(what, count)| eprintln!("{count:>8}  {what}"));
    let failures = tally.failures.into_inner().unwrap();
    assert!(failures.is_empty(), "these seeds failed: {failures:?}");
}

impl Tally {
    fn run_batch(&self, start: u64, end: u64, sample: u64) {
        let problems: Vec<_> = (start..end).map(|seed| Problem::arbitrary(&mut seeded(seed))).collect();
        let results = self.decide_together(start, &problems);
        for ((seed, problem), result) in (start..).zip(problems).zip(results) {
            self.record(seed, problem, result, sample);
        }
    }

    fn decide_together(&self, seed: u64, problems: &[Problem]) -> Vec<Result<Answers, String>> {
        match decide_all(problems) {
            Ok(answers) => answers.into_iter().map(Ok).collect(),
            Err(cause) => {
                let alone: Vec<_> = problems.iter().map(decide).collect();
                if alone.iter().all(Result::is_ok) {
                    let texts: Vec<_> =
                        problems.iter().filter(|it| it.is_decided()).map(Problem::text).collect();
                    self.keep(seed, &format!("only in one script, {cause}"), &texts.join("(reset)\n"));
                }
                alone
            }
        }
    }

    fn record(&self, seed: u64, problem: Problem, result: Result<Answers, String>, sample: u64) {
        self.count("problems");
        match result {
            Ok(answers) => {
                self.count_answers(&answers);
                if sample > 0 && seed.is_multiple_of(sample) {
                    self.compare_with_z3(seed, problem, &answers);
                }
            }
            Err(cause) => {
                let kind = cause.split(':').next().unwrap_or_default();
                let small = problem.shrunk(|it| decide(it).is_err_and(|other| other.starts_with(kind)));
                self.keep(seed, &decide(&small).err().unwrap_or(cause), &small.text());
            }
        }
    }

    fn count_answers(&self, answers: &[Option<Verified>]) {
        if !answers.contains(&None) {
            self.count("problems with every check verified");
        }
        for answer in answers {
            self.count(match answer {
                Some(Verified::Unsat) => "checks verified unsat",
                Some(_) => "checks verified sat",
                None => "checks unknown, outside the decided fragment",
            });
        }
    }

    fn compare_with_z3(&self, seed: u64, problem: Problem, answers: &[Option<Verified>]) {
        let Some(theirs) = z3(&problem) else { return };
        if agreements(answers, &theirs).is_some() {
            for pair in answers.iter().zip(&theirs) {
                self.count(match pair {
                    (Some(_), Some(_)) => "sampled checks where Z3 agrees",
                    (None, Some(_)) => "sampled checks that only Z3 decides",
                    (_, None) => "sampled checks that Z3 does not decide",
                });
            }
        } else {
            let differs = |it: &Problem| {
                decide(it).ok().zip(z3(it)).is_some_and(|(ours, theirs)| agreements(&ours, &theirs).is_none())
            };
            self.keep(seed, "Z3 gives the opposite answer", &problem.shrunk(differs).text());
        }
    }

    fn count(&self, what: &'static str) {
        *self.counts.lock().unwrap().entry(what).or_default() += 1;
    }

    fn keep(&self, seed: u64, cause: &str, text: &str) {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("campaign");
        let (path, cause) = (folder.join(format!("seed-{seed}.smt2")), cause.trim().replace('\n', "\n; "));
        fs::create_dir_all(folder)
            .and_then(|()| fs::write(&path, format!("; {cause}\n{text}")))
            .expect("it is kept");
        eprintln!("{}: {cause}", path.display());
        self.failures.lock().unwrap().push(seed);
    }
}

/// Z3's answers within a short time for each check.
fn z3(problem: &Problem) -> Option<Answers> {
    let mut file = tempfile::NamedTempFile::new().expect("a temporary file");
    file.write_all(problem.standard_text()?.as_bytes()).expect("the problem is written");
    let result = Command::new("z3").args(["-smt2", "-t:200", "-T:5"]).arg(file.path()).output();
    let output = result.expect("z3 is on PATH; ACX_Z3_EVERY=0 does without it").stdout;
    let mut answers = vec![];
    for line in String::from_utf8_lossy(&output).lines() {
        match line {
            "sat" => answers.push(Some(Verified::Sat)),
            "unsat" => answers.push(Some(Verified::Unsat)),
            "unknown" => answers.push(None),
            // Once Z3 has cut a command short, its assertions are no longer those of the problem.
            _ if line == "timeout" || line.contains("canceled") => break,
            _ => panic!("z3 says {line} to {problem:?}"),
        }
    }
    answers.resize(problem.checks(), None);
    Some(answers)
}
