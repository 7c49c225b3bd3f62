//! The `acx` program.

/// It takes memory in huge pages. With the system's allocator, page faults are a third of a short run.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    acx::command_line()
}
