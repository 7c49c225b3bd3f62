//! Mutates SMT-LIB by whole tokens and lists. Changes of single bytes seldom get past the sort checks.

use std::ops::Range;

/// Half the time, puts a copy of one part of the text in the place of another or before it, or drops a part.
pub fn mutate(data: &mut [u8], size: usize, max_size: usize, seed: u32) -> usize {
    let mut random = fastrand::Rng::with_seed(seed.into());
    let parts = parts(&data[..size]);
    let (Some(old), Some(new), true) = (random.choice(&parts), random.choice(&parts), random.bool()) else {
        return libfuzzer_sys::fuzzer_mutate(data, size, max_size);
    };
    let (copy, rest) = match random.u8(..4) {
        0 => (&[][..], old.end),
        1 => (&data[new.clone()], old.start),
        _ => (&data[new.clone()], old.end),
    };
    let mut mutant = [&data[..old.start], copy, b" ", &data[rest..size]].concat();
    mutant.truncate(max_size);
    data[..mutant.len()].copy_from_slice(&mutant);
    mutant.len()
}

/// The words and the lists, without regard to strings and comments.
fn parts(text: &[u8]) -> Vec<Range<usize>> {
    let (mut parts, mut open, mut word_start) = (vec![], vec![], 0);
    for (at, byte) in text.iter().enumerate().filter(|(_, byte)| b"() \n".contains(byte)) {
        parts.extend((word_start < at).then_some(word_start..at));
        word_start = at + 1;
        match byte {
            b'(' => open.push(at),
            b')' => parts.extend(open.pop().map(|start| start..at + 1)),
            _ => {}
        }
    }
    parts
}
