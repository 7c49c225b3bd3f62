//! The connected components of the members, which follow the closure's levels.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::members::{ComponentId, Member, MemberId, Status, View};
use super::portfolio::Portfolio;
use crate::closure::{Closure, Node};
use crate::term::{SymbolId, TermId};

/// The lists only grow, except on a backtrack. A component that another has absorbed lies dormant.
#[derive(Debug)]
pub struct Component {
    pub members: Vec<MemberId>,
    pub equations: Vec<[MemberId; 2]>,
    pub status: Status,
    pub portfolio: Portfolio,
    is_on_agenda: bool,
}

#[derive(Clone, Copy, Debug)]
enum Undo {
    Component,
    Member,
    Representative(Node),
    Equation(ComponentId),
    Union { absorbed: ComponentId, into: ComponentId },
    Status(ComponentId, Status),
}

/// A product that was added above the base level.
#[derive(Clone, Debug)]
struct LateProduct {
    symbol: SymbolId,
    term: TermId,
    factors: Box<[(TermId, u64)]>,
    unit: Option<TermId>,
}

/// How far each list had got at a decision.
#[derive(Clone, Copy, Debug)]
struct Level {
    trail: usize,
    members_read: usize,
    merges_read: usize,
    late_entered: usize,
}

/// At most one member for each symbol.
type Members = SmallVec<[MemberId; 2]>;

#[derive(Debug, Default)]
pub struct Components {
    members: Vec<Member>,
    components: Vec<Component>,
    of_terms: FxHashMap<TermId, Members>,
    /// For each root of the closure, the members that speak for its class.
    representatives: Vec<Members>,
    members_read: usize,
    merges_read: usize,
    /// These two may also list components that have since moved on, been absorbed or been removed.
    stale: Vec<ComponentId>,
    agenda: VecDeque<ComponentId>,
    trail: Vec<Undo>,
    levels: Vec<Level>,
    /// A backtrack removes the members of those past `late_entered`, and they are entered again.
    late: Vec<LateProduct>,
    late_entered: usize,
}

impl Components {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.members.is_empty() && self.late.is_empty()
    }

    pub fn add_product(
        &mut self,
        symbol: SymbolId,
        term: TermId,
        factors: &[(TermId, u64)],
        unit: Option<TermId>,
    ) {
        if self.levels.is_empty() {
            self.enter_product(symbol, term, factors, unit);
        } else {
            self.late.push(LateProduct { symbol, term, factors: factors.into(), unit });
        }
    }

    fn enter_late_products(&mut self) {
        let late = std::mem::take(&mut self.late);
        for product in &late[self.late_entered..] {
            self.enter_product(product.symbol, product.term, &product.factors, product.unit);
        }
        if !self.levels.is_empty() {
            self.late = late;
        }
        self.late_entered = self.late.len();
    }

    fn enter_product(
        &mut self,
        symbol: SymbolId,
        term: TermId,
        factors: &[(TermId, u64)],
        unit: Option<TermId>,
    ) {
        let unit = unit.map(|unit| self.member(symbol, unit, Some([].into()), None));
        let mut home = unit.filter(|_| factors.is_empty()).map(|unit| self.members[unit.index()].component);
        let mut listed = Vec::with_capacity(factors.len());
        for &(factor, count) in factors {
            let member =
                self.known(symbol, factor).unwrap_or_else(|| self.member(symbol, factor, None, home));
            let component = self.members[member.index()].component;
            home = Some(home.map_or(component, |home| self.unite(home, component)));
            listed.push((member, count));
        }
        self.member(symbol, term, Some(listed.into()), home);
    }

    #[inline]
    fn known(&self, symbol: SymbolId, term: TermId) -> Option<MemberId> {
        self.among(self.of_terms.get(&term)?, symbol)
    }

    /// Finds a member, or else adds it to the component `home` or to a new one.
    fn member(
        &mut self,
        symbol: SymbolId,
        term: TermId,
        factors: Option<Box<[(MemberId, u64)]>>,
        home: Option<ComponentId>,
    ) -> MemberId {
        if let Some(known) = self.known(symbol, term) {
            return known;
        }
        let component = home.unwrap_or_else(|| {
            let (status, portfolio) = (Status::Settled, Portfolio::default());
            self.components.push(Component {
                members: vec![],
                equations: vec![],
                status,
                portfolio,
                is_on_agenda: false,
            });
            self.remember(Undo::Component);
            ComponentId::at(self.components.len() - 1)
        });
        let (member, members) =
            (MemberId::at(self.members.len()), &mut self.components[component.index()].members);
        self.members.push(Member {
            symbol,
            term,
            node: Node::TRUE,
            factors,
            component,
            place: members.len() as u32,
        });
        members.push(member);
        self.of_terms.entry(term).or_default().push(member);
        self.remember(Undo::Member);
        self.set_status(component, Status::Stale);
        member
    }

    #[inline]
    fn among(&self, members: &[MemberId], symbol: SymbolId) -> Option<MemberId> {
        members.iter().copied().find(|member| self.members[member.index()].symbol == symbol)
    }

    /// Catches up with the closure's merges, and with the members that were added.
    pub fn read_classes(&mut self, closure: &Closure) {
        if self.late_entered < self.late.len() {
            self.enter_late_products();
        }
        self.representatives.resize(closure.node_count(), Members::new());
        for merge in &closure.merges()[self.merges_read..] {
            for place in 0..self.representatives[merge.absorbed.index()].len() {
                self.enter_class(self.representatives[merge.absorbed.index()][place], merge.root);
            }
        }
        self.merges_read = closure.merges().len();
        for member in (self.members_read..self.members.len()).map(MemberId::at) {
            let Some(node) = closure.node(self.members[member.index()].term) else { continue };
            self.members[member.index()].node = node;
            self.enter_class(member, closure.root(node));
        }
        self.members_read = self.members.len();
    }

    /// Whether a class has members of several symbols.
    pub fn is_shared(&self, root: Node) -> bool {
        self.representatives[root.index()].len() > 1
    }

    fn enter_class(&mut self, member: MemberId, root: Node) {
        let Member { symbol, component, .. } = self.members[member.index()];
        let Some(representative) = self.among(&self.representatives[root.index()], symbol) else {
            self.representatives[root.index()].push(member);
            return self.remember(Undo::Representative(root));
        };
        let component = self.unite(component, self.members[representative.index()].component);
        self.components[component.index()].equations.push([member, representative]);
        self.remember(Undo::Equation(component));
        self.set_status(component, Status::Stale);
    }

    #[inline]
    fn unite(&mut self, first: ComponentId, second: ComponentId) -> ComponentId {
        let Ok([one, other]) = self.components.get_disjoint_mut([first.index(), second.index()]) else {
            return first;
        };
        let ((absorbed, small), (into, large)) = if one.members.len() < other.members.len() {
            ((first, one), (second, other))
        } else {
            ((second, other), (first, one))
        };
        relabel(&mut self.members, &small.members, into, large.members.len());
        large.members.extend(&small.members);
        large.equations.extend(&small.equations);
        if self.levels.is_empty() {
            (small.members, small.equations, small.portfolio) = Default::default();
        }
        self.remember(Undo::Union { absorbed, into });
        self.set_status(into, Status::Stale);
        into
    }

    /// Also records that the component's merges were queued at this level.
    pub fn set_status(&mut self, component: ComponentId, status: Status) {
        let before = std::mem::replace(&mut self.components[component.index()].status, status);
        self.remember(Undo::Status(component, before));
        if status != Status::Stale || before != Status::Stale {
            self.schedule(component);
        }
    }

    /// A component that has just changed goes first, and one that has just had its turn last.
    fn schedule(&mut self, id: ComponentId) {
        let component = &mut self.components[id.index()];
        match component.status {
            Status::Stale => self.stale.push(id),
            Status::Open if !std::mem::replace(&mut component.is_on_agenda, true) => {
                self.agenda.push_front(id)
            }
            _ => {}
        }
    }

    pub fn next_stale(&mut self) -> Option<ComponentId> {
        while let Some(component) = self.stale.pop() {
            if self.has_status(component, Status::Stale) {
                return Some(component);
            }
        }
        None
    }

    /// The open components, in turn.
    pub fn next_open(&mut self) -> Option<ComponentId> {
        while let Some(component) = self.agenda.pop_front() {
            if self.has_status(component, Status::Open) {
                self.agenda.push_back(component);
                return Some(component);
            }
            self.components[component.index()].is_on_agenda = false;
        }
        None
    }

    /// At least the number of open components.
    pub fn agenda_length(&self) -> usize {
        self.agenda.len()
    }

    fn has_status(&self, component: ComponentId, status: Status) -> bool {
        self.components.get(component.index()).is_some_and(|it| it.status == status)
            && self.is_awake(component)
    }

    fn is_awake(&self, component: ComponentId) -> bool {
        let first = self.components[component.index()].members.first();
        first.is_some_and(|first| self.members[first.index()].component == component)
    }

    pub fn awake(&self) -> Vec<ComponentId> {
        (0..self.components.len())
            .map(ComponentId::at)
            .filter(|&component| self.is_awake(component))
            .collect()
    }

    pub fn open(&mut self, component: ComponentId) -> (View<'_>, &mut Portfolio) {
        let Component { members, equations, portfolio, .. } = &mut self.components[component.index()];
        (View { all: &self.members, members, equations }, portfolio)
    }

    #[inline]
    fn remember(&mut self, undo: Undo) {
        if !self.levels.is_empty() {
            self.trail.push(undo);
        }
    }

    pub fn push_level(&mut self) {
        let Self { members_read, merges_read, late_entered, .. } = *self;
        self.levels.push(Level { trail: self.trail.len(), members_read, merges_read, late_entered });
    }

    /// Returns the work on critical pairs that is lost.
    pub fn backtrack(&mut self, level: usize) -> u64 {
        let height;
        Level {
            trail: height,
            members_read: self.members_read,
            merges_read: self.merges_read,
            late_entered: self.late_entered,
        } = self.levels[level];
        let mut lost_work = 0;
        self.levels.truncate(level);
        while self.trail.len() > height
            && let Some(undo) = self.trail.pop()
        {
            let changed = match undo {
                Undo::Component => {
                    if self.components.pop().is_some_and(|component| component.is_on_agenda) {
                        self.agenda.retain(|component| component.index() < self.components.len());
                    }
                    continue;
                }
                Undo::Member => {
                    let Some(Member { term, component, .. }) = self.members.pop() else { continue };
                    self.of_terms.get_mut(&term).and_then(Members::pop);
                    self.components[component.index()].members.pop();
                    component
                }
                Undo::Representative(root) => {
                    self.representatives[root.index()].pop();
                    continue;
                }
                Undo::Equation(component) => {
                    self.components[component.index()].equations.pop();
                    component
                }
                Undo::Union { absorbed, into } => {
                    let Component { members, equations, .. } = &self.components[absorbed.index()];
                    relabel(&mut self.members, members, absorbed, 0);
                    let (members, equations) = (members.len(), equations.len());
                    let large = &mut self.components[into.index()];
                    large.members.truncate(large.members.len() - members);
                    large.equations.truncate(large.equations.len() - equations);
                    self.schedule(absorbed);
                    into
                }
                Undo::Status(component, status) => {
                    self.components[component.index()].status = status;
                    self.schedule(component);
                    component
                }
            };
            let (view, portfolio) = self.open(changed);
            lost_work += portfolio.retreat(view);
        }
        lost_work
    }
}

fn relabel(all: &mut [Member], members: &[MemberId], component: ComponentId, first_place: usize) {
    for (place, member) in (first_place as u32..).zip(members) {
        (all[member.index()].component, all[member.index()].place) = (component, place);
    }
}
