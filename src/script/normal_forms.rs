//! Normal forms under a script's axioms, with the question that their certificate answers.

use acx_check::format::EncodedClaim;

use super::presentation::shared_text;
use super::{Assertion, Problem, Session, named_commands, unused_prefix};
use crate::deadline::GaveUp;
use crate::rewriting::{NoNormalForm, Rewriter};
use crate::syntax::{Printer, Reader, Span};
use crate::term::{LawTable, Op, SortId, TermId, Terms};
use crate::theory::combination::Workspace;

/// How much of a term a line of the trace shows.
const LONGEST_TRACED: usize = 2_000;

pub struct NormalForms {
    /// The commands of the assertions that say more than their rules and laws.
    pub left_aside: Vec<Span>,
    /// Those of the assertions that the claim may rest on.
    pub used: Vec<Span>,
    pub outcome: Result<Normalized, NotNormalized>,
}

pub struct Normalized {
    pub forms: Vec<TermId>,
    /// The same as text, with products flat.
    pub texts: Vec<String>,
    /// Each rewrite, with the command of its rule.
    pub trace: Vec<(Span, String)>,
    /// A formula which says that some term differs from its form, and the claim that refutes it together with
    /// the assertions.
    pub evidence: Option<(String, EncodedClaim)>,
}

pub struct NotNormalized {
    /// The command of the rule to blame.
    pub rule: Option<Span>,
    pub reason: GaveUp,
}

#[derive(Clone, Copy)]
pub struct Subjects<'a> {
    pub terms: &'a [TermId],
    /// The script that has been read.
    pub text: &'a str,
    pub wants_trace: bool,
    pub wants_claim: bool,
}

impl Problem {
    pub fn normalize_by_axioms(&mut self, subjects: Subjects) -> NormalForms {
        normalize(&mut self.terms, &mut self.reader, &self.assertions, subjects)
    }
}

impl Session {
    pub fn normalize_by_axioms(&mut self, subjects: Subjects) -> NormalForms {
        normalize(&mut self.terms, &mut self.reader, self.scopes.assertions(), subjects)
    }
}

/// The script up to its check, and then `denial`. It loses the assertions that are not `used`: with a negated
/// goal among them, `unsat` would say nothing of the normal forms.
pub fn denying_script(text: &str, used: &[Span], denial: &str) -> String {
    let (mut script, mut end) = (String::new(), 0);
    for (name, span) in
        named_commands(text).take_while(|&(name, _)| name != "exit" && !name.starts_with("check-sat"))
    {
        let is_used = used.binary_search_by_key(&span.start, |it| it.start).is_ok();
        // A name that it gives may be needed later.
        let is_dropped = name == "assert" && !is_used && !span.of(text).contains(":named");
        if !is_dropped && name != "set-info" {
            script += &format!("{}\n", span.of(text));
        }
        end = span.end;
    }
    for assumption in used.iter().filter(|span| span.start >= end) {
        script += &format!("(assert {})\n", assumption.of(text));
    }
    script + &format!("(assert {denial})\n(check-sat)\n")
}

fn normalize(
    terms: &mut Terms,
    reader: &mut Reader,
    assertions: &[Assertion],
    subjects: Subjects,
) -> NormalForms {
    let formulas: Vec<TermId> = assertions.iter().map(|assertion| assertion.term).collect();
    let mut rewriter = Rewriter::new(terms, &formulas, &reader.deadline);
    let blame = |place: Option<usize>, reason: &str| NotNormalized {
        rule: place.map(|place| assertions[place].span),
        reason: GaveUp::Incomplete(reason.into()),
    };
    let outcome = match rewriter.normalize(terms, subjects.terms, subjects.wants_trace) {
        Ok(forms) => describe(terms, reader, assertions, &mut rewriter, subjects, forms)
            .map_err(|reason| NotNormalized { rule: None, reason }),
        Err(NoNormalForm::Loops(place)) => Err(blame(Some(place), "rewriting loops")),
        Err(NoNormalForm::Spent(place)) => Err(blame(place, "the budget for rewriting is spent")),
        Err(NoNormalForm::GaveUp(reason)) => Err(NotNormalized { rule: None, reason }),
    };
    let spans = |places: &[usize]| places.iter().map(|&place| assertions[place].span).collect();
    NormalForms { left_aside: spans(&rewriter.left_aside), used: spans(&rewriter.used), outcome }
}

fn describe(
    terms: &mut Terms,
    reader: &mut Reader,
    assertions: &[Assertion],
    rewriter: &mut Rewriter,
    subjects: Subjects,
    forms: Vec<TermId>,
) -> Result<Normalized, GaveUp> {
    let too_long = || GaveUp::Incomplete("a normal form is too long to write out".into());
    let mut formulas: Vec<TermId> = rewriter.used.iter().map(|&place| assertions[place].term).collect();
    let uses = if subjects.wants_trace { rewriter.trace(terms) } else { vec![] };
    let laws = LawTable::recognise(terms, &formulas);
    let texts =
        forms.iter().map(|&form| Printer::new(terms).flat(&laws).whole_term(form).map_err(|_| too_long()));
    let (texts, printer) =
        (texts.collect::<Result<_, _>>()?, Printer::new(terms).flat(&laws).at_most(LONGEST_TRACED));
    let line = |[left, right]: [TermId; 2]| format!("{} -> {}", printer.term(left), printer.term(right));
    let trace = uses.iter().map(|it| (assertions[it.place].span, line(it.sides))).collect();
    if !subjects.wants_claim {
        return Ok(Normalized { forms, texts, trace, evidence: None });
    }
    let equalities: Vec<TermId> =
        subjects.terms.iter().zip(&forms).map(|(&term, &form)| terms.equal(term, form)).collect();
    let all = if let [only] = equalities[..] { only } else { terms.make(Op::And, SortId::BOOL, &equalities) };
    let denial = terms.not(all);
    let prefixes = ['t', 'x'].map(|letter| unused_prefix(subjects.text, letter));
    let denial = shared_text(terms, denial, &prefixes).ok_or_else(too_long)?;
    // The claim is about the text, as the checker will read it.
    let unwritable = |_| GaveUp::Incomplete("a normal form is not well-sorted".into());
    formulas.push(reader.read_term(terms, &denial).map_err(unwritable)?);
    let claim = rewriter.claim(&mut Workspace { terms, deadline: &reader.deadline }, &formulas, &forms)?;
    Ok(Normalized { forms, texts, trace, evidence: Some((denial, claim)) })
}
