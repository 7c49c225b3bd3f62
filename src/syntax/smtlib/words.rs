//! The words that SMT-LIB gives a meaning.

use super::foreign::ForeignSymbol;
use crate::syntax::reserved::COMMANDS;

pub fn commands<'a>() -> impl Iterator<Item = &'a str> {
    COMMANDS.split(' ').chain(["check-sat-using", "declare-subsort", "define-const", "eval"])
}

pub fn is_check(command: &str) -> bool {
    matches!(command, "check-sat" | "check-sat-assuming" | "check-sat-using")
}

/// Whether this command leaves the assertions as they are, and so needs no reading.
pub fn only_asks(command: &str) -> bool {
    command.starts_with("get-")
        || matches!(
            command,
            "eval" | "labels" | "simplify" | "display" | "apply" | "minimize" | "maximize" | "assert-soft"
        )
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
    Power,
}

/// Z3's own spellings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Iff,
    Implies,
    If,
    Remainder,
}

pub const BUILTINS: [(&str, Builtin); 25] = [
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
    ("^", Builtin::Arithmetic(ArithmeticWord::Power)),
    ("iff", Builtin::Dialect(Dialect::Iff)),
    ("implies", Builtin::Dialect(Dialect::Implies)),
    ("if", Builtin::Dialect(Dialect::If)),
    ("rem", Builtin::Dialect(Dialect::Remainder)),
];
