//! Arguments, output and exit codes. No reasoning happens here.

mod answers;
mod arguments;
mod axioms;
mod certificate_file;
mod complete;
mod convert;
mod diagnostics;
mod dialogue;
mod equiv;
mod failure;
mod file_kind;
mod printable;
mod progress;
mod prove;
mod show;
mod source;
mod suite;
mod terminal;
mod watchdog;
mod whole_file;

use clap::CommandFactory;

use arguments::{CommandLine, Job};
use failure::{ExitStatus, Failure};

/// Runs the `acx` program on the arguments of this process, and gives its exit status.
pub fn command_line() -> u8 {
    let result = match CommandLine::read(std::env::args_os().collect()) {
        Ok(arguments) => run(&arguments.job),
        Err(error) if error.use_stderr() => error.exit(),
        Err(help) => terminal::printed(help.print()).map(|()| ExitStatus::Ran),
    };
    result.unwrap_or_else(Failure::report) as u8
}

fn run(job: &Job) -> Result<ExitStatus, Failure> {
    match job {
        Job::Prove(options) => prove::run(options),
        Job::Complete(options) => complete::complete(options),
        Job::Normalize(options) if options.axioms => axioms::normalize(options),
        Job::Normalize(options) => complete::normalize(options),
        Job::Equiv(options) => equiv::run(options),
        Job::Show(options) => show::run(options),
        Job::Suite(options) => suite::run(options),
        Job::Completions { shell } => {
            let mut script = vec![];
            clap_complete::generate(*shell, &mut CommandLine::command(), "acx", &mut script);
            terminal::print(&String::from_utf8_lossy(&script)).map(|()| ExitStatus::Ran)
        }
        Job::Convert(input) => convert::run(input),
    }
}
