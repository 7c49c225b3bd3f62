//! The names in a command that its terms do not keep.

use super::lexer::{Lexer, TokenKind};

#[derive(Debug, Default, PartialEq)]
pub struct Outline<'t> {
    /// The `:named` of the whole formula, or else its first `:qid`.
    pub name: Option<&'t str>,
    /// The quantified variables, in the order of the text.
    pub variables: Vec<&'t str>,
    /// The whole command.
    pub text: &'t str,
}

/// Outlines the command with which `text` begins, as far as it can be read.
pub fn outline(text: &str) -> Outline<'_> {
    let (mut lexer, mut outline) = (Lexer { text, offset: 0 }, Outline::default());
    let (mut depth, mut binder_depth, mut previous) = (0_usize, None, "");
    while let Ok(token) = lexer.next() {
        let word = lexer.text_of(token);
        match (token.kind, previous) {
            (TokenKind::End, _) => break,
            (TokenKind::Open, _) => depth += 1,
            (TokenKind::Close, _) if depth <= 1 => break,
            (TokenKind::Close, _) => {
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
    Outline { text: &text[..lexer.offset], ..outline }
}

/// The tokens of a text on one line, without its comments.
pub fn without_layout(text: &str) -> String {
    let (mut lexer, mut line, mut previous) = (Lexer { text, offset: 0 }, String::new(), TokenKind::Open);
    while let Some(token) = lexer.next().ok().filter(|token| token.kind != TokenKind::End) {
        let is_apart = previous != TokenKind::Open && token.kind != TokenKind::Close;
        line.extend([if is_apart { " " } else { "" }, lexer.text_of(token)]);
        previous = token.kind;
    }
    line
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn layout_and_comments_go_but_quoted_spaces_stay() {
        assert_eq!(without_layout("( assert ; why\n  (p |a  b|\n) )"), "(assert (p |a  b|))");
    }

    #[test]
    fn finds_the_name_of_the_whole_and_every_quantified_variable() {
        let text =
            "(assert (! (forall ((x (L S)) (|a b| S)) (! (exists ((z S)) (p (f x))) :qid q)) :named n))";
        let expected = Outline { name: Some("n"), variables: vec!["x", "a b", "z"], text };
        assert_eq!(outline(&format!("{text} (assert (forall ((w S)) true))")), expected);
        assert_eq!(outline("(assert (forall ((x S)) (! (p x) :qid q)))").name, Some("q"));
        assert_eq!(outline("(assert (or (! a :named part) b))").name, None);
    }
}
