//! Rewrites a script for solvers that know only the standard. All else in the text stays as it is.

use super::Reader;
use super::lexer::{Lexer, TokenKind};
use crate::syntax::error::{Read, ReadError, Span, fail};
use crate::syntax::{Command, limits};
use crate::term::Terms;

/// Text that replaces a span, which may be empty.
type Edit = (Span, String);

fn insertion(at: usize, text: String) -> Edit {
    (Span { start: at, end: at }, text)
}

/// The script with axioms for its shorthands, and with each `(f a b c)` nested.
pub fn spell_out(text: &str) -> Result<String, ReadError> {
    let mut reader = Reader { flat_applications: Some(vec![]), ..Reader::default() };
    let (mut terms, mut offset) = (Terms::default(), 0);
    let (mut edits, mut logics, mut has_axioms) = (vec![], vec![], false);
    while let Some((command, span)) = reader.read(&mut terms, text, &mut offset)? {
        let mut lexer = Lexer { text, offset: span.start + 1 };
        let head = lexer.next()?;
        match (command, lexer.text_of(head)) {
            (Command::Exit, _) => break,
            (Command::SetLogic(_), _) => logics.push(lexer.next()?.span),
            (_, "declare-subsort") => {
                fail!(head.span, "`declare-subsort` has no standard form to convert to")
            }
            (Command::Declare { axioms, is_global }, "declare-fun") if !axioms.is_empty() => {
                if is_global {
                    fail!(
                        span,
                        "a global declaration's laws have no standard form: axioms end with their scope"
                    );
                }
                has_axioms = true;
                state_laws(lexer, &mut edits)?;
            }
            _ => {}
        }
    }
    for logic in logics.into_iter().filter(|_| has_axioms) {
        edits.extend(logic.of(text).strip_prefix("QF_").map(|quantified| (logic, quantified.into())));
    }
    nest(text, reader.flat_applications.unwrap_or_default(), &mut edits)?;
    edits.sort_by_key(|(span, _)| (span.start, span.end));
    let (mut result, mut copied) = (String::with_capacity(text.len()), 0);
    for (span, replacement) in edits {
        result += &text[copied..span.start];
        result += &replacement;
        copied = span.end;
    }
    Ok(result + &text[copied..])
}

/// The lexer stands after `declare-fun`. A unit's term stays in its place, where other edits may reach it.
fn state_laws(mut lexer: Lexer, edits: &mut Vec<Edit>) -> Read<()> {
    let f = lexer.value()?;
    lexer.open()?;
    let (sort, mut arity) = (lexer.value()?, 1);
    while !lexer.take(b')') {
        arity += lexer.value().map(|_| 1)?;
    }
    lexer.value()?;
    // The variables must not hide the symbol.
    let letter = if f.trim_start_matches('|').starts_with('x') { 'y' } else { 'x' };
    let variables: Vec<_> = (1..=arity.max(3)).map(|number| format!("{letter}{number}")).collect();
    let forall = |count: usize, body: String| {
        let sorted: Vec<_> = variables[..count].iter().map(|name| format!("({name} {sort})")).collect();
        format!("(forall ({}) {body})", sorted.join(" "))
    };
    let (x, y, z) = (&variables[0], &variables[1], &variables[2]);
    let (mut pending, mut start) = (String::from(")"), lexer.offset);
    while !lexer.take(b')') {
        let keyword = lexer.expect(TokenKind::Keyword, "a law")?;
        let law = lexer.text_of(keyword);
        let mut axioms = vec![];
        if matches!(law, ":ac" | ":assoc") {
            axioms.push(forall(3, format!("(= ({f} {x} ({f} {y} {z})) ({f} ({f} {x} {y}) {z}))")));
        }
        if law == ":idem" {
            axioms.push(forall(1, format!("(= ({f} {x} {x}) {x})")));
        }
        for place in (1..arity).filter(|_| matches!(law, ":ac" | ":comm")) {
            let mut swapped = variables[..arity].to_vec();
            swapped.swap(place - 1, place);
            axioms.push(forall(
                arity,
                format!("(= ({f} {}) ({f} {}))", variables[..arity].join(" "), swapped.join(" ")),
            ));
            limits::TRANSLATION.check(place * axioms[axioms.len() - 1].len(), keyword.span)?;
        }
        pending.extend(axioms.iter().map(|axiom| format!("\n(assert {axiom})")));
        if law == ":unit" {
            edits.push((lexer.since(start), format!("{pending}\n(assert (let (({y}")));
            lexer.value()?;
            let both = forall(1, format!("(and (= ({f} {x} {y}) {x}) (= ({f} {y} {x}) {x}))"));
            (pending, start) = (format!(")) {both}))"), lexer.offset);
        }
        limits::TRANSLATION.check(pending.len(), keyword.span)?;
    }
    edits.push((lexer.since(start), pending));
    Ok(())
}

/// Turns `(f a b c)` into `(f (f a b) c)`, in one pass over the tokens.
fn nest(text: &str, mut applications: Vec<(usize, usize)>, edits: &mut Vec<Edit>) -> Read<()> {
    applications.sort_unstable_by(|left, right| right.cmp(left));
    let mut lexer = Lexer { text, offset: 0 };
    // For each open application: its depth, its arity, and how many arguments have ended.
    let mut open: Vec<(usize, usize, usize)> = vec![];
    let (mut depth, mut added, mut last) = (0, 0usize, TokenKind::End);
    while !(applications.is_empty() && open.is_empty()) {
        let token = lexer.next()?;
        let previous = std::mem::replace(&mut last, token.kind);
        match token.kind {
            TokenKind::Open => depth += 1,
            TokenKind::Close => depth -= 1,
            TokenKind::End => break,
            _ => {}
        }
        if let Some((_, arity)) = applications.pop_if(|&mut (start, _)| start == token.span.start) {
            let opening = format!(" ({}", lexer.text_of(token));
            added = added.saturating_add(opening.len().saturating_mul(arity));
            limits::TRANSLATION.check(added, token.span)?;
            // In `((as f S) a b c)` the head ends later.
            if previous != TokenKind::Open {
                depth -= usize::from(lexer.skip_list()?);
            }
            edits.push(insertion(lexer.offset, opening.repeat(arity - 2)));
            open.push((depth, arity, 0));
        } else if let Some((_, arity, ended)) = open.last_mut().filter(|(level, ..)| *level == depth) {
            *ended += 1;
            if *ended == *arity {
                open.pop();
            } else if *ended >= 2 {
                edits.push(insertion(lexer.offset, ")".into()));
            }
        }
    }
    Ok(())
}
