//! The names in a command that its terms do not keep.

use super::lexer::{Kind, Lexer};

#[derive(Debug, Default, PartialEq)]
pub struct Outline<'t> {
    /// The `:named` of the whole formula, or else its first `:qid`.
    pub name: Option<&'t str>,
    /// The quantified variables, in the order of the text.
    pub variables: Vec<&'t str>,
}

/// Outlines the command with which `text` begins, as far as it can be read.
pub fn outline(text: &str) -> Outline<'_> {
    let (mut lexer, mut outline) = (Lexer { text, offset: 0 }, Outline::default());
    let (mut depth, mut binder_depth, mut previous) = (0_usize, None, "");
    while let Ok(token) = lexer.next() {
        let word = lexer.text_of(token);
        match (token.kind, previous) {
            (Kind::End, _) => break,
            (Kind::Open, _) => depth += 1,
            (Kind::Close, _) if depth <= 1 => break,
            (Kind::Close, _) => {
                depth -= 1;
                binder_depth = binder_depth.filter(|&binder| binder < depth);
            }
            _ if !token.is_symbol() => {}
            (_, "(") if binder_depth.is_some_and(|binder| depth == binder + 2) => {
                outline.variables.push(lexer.name_of(token));
            }
            (_, "(") if matches!(word, "forall" | "exists") => binder_depth = Some(depth),
            (_, ":named") if depth == 2 => outline.name = Some(lexer.name_of(token)),
            (_, ":qid") => outline.name = outline.name.or(Some(lexer.name_of(token))),
            _ => {}
        }
        previous = word;
    }
    outline
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_the_name_of_the_whole_and_every_quantified_variable() {
        let text =
            "(assert (! (forall ((x (List S)) (|a b| S)) (! (exists ((z S)) (p (f x))) :qid q)) :named n))
                    (assert (forall ((w S)) true))";
        assert_eq!(outline(text), Outline { name: Some("n"), variables: vec!["x", "a b", "z"] });
        assert_eq!(outline("(assert (forall ((x S)) (! (p x) :qid q)))").name, Some("q"));
        assert_eq!(outline("(assert (or (! a :named part) b))").name, None);
    }
}
