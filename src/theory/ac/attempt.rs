//! One completion of a component, under one order.

use super::exploration::Exploration;
use super::justify::Justifier;
use super::members::{Member, MemberId, View};
use super::order::ProductOrder;
use super::quotient::Quotient;
use super::watches::Watches;
use crate::completion::{Budget, GroundCompletion, LONG_DEFINITION, Product, ProductKind, Proofs, sort_bag};
use crate::deadline::GaveUp;
use crate::proof::{Log, Premise};
use crate::term::TermId;
use crate::theory::Context;

/// The work of taking in one member, beyond its factors.
const MEMBER_COST: usize = 30;
/// The most work on orienting, for each new member and factor, where a theory decides the operator anyway. Rules
/// that collapse one another can take cubic time.
const SHORT_CUT_COST: u64 = 64;
/// The weight of the long members that are normalized at once because the closure observes them.
const MOST_EAGER_WEIGHT: u64 = 200_000;

/// What an attempt does once its equations are oriented.
#[derive(Clone, Debug)]
pub enum Method {
    Complete,
    /// Completes only the equations that are true here or past its end.
    Relevant(Vec<bool>),
    /// Lists `breadth` products for each member, and goes on to the quotient.
    Explore {
        exploration: Option<Box<Exploration>>,
        breadth: usize,
    },
    /// Good for no further member or equation.
    Quotient {
        quotient: Box<Quotient>,
        breadth: usize,
    },
}

/// How much the rest of the solver would learn if a member met another, from most to least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Interest {
    Disequality,
    Observed,
    None,
}

fn interest(context: &Context, member: &Member) -> Interest {
    match context.closure.is_observed(member.node) {
        true if context.closure.has_disequality(member.node) => Interest::Disequality,
        true => Interest::Observed,
        false => Interest::None,
    }
}

#[derive(Clone, Copy, Debug)]
struct Mark {
    equations_read: usize,
    equations_used: usize,
    deduced: u64,
}

#[derive(Clone, Debug)]
pub struct Attempt {
    kind: ProductKind,
    order: ProductOrder,
    pub method: Method,
    pub completion: GroundCompletion,
    pub watches: Watches,
    /// The generator of the factor at each place, and the term of each generator.
    generators: Vec<Option<u32>>,
    terms: Vec<TermId>,
    equations_read: usize,
    /// No rule rests on an equation past these.
    pub equations_used: usize,
    meetings_reported: usize,
    /// The meetings that were reported at the base level.
    reported_for_good: usize,
    marks: Vec<Mark>,
    proofs: Proofs<Premise>,
    /// The log's epoch, in which `proofs` holds.
    epoch: u64,
    /// The work on critical pairs so far.
    pub deduced: u64,
    /// The limit that it ran into.
    pub failure: Option<GaveUp>,
}

impl Attempt {
    pub fn new(kind: ProductKind, order: ProductOrder, method: Method) -> Self {
        Self {
            kind,
            order,
            method,
            completion: GroundCompletion::new(kind, []),
            watches: Watches::default(),
            generators: vec![],
            terms: vec![],
            equations_read: 0,
            equations_used: 0,
            meetings_reported: 0,
            reported_for_good: 0,
            marks: vec![],
            proofs: Proofs::default(),
            epoch: 0,
            deduced: 0,
            failure: None,
        }
    }

    pub fn explorer(kind: ProductKind, breadth: usize) -> Self {
        Self::new(kind, ProductOrder::FIRST, Method::Explore { exploration: None, breadth })
    }

    /// Begins an exploration again if its end is outdated, and a broader one if its quotient has failed.
    pub fn renew_exploration(&mut self, view: View) {
        let (has_failed, is_behind) = (self.failure.is_some(), self.is_behind(view));
        let breadth = match self.method {
            Method::Quotient { breadth, .. } if has_failed => breadth.saturating_mul(4),
            Method::Quotient { breadth, .. } if is_behind => breadth,
            Method::Explore { breadth, .. } if has_failed && is_behind => breadth,
            _ => return,
        };
        *self = Self { deduced: self.deduced, ..Self::explorer(self.kind, breadth) };
    }

    pub fn is_restricted(&self) -> bool {
        !self.relevant().is_empty()
    }

    fn relevant(&self) -> &[bool] {
        if let Method::Relevant(relevant) = &self.method { relevant } else { &[] }
    }

    /// Whether it has found, and reported, every merge that it ever will.
    pub fn is_finished(&self, view: View) -> bool {
        self.is_convergent(view) && !self.watches.has_suspended()
    }

    /// The same, but for the merges of suspended members.
    pub fn is_convergent(&self, view: View) -> bool {
        self.failure.is_none()
            && (self.watches.count(), self.equations_read) == (view.members.len(), view.equations.len())
            && self.meetings_reported == self.watches.meetings.len()
            && self.completion.is_convergent()
    }

    /// Makes what it takes in next undoable.
    pub fn mark(&mut self) {
        self.completion.mark();
        self.watches.mark();
        let Self { equations_read, equations_used, deduced, .. } = *self;
        self.marks.push(Mark { equations_read, equations_used, deduced });
    }

    pub fn forget_marks(&mut self) {
        self.completion.forget_marks();
        self.watches.forget_marks();
        self.marks.clear();
    }

    /// Follows a backtrack, and tells whether it could undo all that rested on what is gone.
    pub fn retreat(&mut self, view: View) -> bool {
        let equations = view.equations.len();
        while self.watches.count() > view.members.len()
            || self.equations_used.max(self.relevant().len()) > equations
            || self.marks.last().is_some_and(|mark| mark.equations_read >= equations)
        {
            let Some(mark) = self.marks.pop().filter(|_| self.failure.is_none()) else { return false };
            Mark {
                equations_read: self.equations_read,
                equations_used: self.equations_used,
                deduced: self.deduced,
            } = mark;
            self.completion.undo();
            self.watches.undo();
            self.proofs.forget_undone(&self.completion);
            self.generators.truncate(self.watches.count());
            self.terms.truncate(self.completion.weights().len());
        }
        self.equations_read = self.equations_read.min(equations);
        self.reported_for_good = self.reported_for_good.min(self.watches.meetings.len());
        self.meetings_reported = self.reported_for_good;
        true
    }

    /// Whether there is a member or an equation that would change it.
    pub fn is_behind(&mut self, view: View) -> bool {
        self.watches.count() < view.members.len() || self.news(view) > 0
    }

    /// How many of the unread equations say something that it does not know.
    pub fn news(&mut self, view: View) -> usize {
        view.equations[self.equations_read..].iter().filter(|&&sides| !self.knows(view, sides)).count()
    }

    fn knows(&mut self, view: View, sides: [MemberId; 2]) -> bool {
        let [left, right] = sides.map(|side| view.place(side));
        left.max(right) < self.watches.count() && self.watches.leader(left) == self.watches.leader(right)
    }

    /// Takes in what is new and orients it. Then it deduces for as long as `budget` lasts.
    pub fn advance(&mut self, context: &Context, view: View, budget: &mut Budget) -> Result<(), GaveUp> {
        let known_members = self.watches.count();
        self.read_members(context, view, budget)?;
        let mut size = view.members.len() - known_members;
        for tag in self.equations_read..view.equations.len() {
            let sides = view.equations[tag];
            if self.relevant().get(tag) != Some(&false) && !self.knows(view, sides) {
                let (left, right) = (self.product(view, sides[0])?, self.product(view, sides[1])?);
                size += left.len() + right.len();
                self.completion.add_equation(left, right, tag as u32);
                self.equations_used = tag + 1;
            }
        }
        self.equations_read = view.equations.len();
        if context.terms.is_decided_operator(view.symbol()) {
            self.completion.orient_until(budget.spent() + SHORT_CUT_COST * size as u64, budget, None)?;
        } else {
            self.completion.orient_all(budget, None)?;
        }
        let before = budget.spent();
        self.deduce(context, budget)?;
        self.deduced += budget.spent() - before;
        let proved = self.watches.meetings.len();
        let result = self.watches.update(&mut self.completion, budget).and_then(|()| {
            let before = budget.spent();
            self.watches.resume(&mut self.completion, |place| interest(context, view.at(place)), budget)?;
            self.deduced += budget.spent() - before;
            Ok(())
        });
        if matches!(self.method, Method::Quotient { .. }) && self.watches.meetings.len() > proved {
            self.watches.meetings.truncate(proved);
            return result.and(Err(GaveUp::Incomplete("the quotient merges two members".into())));
        }
        result
    }

    fn deduce(&mut self, context: &Context, budget: &mut Budget) -> Result<(), GaveUp> {
        let Self { completion, watches, kind, .. } = self;
        match &mut self.method {
            Method::Complete | Method::Relevant(_) => completion.converge(budget).map(drop),
            Method::Quotient { quotient, .. } => quotient.converge(completion, context.deadline, budget),
            Method::Explore { exploration: earlier, breadth } => {
                let mut exploration = match earlier.take() {
                    Some(exploration) if exploration.is_current(completion, watches) => exploration,
                    _ => {
                        completion.reduce(budget)?;
                        watches.update(completion, budget)?;
                        Box::new(Exploration::new(*kind, completion, watches, *breadth))
                    }
                };
                exploration.explore(watches, budget)?;
                if !exploration.has_ended() {
                    *earlier = Some(exploration);
                } else {
                    let quotient = Box::new(Quotient::new(*kind, &exploration, completion));
                    self.method = Method::Quotient { quotient, breadth: *breadth };
                }
                Ok(())
            }
        }
    }

    fn read_members(&mut self, context: &Context, view: View, budget: &mut Budget) -> Result<(), GaveUp> {
        let members = &view.members[self.watches.count()..];
        if members.is_empty() {
            return Ok(());
        }
        let mut factors: Vec<_> =
            members.iter().copied().filter(|&member| view.member(member).factors.is_none()).collect();
        self.order.sort(view, &mut factors);
        self.generators.resize(view.members.len(), None);
        let old_weight =
            |member| self.generators[view.place(member)].map(|old| self.completion.weights()[old as usize]);
        let equations = &view.equations[self.equations_read..];
        let weights = self.order.weights((view, context.closure, self.kind), &factors, equations, old_weight);
        self.completion.add_generators(weights);
        self.terms.reserve(factors.len());
        self.watches.reserve(members.len());
        for factor in factors {
            self.generators[view.place(factor)] = Some(self.terms.len() as u32);
            self.terms.push(view.member(factor).term);
        }
        let mut eager_weight = 0;
        for &member in members {
            let product = self.product(view, member)?;
            budget.spend(MEMBER_COST + product.len())?;
            // Each member of a long chain of definitions has a long normal form, and few of them matter.
            let weights = product.iter().map(|&(generator, _)| self.completion.weights()[generator as usize]);
            let weight = weights.max().filter(|&weight| {
                weight > 2 * LONG_DEFINITION && matches!(self.method, Method::Complete | Method::Relevant(_))
            });
            let is_suspended = weight.is_some_and(|weight| match interest(context, view.member(member)) {
                Interest::Disequality => false,
                Interest::Observed => {
                    eager_weight += u64::from(weight);
                    eager_weight > MOST_EAGER_WEIGHT
                }
                Interest::None => true,
            });
            self.watches.add(product, is_suspended);
        }
        Ok(())
    }

    fn product(&self, view: View, member: MemberId) -> Result<Product, GaveUp> {
        let alone = [(member, 1)];
        let factors = view.member(member).factors.as_deref().unwrap_or(&alone);
        let mut product = Product::with_capacity(factors.len());
        product.extend(
            factors.iter().filter_map(|&(factor, count)| Some((self.generators[view.place(factor)]?, count))),
        );
        if self.kind != ProductKind::Words {
            sort_bag(&mut product)?;
        }
        Ok(product)
    }

    /// Queues a merge for each new meeting of two classes, up to the first that is a conflict.
    /// Returns how many.
    pub fn report(&mut self, context: &mut Context, view: View) -> u64 {
        if std::mem::replace(&mut self.epoch, context.log.epoch()) != self.epoch {
            self.proofs = Proofs::default();
        }
        let mut merges = 0;
        while let Some(meeting) = self.watches.meetings.get(self.meetings_reported) {
            self.meetings_reported += 1;
            let members = meeting.places.map(|place| view.at(place));
            let [left, right] = members.map(|member| member.node);
            if context.closure.root(left) == context.closure.root(right) {
                continue;
            }
            let Context { terms, closure, log, .. } = context;
            let input = &|log: &mut Log, tag: u32| {
                let [left, right] = view.equations[tag as usize].map(|side| view.member(side));
                closure.equality(log, left.node, right.node).unwrap_or_else(|| log.identity(left.term))
            };
            let mut justifier =
                Justifier { terms, log, symbol: view.symbol(), generators: &self.terms, input };
            let path = self.watches.path(meeting);
            let why =
                justifier.join(&self.completion, &mut self.proofs, members.map(|member| member.term), path);
            context.closure.merge(left, right, why);
            merges += 1;
            if context.closure.are_apart(left, right) {
                break;
            }
        }
        if context.closure.level() == 0 {
            self.reported_for_good = self.meetings_reported;
        }
        merges
    }
}
