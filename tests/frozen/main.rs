//! A certificate that verified once verifies for ever. The files here are never refreshed:
//! if one fails, the change that broke it must go, or become a new version of the format.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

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

/// The variants that version 2 has added.
const ADDED: &str = "Farkas Axiom Datatype Cycle Polynomial Operator Cases Expansion Map";

/// Each certificate's path and bytes, with the verdicts that `verdicts.txt` gives it.
fn frozen(version: u32) -> Vec<(String, Vec<u8>, String)> {
    let folder = format!("{}/tests/frozen/version-{version}", env!("CARGO_MANIFEST_DIR"));
    let entry = |line: &str| {
        let (name, verdicts) = line.split_once(": ").unwrap();
        let path = format!("{folder}/{name}");
        let bytes = fs::read(&path).unwrap();
        assert_eq!(bytes[8..12], version.to_le_bytes(), "{path} has been refreshed");
        (path, bytes, verdicts.to_owned())
    };
    fs::read_to_string(format!("{folder}/verdicts.txt")).unwrap().lines().map(entry).collect()
}

#[test]
fn certificates_keep_their_verdicts() {
    for (path, bytes, expected) in [frozen(1), frozen(2)].concat() {
        let verdicts = acx_check::verify(&bytes, None).unwrap_or_else(|error| panic!("{path}: {error}"));
        let words = verdicts.into_iter().map(|verdict| match verdict {
            Ok(claim) => claim.to_string(),
            Err(acx_check::Rejection::Unknown(_)) => "unknown".into(),
            Err(rejection) => panic!("{path}: {rejection}"),
        });
        assert_eq!(words.collect::<Vec<_>>().join(" "), expected, "{path}");
    }
}

#[test]
fn their_systems_keep_their_text() {
    let mut compared = 0;
    for (path, bytes, _) in
        [frozen(1), frozen(2)].concat().into_iter().filter(|entry| entry.2 == "convergent")
    {
        let Ok(acx_check::Verified::Convergent(rules)) = acx_check::verify(&bytes, None).unwrap().remove(0)
        else {
            panic!("{path} is not verified");
        };
        let expected = fs::read_to_string(Path::new(&path).with_extension("rules")).unwrap();
        assert_eq!(rules.text(), Some(&*expected), "{path}");
        compared += 1;
    }
    assert!(compared >= 5);
}

#[test]
fn they_use_every_variant_of_their_format() {
    for (version, variants) in [(1, VARIANTS.to_owned()), (2, format!("{VARIANTS} {ADDED}"))] {
        let mut used = BTreeSet::new();
        for (_, bytes, _) in frozen(version) {
            let claims = Certificate::from_bytes(&bytes).unwrap().claims;
            collect_words(&serde_json::to_value(claims).unwrap(), &mut used);
        }
        let unused: Vec<_> = variants.split_whitespace().filter(|variant| !used.contains(*variant)).collect();
        assert!(unused.is_empty(), "no certificate of version {version} uses {unused:?}");
    }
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

/// Version 1 read a datatype that is recursive through an array's index, and claimed a model of it.
#[test]
fn a_datatype_without_a_model_keeps_only_its_refutation() {
    let verdicts = acx_check::verify(include_bytes!("own-index.cert"), None).unwrap();
    assert!(matches!(verdicts[..], [Err(_), Ok(acx_check::Verified::Unsat)]));
}
