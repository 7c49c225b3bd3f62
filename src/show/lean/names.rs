//! The user's names as Lean identifiers. Each stays one identifier, and hides nothing that the file needs.

use rustc_hash::FxHashSet;

/// The stems of the names that the export makes up, which end in a number.
const STEMS: [&str; 8] = ["guard", "step", "term", "hyp", "var", "arg", "aux", "Problem"];

/// What the statement or a proof mentions, and what Lean defines beside a type.
const NEEDED: &str = "And Classical Eq False Iff Int Nonempty Or Problem Proof Prop Rule Smt Sort True Type \
    and_congr below binductionOn brecOn casesOn congr congrArg ctorElim ctorElimType ctorIdx eq_false eq_true false \
    forall_congr forall_congr' ibelow iff_congr iff_of_false iff_of_true ite noConfusion noConfusionType not_congr \
    ofNat ofNat_ctorIdx of_eq_false of_eq_true or_congr propext rec recOn rfl sizeOf this toCtorIdx true unsat";

/// Lean's keywords, but for those with an underscore.
const KEYWORDS: &str = "StateRefT abbrev at attribute axiom bif break by calc catch class coinductive continue \
    def deriving do dsimproc elab else end example exists export extends finally for forall from fun generalizing \
    have haveI hiding idbg if import in include inductive inferInstanceAs infix infixl infixr initialize instance \
    lemma let letI local logNamedError logNamedErrorAt logNamedWarning logNamedWarningAt macro match matches meta \
    module mut mutual namespace nofun nomatch noncomputable nonrec notation omit opaque open partial postfix prefix \
    prelude private protected public renaming repeat reprove return scoped seal section show simproc sorry \
    structure suffices syntax then theorem throwError throwErrorAt throwNamedError throwNamedErrorAt try universe \
    unless unsafe unseal until using variable where while with";

/// A word of at least two letters before an underscore may begin one of Lean's many longer keywords.
const KEYWORD_STARTS: &str = "add assert binder builtin by cbv coinductive dbg declare decreasing def deprecated \
    docs dsimproc elab eval grind include inductive init leading let macro match max mod nat no norm partial \
    recommended register run set show simproc tactic termination test trailing unif unlock with without";

/// The identifiers that are taken in one namespace.
#[derive(Default)]
pub struct Names(FxHashSet<String>);

fn lists(words: &str, word: &str) -> bool {
    words.split(' ').any(|listed| listed == word)
}

fn is_needed(name: &str) -> bool {
    let stem = name.trim_end_matches(|last: char| last.is_ascii_digit());
    let is_numbered =
        stem.len() < name.len() && (STEMS.contains(&stem) || matches!(stem, "rec_" | "below_" | "brecOn_"));
    let is_internal = name.starts_with('_') && !name.ends_with('\'');
    name.is_empty() || is_numbered || is_internal || lists(NEEDED, name)
}

impl Names {
    /// An identifier that reads like `name`, with primes if that is taken.
    pub fn fresh(&mut self, name: &str) -> String {
        let mut name = escaped(name);
        while is_needed(&name) || !self.0.insert(name.clone()) {
            name.push('\'');
        }
        let is_plain = name.starts_with(|first: char| first.is_ascii_alphabetic())
            && name.chars().all(|it| it.is_ascii_alphanumeric() || matches!(it, '_' | '\''))
            && !lists(KEYWORDS, &name)
            && !name.split_once('_').is_some_and(|(start, _)| lists(KEYWORD_STARTS, start));
        if is_plain { name } else { format!("«{name}»") }
    }
}

/// Leaves nothing that ends an identifier, is invisible, or looks like the start or the end of a comment.
fn escaped(name: &str) -> String {
    let (mut text, mut previous) = (String::new(), ' ');
    for character in name.chars() {
        let is_visible = character.is_ascii_graphic() || character == ' ' || character.is_alphanumeric();
        if is_visible && !matches!((previous, character), ('-', '-' | '/') | ('/', '-')) {
            text.push(character);
        } else {
            text.extend(character.escape_unicode());
        }
        previous = character;
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_stays_one_identifier_and_hides_nothing() {
        let mut names = Names::default();
        for (name, identifier) in [
            ("union", "union"),
            ("union", "union'"),
            ("union'", "union''"),
            ("x_1", "x_1"),
            ("False", "False'"),
            ("step3", "step3'"),
            ("end", "«end»"),
            ("set_option", "«set_option»"),
            ("a.b", "«a.b»"),
            ("_root_", "«_root_'»"),
            ("", "«'»"),
            ("a» -/\n#exit", "«a\\u{bb} -\\u{2f}\\u{a}#exit»"),
        ] {
            assert_eq!(names.fresh(name), identifier);
        }
    }
}
