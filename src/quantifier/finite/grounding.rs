//! Replaces quantifiers by their instances, in the way in which the checker will evaluate them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::definitions;
use super::subterms::subterms;
use crate::deadline::Deadline;
use crate::model::{Definitions, Finite};
use crate::stack::deep;
use crate::term::{LawTable, Op, Role, SortId, SortShape, TermId, Terms};
use crate::theory::combination::Workspace;

/// Nested quantifiers can have more instances than their binders tell.
const MOST_INSTANCES: u64 = 2 * super::LARGEST_GROUNDING;

/// Formulas that have no quantifier but laws, once some sorts are finite.
pub struct GroundProblem {
    formulas: Vec<TermId>,
    laws: LawTable,
    definitions: Definitions,
    /// The declared kinds that must be finite.
    kinds: Vec<SortId>,
    /// An application of each symbol whose results are of such a kind, and each such witness.
    pub tables: Vec<TermId>,
    binders: Vec<Binder>,
}

/// A quantifier or a table.
struct Binder {
    /// The places in `kinds` of its variables or arguments.
    places: Vec<usize>,
    /// For how many instances it counts when those have one element each.
    weight: u64,
}

enum Obstacle {
    /// A variable of this sort matters, and there is no list of its values.
    Infinite(SortId),
    /// Or the time is up.
    TooLarge,
}

impl GroundProblem {
    /// Leaves all sorts infinite, and keeps all guards, if it can. Otherwise only quantifiers over infinite sorts count as definitions,
    /// so that the other symbols get tables.
    pub fn new(workspace: &mut Workspace, formulas: &[TermId]) -> Option<Self> {
        let terms = &mut *workspace.terms;
        let (laws, inner) = (LawTable::recognise(terms, formulas), inner_kinds(terms));
        let may_be_finite = |terms: &Terms, sort| {
            terms.signature.sort(sort).shape == SortShape::Declared
                && !inner.contains(&terms.signature.kind(sort))
        };
        for has_finite_sorts in [false, true] {
            let is_wanted = |terms: &Terms, sort| {
                sort != SortId::BOOL && !(has_finite_sorts && may_be_finite(terms, sort))
            };
            let mut definitions = definitions::choose(terms, &laws, formulas, has_finite_sorts, is_wanted)?;
            let formulas = formulas.iter().map(|&it| definitions.unfold(terms, it)).collect::<Option<_>>()?;
            let (kinds, tables, binders) = Default::default();
            let mut problem = Self { formulas, laws: laws.clone(), definitions, kinds, tables, binders };
            loop {
                let finite = problem.finite(terms, &vec![1; problem.kinds.len()]);
                match problem.expand(terms, &finite, workspace.deadline) {
                    Ok(ground) => return Some(problem.with_tables(terms, &finite, &ground)),
                    Err(Obstacle::Infinite(_)) if !has_finite_sorts => break,
                    Err(Obstacle::Infinite(sort)) if may_be_finite(terms, sort) => {
                        problem.kinds.push(terms.signature.kind(sort))
                    }
                    Err(_) => return None,
                }
            }
        }
        None
    }

    fn with_tables(mut self, terms: &mut Terms, finite: &Finite, ground: &[TermId]) -> Self {
        let place =
            |terms: &Terms, sort| self.kinds.iter().position(|&kind| kind == terms.signature.kind(sort));
        for term in subterms(terms, &self.formulas) {
            if matches!(terms.op(term), Op::Forall(_)) {
                let (variables, weight) =
                    (terms.variables(term).to_vec(), Finite::instance_weight(terms, term));
                let places = variables.iter().filter_map(|&sort| place(terms, sort)).collect();
                let sizes =
                    variables.iter().filter_map(|&sort| Some(finite.values(terms, sort)?.len() as u64));
                self.binders.push(Binder { places, weight: sizes.fold(weight, u64::saturating_mul) });
            } else if terms.has_quantifier(term) {
                self.binders.push(Binder { places: vec![], weight: 1 });
            }
        }
        let mut heads = FxHashSet::default();
        for term in subterms(terms, ground).into_iter().filter(|&term| terms.free_variables(term) == 0) {
            let domain = match terms.op(term) {
                op @ Op::Apply(symbol)
                    if terms.signature.symbol(symbol).role == Role::Declared && heads.insert(op) =>
                {
                    &terms.signature.symbol(symbol).typings[0].domain[..]
                }
                Op::Witness(_) if !finite.is_element(term) => &[],
                _ => continue,
            };
            if let Some(range) = place(terms, terms.sort(term)) {
                self.tables.push(term);
                let places = domain.iter().filter_map(|&sort| place(terms, sort)).chain([range]).collect();
                self.binders.push(Binder { places, weight: 1 });
            }
        }
        self
    }

    pub fn finite_kinds(&self) -> usize {
        self.kinds.len()
    }

    pub fn table_count(&self) -> usize {
        self.binders.iter().filter(|binder| binder.places.len() > 1).count() / 2
    }

    pub fn instance_count(&self, sizes: &[u32]) -> u64 {
        let count = |binder: &Binder| {
            binder.places.iter().fold(binder.weight, |count, &it| count.saturating_mul(sizes[it].into()))
        };
        self.binders.iter().map(count).fold(0, u64::saturating_add)
    }

    pub fn finite(&self, terms: &mut Terms, sizes: &[u32]) -> Finite {
        Finite::new(terms, self.kinds.iter().copied().zip(sizes.iter().copied()), self.definitions.clone())
    }

    pub fn ground(&self, terms: &mut Terms, finite: &Finite, deadline: &Deadline) -> Option<Vec<TermId>> {
        self.expand(terms, finite, deadline).ok()
    }

    fn expand(
        &self,
        terms: &mut Terms,
        finite: &Finite,
        deadline: &Deadline,
    ) -> Result<Vec<TermId>, Obstacle> {
        let mut grounding = Grounding {
            terms,
            laws: &self.laws,
            finite,
            deadline,
            known: FxHashMap::default(),
            instances: 0,
        };
        self.formulas.iter().map(|&formula| grounding.ground(formula, Place::Asserted(true))).collect()
    }
}

/// The kinds that datatypes, arrays and the like are made of. Their theories take these to be infinite.
fn inner_kinds(terms: &Terms) -> FxHashSet<SortId> {
    let (signature, mut inner) = (&terms.signature, vec![]);
    for sort in (0..signature.sort_count()).map(SortId::at) {
        let constructors = signature.datatype(sort).into_iter().flat_map(|datatype| &datatype.constructors);
        inner.extend(constructors.flat_map(|it| &signature.symbol(it.symbol).typings[0].domain));
        if signature.sort(sort).shape != SortShape::Declared {
            inner.extend(&signature.sort(sort).arguments);
        }
    }
    inner.into_iter().map(|&sort| signature.kind(sort)).collect()
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    /// Outside all instances, where the assertions can only gain from the formula having this value.
    Asserted(bool),
    Other,
}

struct Grounding<'a> {
    terms: &'a mut Terms,
    laws: &'a LawTable,
    finite: &'a Finite,
    deadline: &'a Deadline,
    known: FxHashMap<(TermId, Place), TermId>,
    instances: u64,
}

impl Grounding<'_> {
    fn ground(&mut self, term: TermId, place: Place) -> Result<TermId, Obstacle> {
        let op = self.terms.op(term);
        let is_connective =
            place == Place::Other && matches!(op, Op::Not | Op::And | Op::Or | Op::Iff | Op::Ite);
        if !is_connective && !self.terms.has_quantifier(term) {
            return Ok(self.simplify(term));
        } else if let Some(&known) = self.known.get(&(term, place)) {
            return Ok(known);
        }
        let inner = match (op, place) {
            (Op::Not, Place::Asserted(value)) => Place::Asserted(!value),
            (Op::And | Op::Or, _) => place,
            _ => Place::Other,
        };
        let ground = deep(|| match op {
            Op::Forall(_) => self.quantifier(term, place),
            _ => {
                let arguments = self.terms.arguments(term).to_vec().into_iter();
                let arguments =
                    arguments.map(|argument| self.ground(argument, inner)).collect::<Result<Vec<_>, _>>()?;
                let rebuilt = self.terms.rebuild(term, &arguments);
                Ok(self.simplify(rebuilt))
            }
        })?;
        Ok(*self.known.entry((term, place)).or_insert(ground))
    }

    /// Decides what the checker decides without the values of all arguments.
    fn simplify(&self, term: TermId) -> TermId {
        match (self.terms.op(term), self.terms.arguments(term)) {
            (Op::Equal | Op::Iff, [left, right]) if left == right => TermId::TRUE,
            (Op::Not, [TermId::TRUE]) => TermId::FALSE,
            (Op::Not, [TermId::FALSE]) => TermId::TRUE,
            (Op::Or, parts) if parts.contains(&TermId::TRUE) => TermId::TRUE,
            (Op::And, parts) if parts.contains(&TermId::FALSE) => TermId::FALSE,
            (Op::And, parts) if parts.iter().all(|&part| part == TermId::TRUE) => TermId::TRUE,
            (Op::Ite, &[TermId::TRUE, chosen, _] | &[TermId::FALSE, _, chosen]) => chosen,
            (Op::Ite, &[_, then, otherwise]) if then == otherwise => then,
            _ => term,
        }
    }

    fn instance(&mut self, quantifier: TermId, row: &[TermId], place: Place) -> Result<TermId, Obstacle> {
        self.deadline.check().map_err(|_| Obstacle::TooLarge)?;
        let instance = self.terms.instantiate(quantifier, row);
        self.ground(instance, place)
    }

    fn quantifier(&mut self, quantifier: TermId, place: Place) -> Result<TermId, Obstacle> {
        let witnesses = self.terms.witnesses(quantifier);
        if place == Place::Asserted(false) {
            return self.instance(quantifier, &witnesses, place);
        }
        let weight = Finite::instance_weight(self.terms, quantifier);
        let rows = self
            .finite
            .rows(self.terms, quantifier, (MOST_INSTANCES - self.instances) / weight)
            .ok_or(Obstacle::TooLarge)?;
        self.instances += weight * rows.len() as u64;
        let unlisted: Vec<TermId> =
            witnesses.into_iter().filter(|witness| rows[0].contains(witness)).collect();
        if unlisted.len() == rows[0].len()
            && self.laws.covers(self.terms, quantifier)
            && place != Place::Other
        {
            return Ok(quantifier);
        }
        let instances = rows.iter().map(|row| self.instance(quantifier, row, Place::Other));
        let instances = instances.collect::<Result<Vec<_>, _>>()?;
        let occurring = if unlisted.is_empty() { vec![] } else { subterms(self.terms, &instances) };
        // A number that matters is the end, whatever other sorts are made finite.
        let obstacles = unlisted.iter().filter(|witness| occurring.binary_search(witness).is_ok());
        let sorts = obstacles.map(|&witness| self.terms.sort(witness));
        if let Some(sort) =
            sorts.min_by_key(|&sort| self.terms.signature.sort(sort).shape == SortShape::Declared)
        {
            return Err(Obstacle::Infinite(sort));
        }
        let all = self.terms.make(Op::And, SortId::BOOL, &instances);
        Ok(self.simplify(all))
    }
}
