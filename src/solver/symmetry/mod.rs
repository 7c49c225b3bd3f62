//! Breaks the symmetry between interchangeable constants, as in finite models.
//!
//! If the assertions cannot tell some constants apart, and a term without them equals one of them, then
//! without loss of generality it equals the first. The others are still interchangeable after that.

mod invariance;

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::deadline::{Deadline, GaveUp};
use crate::term::{Op, Role, SortId, TermId, Terms};
use invariance::Invariance;

/// Each test of invariance reads all the assertions.
const MOST_TESTS: usize = 100;
const MOST_CONSTANTS: usize = 64;

/// A constant is idle if some other term is so many times as active.
const IDLE_RATIO: u64 = 8;

/// A term that a disjunction says is one of some constants.
struct Ranging {
    term: TermId,
    /// The interchangeable constants in it, as bits.
    mentions: u64,
    uses: u32,
    /// How many literals of learnt clauses have it as a subterm.
    activity: u64,
    is_constant: bool,
}

/// Terms to fix, each to the first of its constants, in order. Their clauses keep the assertions
/// satisfiable, but do not follow from them.
pub fn choices(
    terms: &Terms,
    assertions: &[TermId],
    learnt_atoms: impl Iterator<Item = TermId>,
    deadline: &Deadline,
) -> Result<Vec<(TermId, Vec<TermId>)>, GaveUp> {
    let Some(mut invariance) = Invariance::new(terms, assertions) else { return Ok(vec![]) };
    let Some((domain, ranging)) = commonest_domain(terms, &invariance) else { return Ok(vec![]) };
    let constants = interchangeable(&mut invariance, &domain, deadline)?;
    let most_choices = invariance.affordable_steps();
    let mut candidates = describe(terms, &invariance, &constants, &ranging, &activities(terms, learnt_atoms));
    let (mut free, mut choices) = ((0..constants.len()).fold(0u64, |free, place| free | 1 << place), vec![]);
    // Constants go first: they tend to be those of the goal, which the search turns on. But one that the search
    // has hardly met would waste a choice.
    let usual = candidates.iter().filter(|it| !it.is_constant).map(|it| it.activity).max().unwrap_or(0);
    let merit = |candidate: &Ranging, free: u64| {
        let is_idle = candidate.is_constant && candidate.activity < usual / IDLE_RATIO;
        ((candidate.mentions & free).count_ones(), is_idle, !candidate.is_constant, Reverse(candidate.uses))
    };
    while let Some(best) = (0..candidates.len()).min_by_key(|&place| merit(&candidates[place], free)) {
        let Ranging { term, mentions, .. } = candidates.remove(best);
        free &= !mentions;
        if free.count_ones() < 2 || choices.len() == most_choices {
            break;
        }
        let places = (0..constants.len()).filter(|place| free >> place & 1 == 1);
        choices.push((term, places.map(|place| constants[place]).collect()));
        free &= free - 1;
    }
    Ok(choices)
}

/// The term is the first of the constants, or none of the others.
pub fn clause(terms: &mut Terms, term: TermId, constants: &[TermId]) -> [TermId; 2] {
    let equations: Vec<_> = constants.iter().map(|&constant| terms.equal(term, constant)).collect();
    let others: Vec<_> = equations[1..].iter().map(|&equation| terms.not(equation)).collect();
    [equations[0], terms.make(Op::And, SortId::BOOL, &others)]
}

/// The constants that most disjunctions `t = a or t = b or ...` list, with the terms `t`.
fn commonest_domain(terms: &Terms, invariance: &Invariance) -> Option<(Vec<TermId>, Vec<TermId>)> {
    let mut domains: BTreeMap<Vec<TermId>, Vec<TermId>> = BTreeMap::new();
    for (_, parts) in invariance.graph.iter().filter(|(term, _)| terms.op(*term) == Op::Or) {
        let cases: Vec<_> = parts.iter().map(|&part| invariance.graph[part as usize].0).collect();
        if (2..=MOST_CONSTANTS).contains(&cases.len())
            && cases.iter().all(|&case| terms.op(case) == Op::Equal)
        {
            for &term in terms.arguments(cases[0]) {
                if let Some(domain) = domain_of(terms, term, &cases) {
                    domains.entry(domain).or_default().push(term);
                }
            }
        }
    }
    domains.into_iter().max_by_key(|(domain, ranging)| domain.len() * ranging.len())
}

fn domain_of(terms: &Terms, term: TermId, equations: &[TermId]) -> Option<Vec<TermId>> {
    let constant = |&equation: &TermId| {
        let sides = terms.arguments(equation);
        let other = sides[1 - sides.iter().position(|&side| side == term)?];
        let Op::Apply(symbol) = terms.op(other) else { return None };
        let symbol = terms.signature.symbol(symbol);
        let is_plain =
            symbol.role == Role::Declared && symbol.typings.len() == 1 && terms.arguments(other).is_empty();
        is_plain.then_some(other)
    };
    let mut domain: Vec<_> = equations.iter().map(constant).collect::<Option<_>>()?;
    domain.sort_unstable();
    domain.dedup();
    domain.iter().all(|&constant| terms.sort(constant) == terms.sort(domain[0])).then_some(domain)
}

/// The largest part of the domain that every permutation may be applied to.
fn interchangeable(
    invariance: &mut Invariance,
    domain: &[TermId],
    deadline: &Deadline,
) -> Result<Vec<TermId>, GaveUp> {
    // One swap and one rotation generate all permutations.
    if domain.len() < 2 || (invariance.holds_under(&domain[..2]) && invariance.holds_under(domain)) {
        return Ok(domain.to_vec());
    }
    let (mut groups, mut tests): (Vec<Vec<TermId>>, _) = (vec![], 0..MOST_TESTS);
    for &constant in domain {
        deadline.check()?;
        match groups
            .iter_mut()
            .find(|group| tests.next().is_some() && invariance.holds_under(&[group[0], constant]))
        {
            Some(group) => group.push(constant),
            None => groups.push(vec![constant]),
        }
    }
    Ok(groups.into_iter().max_by_key(Vec::len).unwrap_or_default())
}

/// How often each term occurs in the atoms.
fn activities(terms: &Terms, atoms: impl Iterator<Item = TermId>) -> FxHashMap<TermId, u64> {
    let (mut open, mut activities) = (BTreeMap::<_, u64>::new(), FxHashMap::default());
    atoms.for_each(|atom| *open.entry(atom).or_default() += 1);
    // The largest has by now got its count from all terms above it.
    while let Some((term, count)) = open.pop_last() {
        activities.insert(term, count);
        for &part in terms.arguments(term).iter().filter(|&&part| terms.sort(part) != SortId::BOOL) {
            let total = open.entry(part).or_default();
            *total = total.saturating_add(count);
        }
    }
    activities
}

fn describe(
    terms: &Terms,
    invariance: &Invariance,
    constants: &[TermId],
    ranging: &[TermId],
    activities: &FxHashMap<TermId, u64>,
) -> Vec<Ranging> {
    let mut all: Vec<Ranging> = vec![];
    for &(term, ref parts) in &invariance.graph {
        let own = constants.iter().position(|&constant| constant == term).map_or(0, |place| 1 << place);
        let mentions = parts.iter().fold(own, |mentions, &part| mentions | all[part as usize].mentions);
        parts.iter().for_each(|&part| all[part as usize].uses += 1);
        all.push(Ranging {
            term,
            mentions,
            uses: 0,
            activity: activities.get(&term).copied().unwrap_or(0),
            is_constant: parts.is_empty(),
        });
    }
    let ranging: FxHashSet<_> = ranging.iter().collect();
    all.retain(|candidate| {
        ranging.contains(&candidate.term)
            && terms.free_variables(candidate.term) == 0
            && !terms.has_quantifier(candidate.term)
    });
    all
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::Printer;
    use crate::syntax::tests::Script;

    /// Each term that is fixed, followed by its constants.
    fn fixed(ranging: &[&str], others: &str) -> Vec<String> {
        fixed_after(ranging, others, None)
    }

    /// The same, after a search that has learnt many clauses with an atom of the `busy` term.
    fn fixed_after(ranging: &[&str], others: &str, busy: Option<&str>) -> Vec<String> {
        let cases: String =
            ranging.iter().map(|it| format!("(or (= {it} a) (= b {it}) (= {it} c))")).collect();
        let script = Script::new(&format!(
            "(declare-const d S) (declare-const e S) (assert (distinct a b c)) (assert (and {cases} {others}))"
        ));
        let text = |(term, constants): (TermId, Vec<TermId>)| {
            let all = [term].into_iter().chain(constants);
            all.map(|term| Printer::new(&script.terms).term(term)).collect::<Vec<_>>().join(" ")
        };
        let is_busy = |&term: &TermId| Some(Printer::new(&script.terms).term(term).as_str()) == busy;
        let atoms = (0..script.terms.count()).map(TermId::at).filter(is_busy).flat_map(|it| [it; 100]);
        choices(&script.terms, &script.assertions, atoms, &Deadline::default())
            .unwrap()
            .into_iter()
            .map(text)
            .collect()
    }

    #[test]
    fn each_choice_uses_up_one_constant() {
        assert_eq!(fixed(&["d", "e", "(f d)"], ""), ["d a b c", "e b c"]);
    }

    #[test]
    fn an_idle_constant_gives_way_to_a_term_that_the_search_works_on() {
        let ranging = ["d", "e", "(f a)", "(f b)", "(f c)"];
        assert_eq!(fixed_after(&ranging, "", None)[1][..2], *"e ");
        assert_eq!(fixed_after(&ranging, "", Some("(f a)"))[1], "(f a) b c");
    }

    #[test]
    fn a_term_is_not_fixed_to_a_constant_that_it_holds() {
        assert_eq!(fixed(&["(f a)", "(f b)", "(f c)"], ""), ["(f a) b c"]);
    }

    #[test]
    fn a_constant_that_the_assertions_tell_apart_is_left_out() {
        assert_eq!(fixed(&["d", "e"], "(= (f a) a)"), ["d b c"]);
    }

    #[test]
    fn a_rotation_alone_is_no_symmetry_to_break() {
        assert_eq!(fixed(&["d", "e"], "(= (f a) b) (= (f b) c) (= (f c) a)"), [""; 0]);
    }
}
