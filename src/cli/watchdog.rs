//! Keeps `--timeout` in the phases that do not look at the clock.

use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use super::failure::Failure;

/// The time that a run gets to notice its deadline and end by itself.
const GRACE: Duration = Duration::from_millis(500);

/// The default one never bites.
#[derive(Default)]
pub struct Watchdog {
    /// When the work in hand began, if there is any.
    began: Arc<Mutex<Option<Instant>>>,
}

impl Watchdog {
    /// Runs `bite` on another thread, once some work has gone on for a little longer than `timeout`.
    pub fn start(timeout: Duration, bite: impl FnOnce() + Send + 'static) -> Result<Self, Failure> {
        let watchdog = Self::default();
        watchdog.begin_work();
        let (began, allowed) = (Arc::clone(&watchdog.began), timeout + GRACE);
        let time_left = move || {
            let began = *began.lock().unwrap_or_else(PoisonError::into_inner);
            allowed.checked_sub(began.map_or(Duration::ZERO, |began| began.elapsed()))
        };
        let thread = thread::Builder::new().spawn(move || {
            std::iter::from_fn(time_left).for_each(thread::sleep);
            bite();
        });
        thread.map(|_| watchdog).map_err(|error| Failure::new(format!("cannot keep the time-out: {error}")))
    }

    pub fn begin_work(&self) {
        self.set(Some(Instant::now()));
    }

    /// Waiting for a client is no work.
    pub fn rest(&self) {
        self.set(None);
    }

    fn set(&self, began: Option<Instant>) {
        *self.began.lock().unwrap_or_else(PoisonError::into_inner) = began;
    }
}
