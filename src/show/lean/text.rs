//! Pieces of Lean source, with as few parentheses as will do.

use std::fmt;

/// How tightly a piece holds together, as in Lean's own precedences.
pub type BindingPower = u8;

pub const BINDER: BindingPower = 0;
pub const IFF: BindingPower = 20;
pub const ARROW: BindingPower = 25;
pub const OR: BindingPower = 30;
pub const AND: BindingPower = 35;
pub const NOT: BindingPower = 40;
pub const RELATION: BindingPower = 50;
pub const SUM: BindingPower = 65;
pub const PRODUCT: BindingPower = 70;
pub const APPLICATION: BindingPower = 90;
pub const ATOM: BindingPower = 100;

#[derive(Clone)]
pub struct Text {
    text: String,
    level: BindingPower,
    /// A numeral alone is a `Nat` to Lean, so it is written with its type unless its place gives one.
    is_numeral: bool,
}

impl Text {
    pub fn new(text: String, level: BindingPower) -> Self {
        Self { text, level, is_numeral: false }
    }

    pub fn atom(text: impl Into<String>) -> Self {
        Self::new(text.into(), ATOM)
    }

    pub fn numeral(number: &impl ToString) -> Self {
        let text = number.to_string();
        Self { level: if text.starts_with('-') { SUM } else { ATOM }, text, is_numeral: true }
    }

    /// A function whose type fixes those of its arguments.
    pub fn application(function: &str, arguments: &[Self]) -> Self {
        let texts = arguments.iter().map(|argument| format!(" {}", argument.clone().typed().at(ATOM)));
        let level = if arguments.is_empty() { ATOM } else { APPLICATION };
        Self::new(function.to_owned() + &texts.collect::<String>(), level)
    }

    /// Likewise for one that takes a type from its arguments.
    pub fn generic_application(function: &str, arguments: &[Self]) -> Self {
        Self::application(function, &Vec::from_iter(arguments.iter().map(|it| Self::atom(it.at(ATOM)))))
    }

    /// `operands` with an operator between them, which groups to the left if it is arithmetic.
    pub fn infix(operator: &str, level: BindingPower, operands: &[Self]) -> Self {
        if let [only] = operands {
            return only.clone();
        }
        let is_typed = operands.iter().any(|operand| !operand.is_numeral);
        let unbracketed = match level {
            SUM | PRODUCT => Some(0),
            ARROW | OR | AND => Some(operands.len() - 1),
            _ => None,
        };
        let texts = operands.iter().enumerate().map(|(place, operand)| {
            let operand = if is_typed { operand.clone().typed() } else { operand.clone() };
            operand.at(if Some(place) == unbracketed { level } else { level + 1 })
        });
        Self::new(texts.collect::<Vec<_>>().join(&format!(" {operator} ")), level)
    }

    pub fn negation(&self) -> Self {
        Self::new(format!("¬{}", self.at(APPLICATION)), NOT)
    }

    pub fn ascribed(&self, sort: &Self) -> Self {
        Self::atom(format!("({} : {sort})", self.text))
    }

    /// For a place that gives the type.
    fn typed(self) -> Self {
        Self { is_numeral: false, ..self }
    }

    /// For a place that takes this level or a tighter one.
    pub fn at(&self, level: BindingPower) -> String {
        match self.is_numeral {
            true => format!("({} : Int)", self.text),
            false if self.level < level => format!("({})", self.text),
            false => self.text.clone(),
        }
    }

    pub fn bytes(&self) -> usize {
        self.text.len()
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.at(BINDER))
    }
}

/// An application that can stand as an argument.
pub fn call(function: &str, arguments: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let arguments: String = arguments.into_iter().map(|argument| format!(" {}", argument.as_ref())).collect();
    if arguments.is_empty() { function.into() } else { format!("({function}{arguments})") }
}

/// A proof whose type Lean works out before it looks at the expected one. From that, Lean would guess which
/// part of a term is the function of a congruence.
pub fn inferred(proof: &str) -> String {
    format!("({proof} :)")
}

/// `(function a (function b ... last))`.
pub fn nest(function: &str, items: impl IntoIterator<Item = String>, last: &str) -> String {
    let openings = Vec::from_iter(items.into_iter().map(|item| format!("({function} {item} ")));
    openings.concat() + last + &")".repeat(openings.len())
}

/// Joins items by an associative function, nested as little as can be. `None` if there is no item.
pub fn balance(function: &str, items: &[String]) -> Option<String> {
    if items.len() <= 1 {
        return items.first().cloned();
    }
    let (first, second) = items.split_at(items.len() / 2);
    Some(call(function, [balance(function, first)?, balance(function, second)?]))
}

/// `var0`, `var1` and so on.
pub fn variables(count: usize) -> Vec<Text> {
    (0..count).map(|number| Text::atom(format!("var{number}"))).collect()
}

/// `∀ (x y : S) (z : T), body`, or the like with another binder. Just the body if there is no variable.
pub fn bind(binder: &str, variables: &[Text], sorts: &[Text], body: &Text) -> Text {
    let typed = Vec::from_iter(variables.iter().zip(sorts));
    let groups = Vec::from_iter(typed.chunk_by(|a, b| a.1.text == b.1.text).map(|group| {
        let names: String = group.iter().map(|(name, _)| format!("{name} ")).collect();
        format!("{names}: {}", group[0].1)
    }));
    let separator = if binder == "fun" { " =>" } else { "," };
    match &groups[..] {
        [] => body.clone(),
        [group] => Text::new(format!("{binder} {group}{separator} {body}"), BINDER),
        _ => Text::new(format!("{binder} ({}){separator} {body}", groups.join(") (")), BINDER),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keeps_the_parentheses_that_grouping_needs() {
        let [a, b] = ["a", "b"].map(Text::atom);
        let difference = Text::infix("-", SUM, &[a.clone(), b.clone()]);
        assert_eq!(Text::infix("-", SUM, &[difference.clone(), difference]).to_string(), "a - b - (a - b)");
        let arrow = Text::infix("→", ARROW, &[a, b]);
        assert_eq!(Text::infix("→", ARROW, &[arrow.clone(), arrow]).to_string(), "(a → b) → a → b");
    }

    #[test]
    fn a_numeral_never_becomes_a_natural_number() {
        let [one, two] = [1, -2].map(|number| Text::numeral(&number));
        assert_eq!(
            Text::infix("<", RELATION, &[one.clone(), two.clone()]).to_string(),
            "(1 : Int) < (-2 : Int)"
        );
        assert_eq!(Text::infix("-", SUM, &[Text::atom("a"), two]).to_string(), "a - (-2)");
        assert_eq!(Text::generic_application("f", &[one]).to_string(), "f (1 : Int)");
    }
}
