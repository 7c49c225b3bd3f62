//! Equations, and the steps by which they were found. Only the steps that an answer needs are certified.

use smallvec::SmallVec;

use super::flat::{Flat, FlatHead, Flats, Part, Parts, room_for};
use crate::id::id;
use crate::proof::Formula;
use crate::term::{LawTable, SortId, SymbolId, TermId, Terms};

id!(EquationId);

/// A value for each variable of an equation, by index.
pub type Bindings = SmallVec<[Flat; 8]>;

#[derive(Clone, Debug)]
pub struct Equation {
    pub sides: [Flat; 2],
    /// Each variable, by index.
    pub variables: Bindings,
    /// In the order in which to test them.
    pub conditions: Vec<Condition>,
    pub origin: EquationOrigin,
}

/// That two terms are equal, or that they differ. A predicate is compared with its truth value.
#[derive(Clone, Copy, Debug)]
pub struct Condition {
    pub sides: [Flat; 2],
    pub are_equal: bool,
    pub literal: Formula,
}

#[derive(Clone, Debug)]
pub enum EquationOrigin {
    /// A literal without variables.
    Hypothesis(Formula),
    /// With the conditions, the body of `quantifier` implies `conclusion`, and the condition of each `ite`
    /// in it has the given value.
    Axiom { quantifier: TermId, conclusion: Formula, branches: Vec<(TermId, bool)> },
    /// `step` proves the equation, with `variables` in the place of its own.
    Derived { step: StepId, variables: Bindings },
    /// `step` proves the equation, on the assumption that `call` equals its last variable.
    Unrolled { step: StepId, call: Flat },
}

/// A step, read in one direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StepId(u32);

impl StepId {
    pub fn index(self) -> usize {
        (self.0 >> 1) as usize
    }

    pub fn is_reversed(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn reversed_if(self, condition: bool) -> Self {
        Self(self.0 ^ u32::from(condition))
    }
}

/// Where a term has been rewritten to, and how. There is no step if it has stayed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rewritten {
    pub to: Flat,
    pub step: Option<StepId>,
}

impl From<Flat> for Rewritten {
    fn from(to: Flat) -> Self {
        Self { to, step: None }
    }
}

/// A range of [`Store::arguments`].
#[derive(Clone, Copy, Debug)]
pub struct ArgumentRange(u32, u32);

#[derive(Clone, Copy, Debug)]
pub enum Step {
    /// The arguments are the values of the variables, and then the sides of each condition, normalised.
    Instance {
        equation: EquationId,
        arguments: ArgumentRange,
    },
    /// The head on these parts, each of which is rewritten.
    Congruence {
        head: FlatHead,
        sort: SortId,
        arguments: ArgumentRange,
    },
    Chain(StepId, StepId),
    /// A product loses its units or its repeated factors.
    Laws {
        symbol: SymbolId,
        from: Flat,
        to: Flat,
    },
    /// The condition of an unrolled rule.
    Assumption {
        from: Flat,
        to: Flat,
    },
    /// A symbol of a theory is evaluated.
    Evaluation {
        from: Flat,
        to: Flat,
    },
    /// `from - to` is the difference of the premise's sides, times the number with this name.
    Solve {
        premise: StepId,
        factor: u32,
        from: Flat,
        to: Flat,
    },
}

/// What a step rests on.
#[derive(Clone, Copy, Debug, Default)]
pub struct Dependencies {
    pub has_axiom: bool,
    pub has_hypothesis: bool,
}

impl Dependencies {
    fn with(self, other: Self) -> Self {
        Self {
            has_axiom: self.has_axiom | other.has_axiom,
            has_hypothesis: self.has_hypothesis | other.has_hypothesis,
        }
    }
}

#[derive(Debug)]
pub struct Store {
    pub flats: Flats,
    equations: Vec<Equation>,
    steps: Vec<Step>,
    sources: Vec<Dependencies>,
    arguments: Vec<(Rewritten, u32)>,
}

impl Store {
    pub fn new(terms: &Terms, laws: LawTable) -> Self {
        let flats = Flats::new(terms, laws);
        let (steps, arguments) =
            (Vec::with_capacity(room_for(terms)), Vec::with_capacity(2 * room_for(terms)));
        Self { flats, equations: vec![], steps, sources: vec![], arguments }
    }

    pub fn add_equation(&mut self, equation: Equation) -> EquationId {
        self.equations.push(equation);
        EquationId::at(self.equations.len() - 1)
    }

    pub fn equation(&self, equation: EquationId) -> &Equation {
        &self.equations[equation.index()]
    }

    pub fn step(&self, step: StepId) -> Step {
        self.steps[step.index()]
    }

    pub fn arguments(&self, ArgumentRange(start, end): ArgumentRange) -> &[(Rewritten, u32)] {
        &self.arguments[start as usize..end as usize]
    }

    pub fn sources(&self, step: StepId) -> Dependencies {
        self.sources[step.index()]
    }

    pub fn sources_of(&self, equation: EquationId) -> Dependencies {
        match self.equation(equation).origin {
            EquationOrigin::Hypothesis(_) => Dependencies { has_axiom: false, has_hypothesis: true },
            EquationOrigin::Axiom { .. } => Dependencies { has_axiom: true, has_hypothesis: false },
            EquationOrigin::Derived { step, .. } | EquationOrigin::Unrolled { step, .. } => {
                self.sources(step)
            }
        }
    }

    #[inline]
    pub fn add_step(&mut self, step: Step) -> StepId {
        let below = |span| {
            let steps = self.arguments(span).iter().filter_map(|argument| argument.0.step);
            steps.fold(Dependencies::default(), |sources, step| sources.with(self.sources(step)))
        };
        let sources = match step {
            Step::Instance { equation, arguments } => self.sources_of(equation).with(below(arguments)),
            Step::Congruence { arguments, .. } => below(arguments),
            Step::Chain(first, second) => self.sources(first).with(self.sources(second)),
            Step::Solve { premise, .. } => self.sources(premise),
            Step::Laws { .. } | Step::Assumption { .. } | Step::Evaluation { .. } => Dependencies::default(),
        };
        self.steps.push(step);
        self.sources.push(sources);
        StepId(2 * (self.steps.len() as u32 - 1))
    }

    fn span(&mut self, arguments: impl Iterator<Item = (Rewritten, u32)>) -> ArgumentRange {
        let start = self.arguments.len() as u32;
        self.arguments.extend(arguments);
        ArgumentRange(start, self.arguments.len() as u32)
    }

    /// From the first side to the second. `tested` has the normal forms of the conditions' sides.
    #[inline]
    pub fn instance(&mut self, equation: EquationId, values: &[Flat], tested: &[Rewritten]) -> StepId {
        let arguments = values.iter().map(|&value| value.into()).chain(tested.iter().copied());
        let arguments = self.span(arguments.map(|argument| (argument, 1)));
        self.add_step(Step::Instance { equation, arguments })
    }

    /// The equation as it stands, with its own variables.
    pub fn restate(&mut self, equation: EquationId) -> StepId {
        let variables = self.equation(equation).variables.clone();
        self.instance(equation, &variables, &[])
    }

    /// Rewrites a term with the head of `like` by rewriting its parts, at least one of which has a step.
    #[inline]
    pub fn congruence(&mut self, like: Flat, arguments: &[(Rewritten, u32)]) -> Rewritten {
        let (head, sort) = (self.flats[like].head, self.flats[like].sort);
        let parts: Parts = arguments.iter().map(|&(argument, count)| (argument.to, count)).collect();
        let arguments = self.span(arguments.iter().copied());
        let step = self.add_step(Step::Congruence { head, sort, arguments });
        Rewritten { to: self.flats.make(head, sort, &parts), step: Some(step) }
    }

    /// Rewrites one part of a term with the head of `like`, between two lists of parts that stay.
    pub fn in_context(
        &mut self,
        like: Flat,
        before: &[Part],
        inner: (Rewritten, u32),
        after: &[Part],
    ) -> Rewritten {
        if self.flats[like].head.is_product() && before.is_empty() && after.is_empty() && inner.1 == 1 {
            return inner.0;
        }
        let stays = |&(part, count): &Part| (part.into(), count);
        let all: Vec<_> = before.iter().map(stays).chain([inner]).chain(after.iter().map(stays)).collect();
        self.congruence(like, &all)
    }

    #[inline]
    pub fn chain(&mut self, first: Option<StepId>, second: Option<StepId>) -> Option<StepId> {
        match (first, second) {
            (Some(first), Some(second)) => Some(self.add_step(Step::Chain(first, second))),
            _ => first.or(second),
        }
    }

    /// From where `left` ends to where `right` ends, given a step between their beginnings.
    pub fn across(&mut self, left: Rewritten, step: Option<StepId>, right: Rewritten) -> Option<StepId> {
        let to_right = self.chain(step, right.step);
        self.chain(left.step.map(|step| step.reversed_if(true)), to_right)
    }
}
