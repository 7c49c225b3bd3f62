//! The command lines, as clap reads and explains them.

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};

use super::file_kind::is_problem;

/// Decides formulas with associative-commutative operators, and writes certificates for acx-check.
#[derive(Debug, Parser)]
#[command(
    name = "acx",
    version,
    arg_required_else_help = true,
    after_help = "\
Examples:
  acx prove problem.smt2 --emit-proof && acx-check proof.bin
  acx complete equations.smt2
  acx suite proofs/

Exit status: 0 if acx ran, also to `unknown`; 1 if an answer is not the expected one or fails
its check; 2 on bad input, or if a file cannot be read or written."
)]
pub struct CommandLine {
    #[command(subcommand)]
    pub job: Job,
}

#[derive(Debug, Subcommand)]
pub enum Job {
    /// Answer each check of an SMT-LIB or Alt-Ergo file
    #[command(after_help = "\
Examples:
  acx prove problem.smt2 --check --expect unsat
  acx prove problem.smt2 --emit-proof out.bin --timeout 10
  acx prove -        answers each command from a pipe as it arrives")]
    Prove(Prove),
    /// Print the reduced convergent system of a file's equations
    #[command(after_help = "\
Examples:
  acx complete equations.smt2 --trace
  acx complete equations.smt2 --original-signature --precedence c,b,a --format json")]
    Complete(Complete),
    /// Print the normal forms of terms under a file's equations
    #[command(after_help = "Example:\n  acx normalize equations.smt2 '(u a (u b c))' '(f a)'")]
    Normalize(Normalize),
    /// Decide whether the equations of two files present the same theory
    #[command(after_help = "Example:\n  acx equiv old.smt2 new.smt2 --check")]
    Equiv(Equiv),
    /// Print a certificate for people
    #[command(after_help = "\
Examples:
  acx show proof.bin
  acx show proof.bin --format dot | dot -Tsvg > proof.svg")]
    Show(Show),
    /// Print a file as standard SMT-LIB that any solver reads
    #[command(after_help = "Example:\n  acx convert problem.ae > problem.smt2")]
    Convert(Input),
    /// Solve and verify every problem under some paths, as a gate for CI
    #[command(after_help = "\
A problem without check-sat is completed. NAME.cert beside NAME.smt2 is its stored certificate, and
is replayed against it. An unknown, a wrong :status, a false goal, a stale certificate or an empty
suite fails.

Examples:
  acx suite proofs/ --expect unsat --junit report.xml
  acx suite proofs/ --shard 2/4 --jobs 2
  acx suite proofs/ --refresh")]
    Suite(Suite),
    /// Print the completion script for a shell
    #[command(after_help = "Example:\n  source <(acx completions bash)")]
    Completions {
        /// The shell that will load the script
        shell: clap_complete::Shell,
    },
}

#[derive(Debug, Args)]
pub struct Input {
    /// An SMT-LIB file, an Alt-Ergo file that ends in .ae, or - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: PathBuf,
}

/// What every command that solves has in common.
#[derive(Debug, Default, Args)]
pub struct Run {
    /// Write the certificate to PATH, or to proof.bin
    #[arg(long, value_name = "PATH", num_args = 0..=1, require_equals = true)]
    #[arg(default_missing_value = "proof.bin", value_hint = ValueHint::FilePath)]
    pub emit_proof: Option<PathBuf>,
    /// Replay the certificate with the checker before the answer is printed
    #[arg(long)]
    pub check: bool,
    /// Answer unknown after this long: for the whole run, or over a pipe for each command
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
}

#[derive(Debug, Args)]
pub struct Prove {
    #[command(flatten)]
    pub input: Input,
    #[command(flatten)]
    pub run: Run,
    /// Exit with status 1 unless every answer is this one
    #[arg(long, value_name = "ANSWER")]
    pub expect: Option<Expected>,
    /// Answer unknown after this much work in a check, counted alike on every machine; 0 for no limit
    #[arg(long, value_name = "UNITS")]
    pub rlimit: Option<u64>,
    /// Instantiate an axiom that has a :pattern only by its patterns
    #[arg(long)]
    pub patterns_only: bool,
    /// Print counters, and the instances of each axiom, on standard error
    #[arg(long)]
    pub stats: bool,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Expected {
    Sat,
    Unsat,
}

impl Expected {
    pub fn word(self) -> &'static str {
        match self {
            Self::Sat => "sat",
            Self::Unsat => "unsat",
        }
    }
}

#[derive(Debug, Args)]
pub struct Complete {
    #[command(flatten)]
    pub input: Input,
    #[command(flatten)]
    pub order: PrecedenceOption,
    /// Replace each new constant by the term that it stands for
    #[arg(long)]
    pub original_signature: bool,
    /// How to print the system
    #[arg(long, default_value = "text")]
    pub format: SystemFormat,
    /// Print each inference on standard error
    #[arg(long)]
    pub trace: bool,
    #[command(flatten)]
    pub run: Run,
}

#[derive(Debug, Default, Args)]
pub struct PrecedenceOption {
    /// The smallest symbols, in increasing order; the others follow in the order of declaration
    #[arg(long, value_name = "a,b,...")]
    pub precedence: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum SystemFormat {
    Text,
    Json,
}

#[derive(Debug, Args)]
pub struct Normalize {
    #[command(flatten)]
    pub input: Input,
    /// Terms in SMT-LIB syntax, over the symbols of the file
    #[arg(required = true, value_name = "TERM")]
    pub terms: Vec<String>,
    /// Rewrite with the file's axioms, each from left to right, and do not complete
    #[arg(long, conflicts_with = "precedence")]
    pub axioms: bool,
    /// With --axioms, print each rewrite on standard error
    #[arg(long, requires = "axioms")]
    pub trace: bool,
    #[command(flatten)]
    pub order: PrecedenceOption,
    #[command(flatten)]
    pub run: Run,
}

#[derive(Debug, Args)]
pub struct Equiv {
    /// One file of equations
    #[arg(value_hint = ValueHint::FilePath)]
    pub first: PathBuf,
    /// The other
    #[arg(value_hint = ValueHint::FilePath)]
    pub second: PathBuf,
    #[command(flatten)]
    pub run: Run,
}

#[derive(Debug, Args)]
pub struct Show {
    /// A file that --emit-proof wrote, or - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub certificate: PathBuf,
    /// What to print
    #[arg(long, default_value = "text")]
    pub format: ProofFormat,
    /// Only the argument: the assertions used, their instances, and the main facts derived
    #[arg(long)]
    pub summary: bool,
    /// Break lines at this many columns [default: COLUMNS, or the terminal's width]
    #[arg(long, value_name = "N")]
    pub width: Option<NonZeroUsize>,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum ProofFormat {
    /// Numbered steps
    Text,
    /// The graph of the steps, for Graphviz
    Dot,
    /// Every step and the summary, for programs
    Json,
    /// A Lean 4 theorem for each unsat claim, with its proof
    Lean,
}

#[derive(Debug, Args)]
pub struct Suite {
    /// Problems, or folders to search for .smt2 and .ae files
    #[arg(required = true, value_name = "PATH", value_hint = ValueHint::AnyPath)]
    pub paths: Vec<PathBuf>,
    /// How many problems run at once [default: the number of cores]
    #[arg(long, short, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
    /// Run only part I of N, counted from 1
    #[arg(long, value_name = "I/N", value_parser = shard)]
    pub shard: Option<(usize, usize)>,
    /// Write a JUnit XML report
    #[arg(long, value_name = "PATH", value_hint = ValueHint::FilePath)]
    pub junit: Option<PathBuf>,
    /// The time for each problem, its checking included
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value = "60")]
    pub timeout: Duration,
    /// The answer for each check that has no :status or other label
    #[arg(long, value_name = "ANSWER")]
    pub expect: Option<Expected>,
    /// Fail a proof that never uses its last assertion, as its hypotheses contradict each other
    #[arg(long)]
    pub deny_vacuous: bool,
    /// Store a new NAME.cert beside each problem that passes
    #[arg(long)]
    pub refresh: bool,
    /// Run the one problem in this process. The suite starts itself with this.
    #[arg(long, hide = true)]
    pub worker: bool,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse::<f64>().ok().filter(|seconds| *seconds > 0.0);
    // A billion seconds is for ever, and can still be added to the clock.
    seconds.map(|seconds| Duration::from_secs_f64(seconds.min(1e9))).ok_or("expected a positive number")
}

fn shard(text: &str) -> Result<(usize, usize), &'static str> {
    let numbers = text.split_once('/').and_then(|(part, parts)| part.parse().ok().zip(parts.parse().ok()));
    numbers.filter(|&(part, parts)| (1..=parts).contains(&part)).ok_or("expected I/N with I from 1 to N")
}

impl CommandLine {
    /// The word after a bare `--emit-proof` may be its path or the next operand. The reading that it
    /// looks like is tried first, and the other one if that leaves too few or too many operands.
    pub fn read(words: Vec<OsString>) -> Result<Self, clap::Error> {
        let flag = words.iter().take_while(|word| *word != "--").position(|word| word == "--emit-proof");
        let next = flag.and_then(|flag| Some((flag, words.get(flag + 1)?)));
        let Some((flag, next)) = next.filter(|(_, next)| !next.as_encoded_bytes().starts_with(b"-")) else {
            return Self::try_parse_from(words);
        };
        let is_operand = looks_like_operand(&next.to_string_lossy());
        let mut joined = words.clone();
        let path = joined.remove(flag + 1);
        joined[flag].extend([OsString::from("="), path]);
        let (first, second) = if is_operand { (words, joined) } else { (joined, words) };
        Self::try_parse_from(first).or_else(|error| Self::try_parse_from(second).map_err(|_| error))
    }
}

/// A problem, or a term: a path to a certificate has an ending or a folder.
fn looks_like_operand(word: &str) -> bool {
    is_problem(Path::new(word))
        || word.starts_with(['(', '|'])
        || !word.contains(['.', '/'])
        || word.parse::<f64>().is_ok()
}
