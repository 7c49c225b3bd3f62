//! The words that SMT-LIB gives a meaning.

use std::sync::LazyLock;

use rustc_hash::FxHashSet;

use super::foreign::ForeignSymbol;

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
const COMMANDS: &str = "assert check-sat check-sat-assuming declare-const declare-datatype declare-datatypes \
    declare-fun declare-sort define-fun define-fun-rec define-funs-rec define-sort echo exit get-assertions \
    get-assignment get-info get-model get-option get-proof get-unsat-assumptions get-unsat-core get-value pop \
    push reset reset-assertions set-info set-logic set-option";

pub fn commands<'a>() -> impl Iterator<Item = &'a str> {
    COMMANDS.split(' ').chain(["check-sat-using", "declare-subsort", "define-const", "eval"])
}

/// Whether this command leaves the assertions as they are, and so needs no reading.
pub fn only_asks(command: &str) -> bool {
    command.starts_with("get-")
        || matches!(
            command,
            "eval" | "labels" | "simplify" | "display" | "apply" | "minimize" | "maximize" | "assert-soft"
        )
}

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

/// A function of a theory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    Core(Core),
    Arithmetic(ArithmeticWord),
    Dialect(Dialect),
    Foreign(ForeignSymbol),
}

/// These cannot be declared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Core {
    True,
    False,
    Not,
    And,
    Or,
    Xor,
    Implies,
    Equal,
    Distinct,
    Ite,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ArithmeticWord {
    Plus,
    Minus,
    Times,
    Divide,
    ToReal,
    Comparison,
    Absolute,
}

/// Z3's own spellings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Iff,
    Implies,
    If,
    Remainder,
}

pub const BUILTINS: [(&str, Builtin); 24] = [
    ("true", Builtin::Core(Core::True)),
    ("false", Builtin::Core(Core::False)),
    ("not", Builtin::Core(Core::Not)),
    ("and", Builtin::Core(Core::And)),
    ("or", Builtin::Core(Core::Or)),
    ("xor", Builtin::Core(Core::Xor)),
    ("=>", Builtin::Core(Core::Implies)),
    ("=", Builtin::Core(Core::Equal)),
    ("distinct", Builtin::Core(Core::Distinct)),
    ("ite", Builtin::Core(Core::Ite)),
    ("+", Builtin::Arithmetic(ArithmeticWord::Plus)),
    ("-", Builtin::Arithmetic(ArithmeticWord::Minus)),
    ("*", Builtin::Arithmetic(ArithmeticWord::Times)),
    ("/", Builtin::Arithmetic(ArithmeticWord::Divide)),
    ("to_real", Builtin::Arithmetic(ArithmeticWord::ToReal)),
    ("<", Builtin::Arithmetic(ArithmeticWord::Comparison)),
    ("<=", Builtin::Arithmetic(ArithmeticWord::Comparison)),
    (">", Builtin::Arithmetic(ArithmeticWord::Comparison)),
    (">=", Builtin::Arithmetic(ArithmeticWord::Comparison)),
    ("abs", Builtin::Arithmetic(ArithmeticWord::Absolute)),
    ("iff", Builtin::Dialect(Dialect::Iff)),
    ("implies", Builtin::Dialect(Dialect::Implies)),
    ("if", Builtin::Dialect(Dialect::If)),
    ("rem", Builtin::Dialect(Dialect::Remainder)),
];
