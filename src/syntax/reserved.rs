//! The words that SMT-LIB reserves. The readers and the printer share them.

use std::sync::LazyLock;

use rustc_hash::FxHashSet;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reserved {
    Annotation,
    Indexed,
    As,
    Let,
    Forall,
    Exists,
    Match,
    Par,
}

pub const RESERVED: [(&str, Reserved); 8] = [
    ("!", Reserved::Annotation),
    ("_", Reserved::Indexed),
    ("as", Reserved::As),
    ("let", Reserved::Let),
    ("forall", Reserved::Forall),
    ("exists", Reserved::Exists),
    ("match", Reserved::Match),
    ("par", Reserved::Par),
];

/// The standard reserves these as well. Like Z3, the reader takes them as names all the same.
const CLASSES: &str = "BINARY DECIMAL HEXADECIMAL NUMERAL STRING";
pub const COMMANDS: &str = "assert check-sat check-sat-assuming declare-const declare-datatype declare-datatypes \
    declare-fun declare-sort define-fun define-fun-rec define-funs-rec define-sort echo exit get-assertions \
    get-assignment get-info get-model get-option get-proof get-unsat-assumptions get-unsat-core get-value pop \
    push reset reset-assertions set-info set-logic set-option";

/// Whether the standard wants this name in bars.
pub fn is_reserved(name: &str) -> bool {
    static WORDS: LazyLock<FxHashSet<&str>> = LazyLock::new(|| {
        RESERVED
            .map(|(word, _)| word)
            .into_iter()
            .chain(CLASSES.split(' '))
            .chain(COMMANDS.split(' '))
            .collect()
    });
    WORDS.contains(name)
}
