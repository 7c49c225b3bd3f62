//! Added to the scratch copy of the tests: a part of what `tests/proofs.rs` and `tests/frozen` demand,
//! without the solver. A test for each stored certificate follows.

use std::fs;
use std::path::Path;

use acx_check::{Rejection, Verified, verify};

fn replay(path: &str, holds: bool) {
    let verdicts = verify(&fs::read(path).unwrap(), None).unwrap();
    let is_invalid = |verdict| matches!(verdict, &Err(Rejection::Invalid { .. }));
    assert_eq!(!verdicts.iter().any(is_invalid), holds);
    if let Ok(text) = fs::read_to_string(Path::new(path).with_extension("rules")) {
        assert!(matches!(&verdicts[0], Ok(Verified::Convergent(rules)) if rules.text() == Some(&text)));
    }
}
