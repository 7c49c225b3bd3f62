//! A certificate that verified once verifies for ever. The files in `version-1` are never refreshed:
//! if one fails, the change that broke it must go, or become a new version of the format.

use std::collections::BTreeSet;
use std::fs;

use acx_check::format::Certificate;
use serde_json::Value;

/// Every variant of version 1 of the format, by the name that it has once it is upgraded.
const VARIANTS: &str = "
    Unknown Unsat Sat Convergent
    Assert Clausify Branch Resolve Instantiate Skolemize Conclude Bottom Suppose Given Transitivity
    Congruence Canonize Solve AcMatch CriticalPair Extension Symmetry
    Identity Arithmetic Records Laws
    True False Not And Or Iff Equal Distinct Ite Plus Minus Times Divide ToReal Int Real Function Standard
    Constructor Selector Tester Forall Variable Witness Name
    Small Fraction
    Bool Number Element";

/// Each certificate's name and bytes, with the verdicts that `verdicts.txt` gives it.
fn frozen() -> Vec<(&'static str, Vec<u8>, &'static str)> {
    let entries = include_str!("version-1/verdicts.txt").lines().map(|line| line.split_once(": ").unwrap());
    let read =
        |name| fs::read(format!("{}/tests/frozen/version-1/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    entries.map(|(name, verdicts)| (name, read(name), verdicts)).collect()
}

#[test]
fn certificates_of_version_1_keep_their_verdicts() {
    for (name, bytes, expected) in frozen() {
        assert_eq!(bytes[8..12], 1_u32.to_le_bytes(), "{name} has been refreshed");
        let verdicts = acx_check::verify(&bytes, None).unwrap_or_else(|error| panic!("{name}: {error}"));
        let words = verdicts.into_iter().map(|verdict| match verdict {
            Ok(claim) => claim.to_string(),
            Err(acx_check::Rejection::Unknown(_)) => "unknown".into(),
            Err(rejection) => panic!("{name}: {rejection}"),
        });
        assert_eq!(words.collect::<Vec<_>>().join(" "), expected, "{name}");
    }
}

#[test]
fn their_systems_have_the_text_that_the_first_release_printed() {
    let mut compared = 0;
    for (name, bytes, _) in frozen().into_iter().filter(|entry| entry.2 == "convergent") {
        let path = format!(
            "{}/tests/frozen/version-1/{}",
            env!("CARGO_MANIFEST_DIR"),
            name.replace(".cert", ".rules")
        );
        let Ok(acx_check::Verified::Convergent(rules)) = acx_check::verify(&bytes, None).unwrap().remove(0)
        else {
            panic!("{name} is not verified");
        };
        assert_eq!(rules.text(), Some(&*fs::read_to_string(path).unwrap()), "{name}");
        compared += 1;
    }
    assert!(compared >= 3);
}

#[test]
fn they_use_every_variant_of_the_format() {
    let mut used = BTreeSet::new();
    for (_, bytes, _) in frozen() {
        collect_words(
            &serde_json::to_value(Certificate::from_bytes(&bytes).unwrap().claims).unwrap(),
            &mut used,
        );
    }
    let unused: Vec<_> = VARIANTS.split_whitespace().filter(|variant| !used.contains(*variant)).collect();
    assert!(unused.is_empty(), "no frozen certificate uses {unused:?}");
}

/// In JSON a variant is a key, or a string if it has no fields. The user's names do not count.
fn collect_words(value: &Value, words: &mut BTreeSet<String>) {
    match value {
        Value::String(word) => words.extend([word.clone()]),
        Value::Array(items) => items.iter().for_each(|item| collect_words(item, words)),
        Value::Object(fields) => {
            for (key, field) in fields.iter().filter(|(key, _)| *key != "name") {
                words.insert(key.clone());
                collect_words(field, words);
            }
        }
        _ => {}
    }
}

/// Version 1 took a numeral for an `Int` in a logic of reals, and so refuted a satisfiable problem.
#[test]
fn a_false_claim_of_version_1_is_rejected() {
    let verdicts = acx_check::verify(include_bytes!("numeral-misread.cert"), None).unwrap();
    assert!(matches!(verdicts[..], [Err(_)]));
}
