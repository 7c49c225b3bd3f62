//! Added to the scratch copy of the checker: says which mutant is on, and notes those that a test reaches.

use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

const MOST: usize = 1 << 14;
static IS_OFF: [AtomicBool; MOST] = [const { AtomicBool::new(false) }; MOST];
static IS_ON: [AtomicBool; MOST] = [const { AtomicBool::new(false) }; MOST];

#[inline]
pub fn on(mutant: usize) -> bool {
    !IS_OFF[mutant].load(Relaxed) && look_up(mutant)
}

#[cold]
fn look_up(mutant: usize) -> bool {
    if !IS_ON[mutant].load(Relaxed) {
        if let Some(log) = std::env::var_os("REACHED_MUTANTS") {
            let mut log = std::fs::File::options().append(true).open(log).unwrap();
            log.write_all(format!("{mutant}\n").as_bytes()).unwrap();
        }
        let is_on = std::env::var("MUTANT").is_ok_and(|chosen| chosen.parse() == Ok(mutant));
        (if is_on { &IS_ON } else { &IS_OFF })[mutant].store(true, Relaxed);
    }
    IS_ON[mutant].load(Relaxed)
}
