//! The search against a truth table, with clauses that arrive while it has an assignment.

use quickcheck::{Arbitrary, Gen};

use super::{Search, SearchStop, Verdict};
use crate::deadline::Deadline;
use crate::proof::{Formula, Record};
use crate::term::{LawTable, Role, SortId, Symbol, TermId, Terms, Typing};
use crate::theory::ac::Effort;
use crate::theory::combination::Workspace;

const VARIABLES: usize = 8;

fn constant(terms: &mut Terms) -> TermId {
    let typings = [Typing { domain: [][..].into(), range: SortId::BOOL }].into();
    let symbol = terms.signature.add_symbol(Symbol { name: "p".into(), role: Role::Declared, typings });
    terms.apply(symbol, &[])
}

#[test]
fn agrees_with_a_truth_table_after_each_lemma() {
    let mut late_lemmas = 0;
    for seed in 0..300 {
        let mut random = Gen::from_size_and_seed(1, seed);
        let mut below = |limit: usize| u32::arbitrary(&mut random) as usize % limit;
        let mut terms = Terms::default();
        let atoms = [(); VARIABLES].map(|()| constant(&mut terms)).map(|atom| Formula::of(&terms, atom));
        let workspace = &mut Workspace { terms: &mut terms, deadline: &Deadline::default() };
        let (mut search, mut clauses) = (Search::new(LawTable::default()), vec![]);
        let mut rows: Vec<usize> = (0..1 << VARIABLES).collect();
        while !rows.is_empty() {
            let length = if below(12) == 0 { 1 } else { 2 + below(3) };
            let literals: Vec<_> = (0..length).map(|_| (below(VARIABLES), below(2))).collect();
            rows.retain(|row| literals.iter().any(|&(variable, sign)| row >> variable & 1 != sign));
            clauses.push(Vec::from_iter(
                literals.iter().map(|&(variable, sign)| atoms[variable].negated_if(sign == 1)),
            ));
            late_lemmas += usize::from(search.assignment.level() > 0);
            let added =
                search.add_lemma(workspace, &clauses[clauses.len() - 1], Record::Assert(TermId::TRUE));
            match added.and_then(|_| search.solve(workspace, &[], Effort::Final)) {
                Ok(Verdict::Assigned) => {
                    let is_tautology = |clause: &[Formula]| clause.iter().any(|&it| clause.contains(&!it));
                    let holds = |clause: &Vec<Formula>| {
                        is_tautology(clause) || clause.iter().any(|&it| search.value(it) == Some(true))
                    };
                    assert!(!rows.is_empty() && clauses.iter().all(holds), "seed {seed}");
                }
                Err(SearchStop::Refuted(_)) => assert!(rows.is_empty(), "seed {seed}"),
                _ => panic!("no answer for seed {seed}"),
            }
        }
    }
    assert!(late_lemmas > 1_000, "only {late_lemmas} lemmas came above the base level");
}
