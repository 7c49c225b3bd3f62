//! The long run outside CI. docs/internals/testing.md has the command and its settings.

use std::collections::BTreeMap;
use std::panic::catch_unwind;
use std::path::Path;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Instant;
use std::{env, fs, thread};

use acx_check::Verified;
use quickcheck::Arbitrary;

use crate::program::{Answers, agreements, decide, decide_all, prove, show};
use crate::random::{Dialect, Head, Problem, Sort, seeded};
use crate::{Outcome, library, reference, setting};

/// How many problems share a process, which takes longer to start than to solve one.
const BATCH: u64 = 25;
/// So many failures of one kind are shrunk and kept. The others are only counted.
const KEPT_OF_A_KIND: usize = 3;
const MOST_KEPT: usize = 20;
const SHOW_OPTIONS: [&[&str]; 3] = [&[], &["--summary"], &["--format=json"]];

#[derive(Default)]
struct Tally {
    counts: Mutex<BTreeMap<String, usize>>,
    failures: Mutex<Vec<u64>>,
}

#[test]
#[ignore = "takes minutes, and needs z3 and cvc5"]
fn campaign() {
    let (first, began) = (setting("ACX_SEED", 0), Instant::now());
    let (next, end, tally) =
        (AtomicU64::new(first), first + setting("ACX_PROBLEMS", 500_000), Tally::default());
    let work = || {
        while let start = next.fetch_add(BATCH, Ordering::Relaxed)
            && start < end
            && began.elapsed().as_secs() < setting("ACX_SECONDS", u64::MAX)
            && tally.failures.lock().unwrap().len() < MOST_KEPT
        {
            tally.run_batch(start, end.min(start + BATCH));
            if (start + BATCH - first).is_multiple_of(10_000) {
                eprintln!("{} problems", start + BATCH - first);
            }
        }
    };
    let cores = thread::available_parallelism().map_or(1, |cores| cores.get() as u64);
    thread::scope(|scope| (0..setting("ACX_JOBS", cores)).for_each(|_| drop(scope.spawn(work))));
    let counts = tally.counts.into_inner().unwrap();
    counts.iter().for_each(|(what, count)| eprintln!("{count:>8}  {what}"));
    let failures = tally.failures.into_inner().unwrap();
    assert!(failures.is_empty(), "these seeds failed: {failures:?}");
    assert!(counts.contains_key("problems"), "no problem was chosen");
}

impl Tally {
    fn run_batch(&self, start: u64, end: u64) {
        let generated = (start..end).map(|seed| (seed, Problem::arbitrary(&mut seeded(seed))));
        let (seeds, problems): (Vec<_>, Vec<_>) = generated.filter(|(_, it)| is_chosen(it)).unzip();
        let results = self.decide_together(start, &problems);
        for ((seed, problem), result) in seeds.into_iter().zip(problems).zip(results) {
            self.count("problems");
            match result {
                Ok(answers) => self.examine(seed, &problem, &answers),
                Err(cause) => self.fail(seed, &problem, &cause, |it| decide(it).map(drop)),
            }
        }
    }

    fn decide_together(&self, seed: u64, problems: &[Problem]) -> Vec<Result<Answers, String>> {
        let decided = Vec::from_iter(problems.iter().filter(|it| it.is_decided()).cloned());
        let mut together = decide_all(&decided).map(Vec::into_iter);
        let results = Vec::from_iter(problems.iter().map(|problem| match &mut together {
            Ok(answers) if problem.is_decided() => Ok(answers.next().expect("each has its answers")),
            _ => decide(problem),
        }));
        if let Err(cause) = together
            && results.iter().all(Result::is_ok)
        {
            let texts = Vec::from_iter(decided.iter().map(Problem::text));
            self.keep(seed, &format!("only in one script, {cause}"), &texts.join("(reset)\n"));
        }
        results
    }

    /// Counts verified answers. For a sample, asks the references, the library and `acx show`.
    fn examine(&self, seed: u64, problem: &Problem, answers: &[Option<Verified>]) {
        for answer in answers {
            let word = answer.as_ref().map_or("unknown".into(), |claim| format!("verified {claim}"));
            self.count(&format!("checks {word}"));
            theories(problem).for_each(|theory| self.count(&format!("checks with {theory}: {word}")));
        }
        if seed.checked_rem(setting("ACX_SAMPLE", 50)) != Some(0) {
            return;
        }
        for reference in [Dialect::Z3, Dialect::Cvc5] {
            self.compare(seed, problem, answers, reference);
        }
        if let Err(cause) = try_clients(problem) {
            self.fail(seed, problem, &cause, try_clients);
        }
    }

    fn compare(&self, seed: u64, problem: &Problem, ours: &[Option<Verified>], reference: Dialect) {
        let Some(theirs) = reference::answers(reference, problem) else { return };
        let opposite = format!("{reference:?} gives the opposite answer");
        let Some(agreed) = agreements(ours, &theirs) else {
            return self.fail(seed, problem, &opposite, |it| {
                match decide(it).ok().zip(reference::answers(reference, it)) {
                    Some((ours, theirs)) if agreements(&ours, &theirs).is_none() => Err(opposite.clone()),
                    _ => Ok(()),
                }
            });
        };
        for theory in theories(problem).chain(["anything"]) {
            (0..agreed).for_each(|_| self.count(&format!("{reference:?} agrees on checks with {theory}")));
        }
        let theirs_only =
            ours.iter().zip(&theirs).filter(|(ours, theirs)| ours.is_none() && theirs.is_some());
        theirs_only.for_each(|_| self.count(&format!("{reference:?} decides checks that acx does not")));
    }

    /// Shrinks a problem for as long as `attempt` fails on it in the same way.
    fn fail(&self, seed: u64, problem: &Problem, cause: &str, attempt: impl Fn(&Problem) -> Outcome) {
        let kind = kind_of(cause);
        let tally = format!("FAILED: {kind}");
        self.count(&tally);
        if self.counts.lock().unwrap()[&tally] > KEPT_OF_A_KIND {
            return;
        }
        // Each attempt on a slow problem would take the whole time-out.
        if kind.starts_with("too slow") {
            return self.keep(seed, cause, &problem.text());
        }
        let small = problem.clone().shrunk(|it| attempt(it).is_err_and(|other| kind_of(&other) == kind));
        self.keep(seed, &attempt(&small).err().unwrap_or(cause.into()), &small.text());
    }

    fn count(&self, what: &str) {
        *self.counts.lock().unwrap().entry(what.into()).or_default() += 1;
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

fn try_clients(problem: &Problem) -> Outcome {
    catch_unwind(|| library::examine(problem)).unwrap_or(Err("the library panics".into()))?;
    let run = prove(&problem.text(), problem.is_decided())?;
    SHOW_OPTIONS
        .iter()
        .filter(|_| !run.output.contains("unknown"))
        .try_for_each(|it| show(&run.certificate, it))
}

/// The start of a message, without the places and numbers that change as a problem shrinks.
fn kind_of(cause: &str) -> String {
    let words = cause.split_whitespace().filter(|word| !word.contains(|it: char| it.is_ascii_digit()));
    Vec::from_iter(words.take(14)).join(" ")
}

/// Whether the text has a word of ACX_WITH, if that is set, and none of ACX_WITHOUT.
fn is_chosen(problem: &Problem) -> bool {
    let has_word =
        |name| env::var(name).ok().map(|words| words.split(',').any(|it| problem.text().contains(it)));
    has_word("ACX_WITH") != Some(false) && has_word("ACX_WITHOUT") != Some(true)
}

fn theories(problem: &Problem) -> impl Iterator<Item = &'static str> {
    let (sorts, text) = (problem.used_sorts(), problem.text());
    let has = |test: fn(&Sort) -> bool| sorts.iter().any(test);
    let theories = [
        ("quantifiers", problem.mentions(|term| matches!(term.head, Head::Binder(..)))),
        ("products", problem.mentions(|term| term.is_non_linear())),
        ("bags", has(|it| matches!(it, Sort::Bag(_)))),
        ("sets", has(|it| matches!(it, Sort::Set(_)))),
        ("arrays", has(|it| matches!(it, Sort::Array(..)))),
        ("datatypes", has(|it| !it.constructors().is_empty())),
        ("inequalities", text.contains("(<") || text.contains("(>")),
    ];
    theories.into_iter().filter_map(|(name, is_used)| is_used.then_some(name))
}
