//! Seeded properties over random problems. docs/internals/testing.md describes them.

mod answers;
mod campaign;
mod closure;
mod forgery;
mod library;
mod oracle;
mod program;
mod random;
mod reference;
mod systems;

use std::sync::atomic::{AtomicUsize, Ordering};

use quickcheck::{QuickCheck, Testable};

type Outcome = Result<(), String>;

/// Tries a property on so many cases. `ACX_SEED` gives other ones, and `ACX_EFFORT` multiplies their number.
fn holds(seed: u64, cases: u64, property: impl Testable) {
    let (seed, cases) = (seed + 1000 * setting("ACX_SEED", 0), cases * setting("ACX_EFFORT", 1));
    QuickCheck::new()
        .rng(random::seeded(seed))
        .tests(cases)
        .max_tests(cases)
        .min_tests_passed(cases)
        .quickcheck(property);
}

/// Counts the cases that a property really tried. Without a floor, one that skips them all would pass.
struct Tried(AtomicUsize);

impl Tried {
    const fn new() -> Self {
        Self(AtomicUsize::new(0))
    }

    fn add(&self, cases: usize) {
        self.0.fetch_add(cases, Ordering::Relaxed);
    }

    #[track_caller]
    fn at_least(&self, floor: usize, what: &str) {
        let count = self.0.load(Ordering::Relaxed);
        println!("{count} {what}");
        assert!(count >= floor, "only {count} {what}, and not {floor}");
    }
}

fn require(condition: bool, complaint: impl FnOnce() -> String) -> Outcome {
    if condition { Ok(()) } else { Err(complaint()) }
}

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name)
        .map_or(default, |value| value.parse().unwrap_or_else(|_| panic!("{name} must be a number")))
}
