//! The command line of the checker: arguments, output and exit codes.

#![forbid(unsafe_code)]

use std::borrow::Cow;
use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use acx_check::{Error, Verified, format, inspect, is_certificate, verify_with_work};

const HELP: &str = "\
Replays a certificate of the acx solver, and prints a line for each claim that it verifies.

Usage: acx-check CERTIFICATE [--problem FILE] [--expect sat|unsat|convergent] [--rules]
                             [--explain] [--work N]

Options:
      --problem FILE  Demand that the certificate is about this SMT-LIB file
      --expect CLAIM  Demand that every claim is this one
      --rules         After a convergent claim's verdict, print its rules
      --explain       After each verdict, print the theories, rules and assertions that it rests on
      --work N        Allow N times the usual work for a certificate of this size
  -h, --help          Print this help
  -V, --version       Print the version

Either CERTIFICATE or FILE may be - for standard input.

Exit status:
  0  Every claim is verified
  1  A claim is rejected, unknown or unexpected, or the certificate is about another problem
  2  The file is no certificate, a file cannot be read, memory is denied, or the arguments are wrong

Examples:
  acx prove problem.smt2 --emit-proof
  acx-check proof.bin --problem problem.smt2 --expect unsat

  acx complete equations.smt2 --emit-proof=system.bin
  acx-check system.bin --rules
";

const NO_TEXT: &str =
    "the rules are past the limit of 64 MiB of text, or a declared name would make them ambiguous";

const REJECTED: u8 = 1;
const UNUSABLE: u8 = 2;
const IS_CHILD: &str = "ACX_CHECK_IS_CHILD";
const LARGEST_FILE: u64 = 1 << 32;

#[derive(Default)]
struct Options {
    certificate: PathBuf,
    problem: Option<PathBuf>,
    expect: Option<String>,
    rules: bool,
    explain: bool,
    work: Option<f64>,
}

enum Request {
    Check(Options),
    Print(&'static str),
}

fn main() -> ExitCode {
    let status = match parse(std::env::args_os().skip(1)) {
        Ok(Request::Check(options)) => check_in_child().unwrap_or_else(|| check(&options)),
        Ok(Request::Print(text)) => print(text).map(|()| 0),
        Err(cause) => Err(format!("{cause}; see acx-check --help")),
    };
    ExitCode::from(status.unwrap_or_else(|cause| {
        report("error", &cause);
        UNUSABLE
    }))
}

fn parse(mut arguments: impl Iterator<Item = OsString>) -> Result<Request, String> {
    let (mut options, mut files) = (Options::default(), Vec::new());
    while let Some(argument) = arguments.next() {
        let text = argument.to_str().unwrap_or_default();
        let (flag, attached) = text.split_once('=').map_or((text, None), |(flag, value)| (flag, Some(value)));
        let mut value = || {
            attached.map(OsString::from).or_else(|| arguments.next()).ok_or(format!("{flag} needs a value"))
        };
        match flag {
            "-h" | "--help" => return Ok(Request::Print(HELP)),
            "-V" | "--version" => {
                return Ok(Request::Print(concat!("acx-check ", env!("CARGO_PKG_VERSION"), "\n")));
            }
            "--rules" if attached.is_none() => options.rules = true,
            "--explain" if attached.is_none() => options.explain = true,
            "--work" if options.work.is_none() => {
                let multiple = value()?.to_string_lossy().parse().ok().filter(|&multiple| multiple > 0.0);
                options.work = Some(multiple.ok_or("--work takes a number above 0")?);
            }
            "--problem" if options.problem.is_none() => options.problem = Some(value()?.into()),
            "--expect" if options.expect.is_none() => {
                options.expect = Some(value()?.to_string_lossy().into())
            }
            "--problem" | "--expect" | "--work" => return Err(format!("{flag} is given twice")),
            "--" => files.extend(arguments.by_ref()),
            _ if flag.starts_with('-') && text != "-" => return Err(format!("`{text}` is not an option")),
            _ => files.push(argument),
        }
    }
    if !matches!(options.expect.as_deref(), None | Some("sat" | "unsat" | "convergent")) {
        return Err("--expect takes sat, unsat or convergent".into());
    }
    let [certificate] = <[OsString; 1]>::try_from(files).map_err(|_| "expected one certificate")?;
    if certificate == "-" && options.problem.as_deref() == Some(Path::new("-")) {
        return Err("only one file can be standard input".into());
    }
    Ok(Request::Check(Options { certificate: certificate.into(), ..options }))
}

/// Rust aborts when it is denied memory. So where that may happen, the check runs in a process of its own.
fn check_in_child() -> Option<Result<u8, String>> {
    let limits = std::fs::read_to_string("/proc/self/limits").unwrap_or_default();
    let is_unlimited =
        |name| limits.split_once(name).is_some_and(|(_, rest)| rest.trim_start().starts_with("unlimited"));
    if std::env::var_os(IS_CHILD).is_some()
        || ["Max address space", "Max data size"].into_iter().all(is_unlimited)
    {
        return None;
    }
    let mut child = Command::new(std::env::current_exe().ok()?);
    Some(match child.args(std::env::args_os().skip(1)).env(IS_CHILD, "1").status().ok()? {
        status if matches!(status.code(), Some(0..=2)) => Ok(status.code()? as u8),
        status => {
            Err(format!("the check did not finish ({status}): it needs more memory or time than it is given"))
        }
    })
}

/// The exit status, or why the check could not be made.
fn check(options: &Options) -> Result<u8, String> {
    let certificate = read(&options.certificate, is_certificate)?;
    let problem = match (&options.problem, format::problem_of(&certificate)) {
        (Some(path), Some(text)) if holds(path, text) == Some(true) => Some(Cow::from(text)),
        (Some(path), _) => Some(read(path, |_| true)?.into()),
        (None, _) => None,
    };
    let work = options.work.unwrap_or(1.0);
    let results = match verify_with_work(&certificate, problem.as_deref(), work) {
        Ok(results) => results,
        Err(Error::Format(error)) => return Err(format!("{}: {error}", options.certificate.display())),
        Err(error) => {
            report("rejected", &error.to_string());
            return Ok(REJECTED);
        }
    };
    // A second pass, so that the code which explains has no part in a verdict.
    let grounds = if options.explain { inspect::explain(&certificate, work) } else { Vec::new() };
    let mut status = 0;
    for (index, result) in results.iter().enumerate() {
        let fault = match result {
            Ok(verified) => announce(verified, grounds.get(index).map_or("", String::as_str), options)?,
            Err(rejection) => Some(rejection.to_string()),
        };
        if let Some(fault) = fault {
            let claim = if results.len() > 1 { format!("claim {}: ", index + 1) } else { String::new() };
            report("rejected", &format!("{claim}{fault}"));
            status = REJECTED;
        }
    }
    Ok(status)
}

/// Prints a verdict, unless it is not the expected one: that is a fault.
fn announce(verified: &Verified, grounds: &str, options: &Options) -> Result<Option<String>, String> {
    if let Some(expected) = options.expect.as_ref().filter(|&expected| *expected != verified.to_string()) {
        return Ok(Some(format!("the claim is {verified}, but {expected} is expected")));
    }
    print(&format!("verified: {verified}\n{grounds}"))?;
    if let Verified::Convergent(rules) = verified {
        if rules.left_aside() > 0 {
            report(
                "note",
                &format!("left aside {} assertion(s) beyond equations and laws", rules.left_aside()),
            );
        }
        if options.rules {
            print(rules.text().ok_or(NO_TEXT)?)?;
        }
    }
    Ok(None)
}

/// Whether a regular file has just these bytes. It then need not be in memory a second time.
fn holds(path: &Path, bytes: &[u8]) -> Option<bool> {
    let mut file = (path != Path::new("-") && path.is_file()).then(|| File::open(path))?.ok()?;
    let (mut buffer, mut rest) = ([0; 1 << 15], bytes);
    while let length @ 1.. = file.read(&mut buffer).ok()? {
        rest = rest.strip_prefix(&buffer[..length])?;
    }
    Some(rest.is_empty())
}

/// A whole file, or only its first eight bytes if they show that it is not wanted.
fn read(path: &Path, is_wanted: fn(&[u8]) -> bool) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    let mut read_from = |source: &mut dyn Read, stated: u64| {
        source.take(8).read_to_end(&mut bytes)?;
        if is_wanted(&bytes) {
            if stated > LARGEST_FILE {
                return Ok(stated);
            }
            bytes.try_reserve_exact(stated as usize)?;
            source.take(LARGEST_FILE).read_to_end(&mut bytes)?;
        }
        io::Result::Ok(bytes.len() as u64)
    };
    let length = if path == Path::new("-") {
        read_from(&mut io::stdin(), 0)
    } else {
        File::open(path).and_then(|file| read_from(&mut &file, file.metadata()?.len()))
    };
    match length {
        Ok(0..=LARGEST_FILE) => Ok(bytes),
        Ok(_) => Err(format!("{}: past the limit of 4 GiB for a file", path.display())),
        Err(error) => Err(format!("cannot read {}: {error}", path.display())),
    }
}

/// A reader that has gone away is no error: the exit status still gives the verdict.
fn print(text: &str) -> Result<(), String> {
    match io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("cannot write the output: {error}"))
        }
        _ => Ok(()),
    }
}

/// Messages quote names from the certificate, which must not act on the terminal or forge a line.
fn report(label: &str, message: &str) {
    let mut line = format!("{label}: ");
    for character in message.chars() {
        match character {
            '"' | '\'' | '\\' => line.push(character),
            _ => line.extend(character.escape_debug()),
        }
    }
    // There is nowhere left to report a failure to.
    let _ = writeln!(io::stderr(), "{line}");
}
