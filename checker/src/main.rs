//! The command line of the checker: arguments, output and exit codes.

#![forbid(unsafe_code)]

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use acx_check::{Error, Verified, verify};

const HELP: &str = "\
Proofs a certificate of the acx solver, and prints a line for each claim that it verifies.

Usage: acx-check CERTIFICATE [--problem FILE] [--expect sat|unsat|convergent] [--rules]

Options:
      --problem FILE  Demand that the certificate is about this SMT-LIB file
      --expect CLAIM  Demand that every claim is this one
      --rules         After a convergent claim's verdict, print its rules
  -h, --help          Print this help
  -V, --version       Print the version

Either CERTIFICATE or FILE may be - for standard input.

Exit status:
  0  Every claim is verified
  1  A claim is rejected, unknown or unexpected, or the certificate is about another problem
  2  The file is no certificate, a file cannot be read, or the arguments are wrong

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
const LARGEST_FILE: u64 = 1 << 32;

#[derive(Default)]
struct Options {
    certificate: PathBuf,
    problem: Option<PathBuf>,
    expect: Option<String>,
    rules: bool,
}

enum Request {
    Check(Options),
    Print(&'static str),
}

fn main() -> ExitCode {
    let status = match parse(std::env::args_os().skip(1)) {
        Ok(Request::Check(options)) => check(&options),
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
            "--problem" if options.problem.is_none() => options.problem = Some(value()?.into()),
            "--expect" if options.expect.is_none() => {
                options.expect = Some(value()?.to_string_lossy().into())
            }
            "--problem" | "--expect" => return Err(format!("{flag} is given twice")),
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

/// The exit status, or why the check could not be made.
fn check(options: &Options) -> Result<u8, String> {
    let certificate = read(&options.certificate)?;
    let problem = options.problem.as_deref().map(read).transpose()?;
    let results = match verify(&certificate, problem.as_deref()) {
        Ok(results) => results,
        Err(Error::Format(error)) => return Err(format!("{}: {error}", options.certificate.display())),
        Err(error) => {
            report("rejected", &error.to_string());
            return Ok(REJECTED);
        }
    };
    let mut status = 0;
    for (index, result) in results.iter().enumerate() {
        let fault = match result {
            Ok(verified) => announce(verified, options)?,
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
fn announce(verified: &Verified, options: &Options) -> Result<Option<String>, String> {
    if let Some(expected) = options.expect.as_ref().filter(|&expected| *expected != verified.to_string()) {
        return Ok(Some(format!("the claim is {verified}, but {expected} is expected")));
    }
    print(&format!("verified: {verified}\n"))?;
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

fn read(path: &Path) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    let length = if path == Path::new("-") {
        io::stdin().take(LARGEST_FILE + 1).read_to_end(&mut bytes).map(|length| length as u64)
    } else {
        File::open(path).and_then(|file| match file.metadata()?.len() {
            length if length > LARGEST_FILE => Ok(length),
            length => {
                bytes.try_reserve_exact(length as usize + 1)?;
                file.take(LARGEST_FILE + 1).read_to_end(&mut bytes).map(|length| length as u64)
            }
        })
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
