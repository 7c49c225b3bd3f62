//! Runs SMT-LIB commands: scopes, checks and the responses to queries. Nothing here prints.

mod advice;
mod commands;
mod completion;
mod normal_forms;
mod options;
mod presentation;
mod problem;
mod queries;
mod scopes;
mod session;
mod sharing;

pub use commands::{Commands, command_name, count_checks, named_commands};
pub use completion::{CompletionOptions, name_lines, system_lines, unused_prefix};
pub use normal_forms::{NotNormalized, Subjects, denying_script};
pub use presentation::{Equation, Presentation};
pub use problem::Problem;
pub use queries::CANDIDATE;
pub use scopes::{Assertion, Scopes};
pub use session::{Checked, Response, Session, error_response};
pub use sharing::Sharing;
