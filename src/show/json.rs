//! Pages as one JSON document. docs/guide/show.md lists its members.

use serde_json::{Value, json};

use super::page::{Atom, CheckStatus, Entry, Fact, Line, Page, Summary};

pub fn json(pages: &[Page]) -> String {
    format!("{}\n", json!({ "version": 1, "checks": Vec::from_iter(pages.iter().map(page)) }))
}

fn page(page: &Page) -> Value {
    let (verdict, reason) = match &page.status {
        CheckStatus::Verified(verdict) => (verdict.split(|it: char| !it.is_alphabetic()).next(), None),
        CheckStatus::Unknown(reason) => (Some("unknown"), Some(reason)),
        CheckStatus::Rejected(cause) => (Some("rejected"), Some(cause)),
    };
    let abbreviations = page.abbreviations.iter().map(|[name, term]| json!({ "name": name, "term": term }));
    json!({
        "check": page.check,
        "verdict": verdict,
        "reason": reason,
        "abbreviations": Vec::from_iter(abbreviations),
        "summary": page.summary.as_ref().map(summary),
        "steps": Vec::from_iter(page.steps.iter().map(step)),
        "result": Vec::from_iter(page.result.iter().map(entry)),
    })
}

fn step(line: &Line) -> Value {
    let chain = line.chain.iter().map(|(text, step)| json!({ "text": text.trim_start(), "step": step }));
    json!({
        "step": line.number,
        "rule": line.rule,
        "reason": line.reason,
        "premises": line.premises,
        "hypothetical": line.is_hypothetical,
        "fact": fact(&line.fact),
        "chain": Vec::from_iter(chain),
    })
}

fn fact(fact: &Fact) -> Value {
    let literal = |(is_negated, atom): &(bool, Atom)| {
        let atom = match atom {
            Atom::Equal([left, right]) => format!("(= {left} {right})"),
            Atom::Other(text) => text.clone(),
        };
        if *is_negated { format!("(not {atom})") } else { atom }
    };
    match fact {
        Fact::Clause(literals) => json!({ "clause": Vec::from_iter(literals.iter().map(literal)) }),
        Fact::Equation([left, right]) => json!({ "left": left, "right": right }),
    }
}

fn entry(entry: &Entry) -> Value {
    match entry {
        Entry::Rule([left, right], step) => json!({ "left": left, "right": right, "step": step }),
        Entry::Value([term, value]) => json!({ "term": term, "value": value }),
        Entry::Text(text) => json!({ "text": text }),
    }
}

fn summary(summary: &Summary) -> Value {
    let assertions = summary
        .assertions
        .iter()
        .map(|it| json!({ "line": it.line, "name": it.name, "text": it.text, "instances": it.instances, "instance_count": it.instance_count }));
    let axioms = summary.axioms.iter().map(|(name, count)| json!({ "name": name, "instances": count }));
    let derived = summary.derived.iter().map(|it| {
        json!({ "step": it.number, "fact": fact(&it.fact), "by": it.means, "assertions": it.assertions, "steps": it.facts })
    });
    json!({
        "in_force": summary.in_force,
        "assertions": Vec::from_iter(assertions),
        "axioms": Vec::from_iter(axioms),
        "derived": Vec::from_iter(derived),
    })
}
