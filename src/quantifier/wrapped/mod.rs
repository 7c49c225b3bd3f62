//! Builds in laws that are stated with type arguments, through boxes, under guards or up to an equivalence.
//!
//! Nothing is taken from the look of an axiom but a guess. The guess yields lemmas that hold if the plain laws
//! do, and the search proves those from the axioms like any other goal. docs/internals/products.md has an example.

mod operator;
mod shapes;
mod sorting;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::closure::Node;
use crate::proof::{Formula, Record};
use crate::search::{Search, SearchStop};
use crate::term::{Laws, Op, SymbolId, TermId};
use crate::theory::combination::Workspace;
use operator::OperatorDefinition;
use shapes::{Bindings, Guess, bind, shapes};
use sorting::{Sorter, SwapLaw};

/// One symbol needs an operator for each list of type arguments, and the laws of each must be proved.
const MOST_OPERATORS: usize = 64;

#[derive(Debug, Default)]
pub struct WrappedLaws {
    quantifiers_read: usize,
    /// The guesses whose quantifiers have not been true yet.
    waiting: Vec<(TermId, SymbolId, Guess)>,
    guesses: FxHashMap<SymbolId, Vec<(TermId, Guess)>>,
    nodes_read: usize,
    /// The formulas that state the plain laws.
    obligations: Vec<TermId>,
    /// Each application that has its lemma, with the obligation of that.
    equated: FxHashSet<(TermId, TermId)>,
    sorters: FxHashMap<TermId, Sorter>,
}

impl WrappedLaws {
    /// Gives the lemmas for the terms that are new, and tells whether there were any.
    pub fn round(&mut self, workspace: &mut Workspace, search: &mut Search) -> Result<bool, SearchStop> {
        self.read_quantifiers(workspace, search);
        if self.guesses.is_empty() {
            return Ok(false);
        }
        let mut lemmas = vec![];
        for node in (self.nodes_read..search.combination.closure.node_count()).map(Node::at) {
            self.unwrap(workspace, search, search.combination.closure.term(node), &mut lemmas);
        }
        let has_lemmas = !lemmas.is_empty();
        for (clause, why) in lemmas {
            search.add_lemma(workspace, &clause, why)?;
        }
        // The terms of the lemmas need none of their own.
        self.nodes_read = search.combination.closure.node_count();
        Ok(has_lemmas)
    }

    /// The negations of the obligations that are false now. Instantiation must refute them.
    pub fn denials(&self, workspace: &mut Workspace, search: &Search) -> Vec<TermId> {
        let is_denied =
            |&&obligation: &&TermId| search.value(Formula::of(workspace.terms, obligation)) == Some(false);
        let denied: Vec<_> = self.obligations.iter().filter(is_denied).collect();
        denied.into_iter().map(|&obligation| workspace.terms.not(obligation)).collect()
    }

    fn read_quantifiers(&mut self, workspace: &mut Workspace, search: &Search) {
        let terms = &mut *workspace.terms;
        for place in
            std::mem::replace(&mut self.quantifiers_read, search.quantifier_count())..self.quantifiers_read
        {
            let quantifier = search.quantifier(place);
            self.waiting.extend(
                shapes(terms, quantifier).into_iter().map(|(symbol, shape)| (quantifier, symbol, shape)),
            );
        }
        let is_true = |(quantifier, ..): &mut (TermId, _, _)| {
            search.value(Formula::of(terms, *quantifier)) == Some(true)
        };
        for (quantifier, symbol, shape) in self.waiting.extract_if(.., is_true) {
            if !search.combination.laws.of(symbol).associative && terms.signature.subsorts().is_empty() {
                self.guesses.entry(symbol).or_default().push((quantifier, shape));
                self.nodes_read = 0;
            }
        }
    }

    fn unwrap(
        &mut self,
        workspace: &mut Workspace,
        search: &Search,
        term: TermId,
        lemmas: &mut Vec<(Vec<Formula>, Record)>,
    ) {
        let terms = &mut *workspace.terms;
        let Op::Apply(symbol) = terms.op(term) else { return };
        let Some(guesses) = self.guesses.get(&symbol) else { return };
        let is_guessed = |wanted: Guess| guesses.iter().any(|(_, shape)| *shape == wanted);
        let commutative = search.combination.laws.of(symbol).commutative || is_guessed(Guess::Commutative);
        let laws = Laws {
            associative: true,
            commutative,
            idempotent: commutative && is_guessed(Guess::Idempotent),
            unit: None,
        };
        for &(quantifier, ref shape) in guesses {
            let mut bindings = Bindings::new();
            match *shape {
                Guess::Associative { ref pattern, body, ref guards }
                    if bind(terms, pattern.term, term, &mut bindings) =>
                {
                    let definition = OperatorDefinition::new(terms, (pattern, body, guards), &bindings, laws);
                    let obligation = definition.obligation(terms);
                    if !self.obligations.contains(&obligation) && self.obligations.len() < MOST_OPERATORS {
                        self.obligations.push(obligation);
                    }
                    if let [Some(left), Some(right)] =
                        pattern.operands.map(|operand| bindings[operand as usize])
                        && self.obligations.contains(&obligation)
                        && self.equated.insert((term, obligation))
                    {
                        let (clause, why) = definition.lemma(terms, obligation, [left, right]);
                        lemmas.push((clause.into(), why));
                    }
                }
                Guess::LeftCommutative { ref pattern, tail } => {
                    let (law, mut instances) =
                        (SwapLaw { pattern, tail, variables: terms.variables(quantifier).len() }, vec![]);
                    let sorter = self.sorters.entry(quantifier).or_default();
                    sorter.sort(terms, &search.combination.closure, law, term, &mut instances);
                    for values in instances {
                        let instance = terms.instantiate(quantifier, &values);
                        let clause = vec![!Formula::of(terms, quantifier), Formula::of(terms, instance)];
                        lemmas.push((clause, Record::Instantiate { quantifier, terms: values.into() }));
                    }
                }
                _ => {}
            }
        }
    }
}
