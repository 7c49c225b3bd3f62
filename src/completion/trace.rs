//! The inferences of a run, for whoever wants to watch.

use super::{Product, RuleId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Inference<'a> {
    /// This equation is now in hand.
    Take,
    /// The equation in hand became this rule.
    Orient(RuleId),
    /// The equation in hand was rewritten by these rules, in turn.
    Simplify { by: &'a [RuleId] },
    /// The right side of `rule` was rewritten.
    Compose { rule: RuleId, by: &'a [RuleId] },
    /// The left side of `rule` became reducible, so it is an equation again. Simplify rewrites it.
    Collapse { rule: RuleId, by: RuleId },
    /// Two rules gave a critical pair, which is now the equation in hand.
    Deduce(RuleId, RuleId),
    /// The equation in hand was dropped.
    Trivial,
}

/// An inference, with the sides of the rule or equation that it yields.
#[derive(Clone, Copy, Debug)]
pub struct Event<'a> {
    pub inference: Inference<'a>,
    pub left: &'a Product,
    pub right: &'a Product,
}

pub(super) type Observer<'a> = Option<&'a mut dyn FnMut(Event)>;

#[inline]
pub(super) fn show(observer: &mut Observer, inference: Inference, left: &Product, right: &Product) {
    if let Some(observer) = observer {
        observer(Event { inference, left, right });
    }
}
