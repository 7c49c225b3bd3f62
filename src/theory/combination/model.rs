//! Reads a model off the classes.

use rustc_hash::FxHashMap;

use super::{Combination, Workspace, context, nested};
use crate::closure::Node;
use crate::deadline::GaveUp;
use crate::model::{Model, Valuation, Value, ValueId};
use crate::term::{Interpreted, Op, Role, SortShape, TermId, Terms};
use crate::theory::TheoryStop;
use crate::theory::arrays::Graph;

impl Combination {
    /// After a final round that found nothing. `truths` are the Boolean constants that are no nodes.
    pub fn model(&mut self, workspace: &mut Workspace, truths: &[(TermId, bool)]) -> Result<Model, GaveUp> {
        let doubt = self.foreign.map(|term| no_theory(workspace.terms, term));
        let doubt = doubt.or_else(|| self.theories.arrays.doubt.clone());
        match (self.read_model(workspace, truths), doubt) {
            (Err(GaveUp::Incomplete(_)), Some(doubt)) => Err(GaveUp::Incomplete(doubt)),
            (Ok(model), doubt @ Some(_)) => Ok(Model { doubt, ..model }),
            (model, _) => model,
        }
    }

    /// Asks for the lemmas on arrays, sets and bags that the values of the classes call for.
    pub(super) fn refine_arrays(&mut self, workspace: &mut Workspace) -> Result<(), TheoryStop> {
        if !self.theories.arrays.is_used {
            return Ok(());
        }
        let context = context!(self, workspace);
        let (graph, shared) =
            (Graph::of(context, &self.theories.arrays), self.theories.arrays.shared(context));
        if shared.len() < 2 && graph.constrained().next().is_none() {
            return Ok(());
        }
        match self.valuation(workspace, &graph) {
            Ok(mut valuation) => {
                self.theories.arrays.refine(context!(self, workspace), &graph, &shared, &mut valuation)
            }
            // It is for `model` to say that there are no values.
            Err(_) => Ok(workspace.deadline.check()?),
        }
    }

    fn valuation(&mut self, workspace: &mut Workspace, graph: &Graph) -> Result<Valuation, GaveUp> {
        let mut valuation = self.value_elements(workspace.terms);
        self.products.coarsen(context!(self, workspace), &mut valuation)?;
        for theory in self.theories.each() {
            theory.evaluate(context!(self, workspace), &mut valuation)?;
        }
        if self.has_theory_nodes {
            let context = context!(self, workspace);
            nested::assign(context, &self.theories, graph, &mut valuation)?;
        }
        Ok(valuation)
    }

    fn read_model(&mut self, workspace: &mut Workspace, truths: &[(TermId, bool)]) -> Result<Model, GaveUp> {
        let context = context!(self, workspace);
        let graph = Graph::of(context, &self.theories.arrays);
        let mut valuation = self.valuation(workspace, &graph)?;
        let semigroups = self.products.semigroups(context!(self, workspace), &valuation)?;
        let mut model = Model { laws: self.laws.stated(), semigroups, ..Model::default() };
        let mut rows = FxHashMap::<_, Vec<ValueId>>::default();
        let terms = &*workspace.terms;
        let zero = valuation.intern(Value::Number(0.into()));
        let truths: Vec<_> =
            truths.iter().map(|&(term, truth)| (term, valuation.intern(Value::Bool(truth)))).collect();
        let mut add_row = |term: TermId, row: &[ValueId]| match terms.op(term) {
            Op::Apply(symbol) => {
                let is_open = match terms.signature.symbol(symbol).role {
                    Role::Declared => !self.laws.of(symbol).associative,
                    Role::Interpreted(Interpreted::Div | Interpreted::Mod) => {
                        row.len() == 3 && row[1] == zero
                    }
                    Role::Selector { constructor: own, .. } => {
                        matches!(*valuation.values.get(row[0]), Value::Constructed { constructor, .. } if constructor != own)
                    }
                    _ => false,
                };
                if is_open {
                    rows.entry(symbol).or_default().extend_from_slice(row);
                }
            }
            Op::Divide if row.len() == 3 && row[1] == zero => model.quotients.extend(row),
            Op::Witness(_) => model.witnesses.push((term, row[0])),
            _ => {}
        };
        let (mut row, mut without_value) = (vec![], None);
        for node in self.closure.nodes().filter(|&node| !self.closure.is_redundant(node)) {
            let parts = self.closure.arguments(node);
            row.clear();
            row.extend(parts.iter().chain([&node]).map_while(|&part| valuation.of(&self.closure, part)));
            // A term of a foreign sort has no value.
            if row.len() > parts.len() {
                add_row(self.closure.term(node), &row);
            } else if row.len() == parts.len() {
                without_value = Some(self.closure.term(node));
            }
        }
        truths.into_iter().for_each(|(term, truth)| add_row(term, &[truth]));
        model.tables = rows.into_iter().collect();
        model.tables.sort_unstable_by_key(|&(symbol, _)| symbol);
        model.doubt = without_value.map(|term| {
            let name = terms.signature.sort(terms.sort(term)).short_name();
            format!("a value of the sort {name} is too large, or is inside itself through an array")
        });
        model.values = valuation.values.into_list();
        Ok(model)
    }

    fn value_elements(&self, terms: &Terms) -> Valuation {
        let mut valuation = Valuation::new(&self.closure);
        valuation.set(Node::TRUE, Value::Bool(true));
        valuation.set(Node::FALSE, Value::Bool(false));
        // Elements are numbered within each kind, and one value serves all kinds.
        let mut counts = FxHashMap::default();
        for root in self.closure.nodes().filter(|&node| self.closure.root(node) == node) {
            let sort = terms.sort(self.closure.term(root));
            if terms.signature.sort(sort).shape == SortShape::Declared {
                let count = counts.entry(terms.signature.kind(sort)).or_insert(0);
                valuation.set(root, Value::Element(*count));
                *count += 1;
            }
        }
        valuation
    }
}

fn no_theory(terms: &Terms, term: TermId) -> String {
    let what = match terms.op(term) {
        Op::Times => return "the lemmas on non-linear products gave neither a refutation nor a model".into(),
        Op::Apply(symbol) if terms.signature.symbol(symbol).role != Role::Declared => {
            format!("the symbol {}", terms.signature.symbol(symbol).short_name())
        }
        _ => format!("the sort {}", terms.signature.sort(terms.sort(term)).short_name()),
    };
    format!("acx has no theory for {what}, and read it as a free one")
}
