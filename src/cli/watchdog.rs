//! Keeps `--timeout` in the phases that do not look at the clock.

use std::thread;
use std::time::Duration;

use super::failure::Failure;

/// The time that a run gets to notice its deadline and end by itself.
const GRACE: Duration = Duration::from_millis(500);

/// Runs `bite` on another thread, if the process is still there shortly after the time-out.
pub fn start(timeout: Duration, bite: impl FnOnce() + Send + 'static) -> Result<(), Failure> {
    let watchdog = thread::Builder::new().spawn(move || {
        thread::sleep(timeout + GRACE);
        bite();
    });
    watchdog.map(drop).map_err(|error| Failure::new(format!("cannot keep the time-out: {error}")))
}
