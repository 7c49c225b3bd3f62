//! The `acx` program.

fn main() -> std::process::ExitCode {
    acx::command_line()
}
