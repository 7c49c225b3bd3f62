//! The members of an associative symbol, and what completion sees of one component of them.

use crate::closure::Node;
use crate::id::id;
use crate::term::{SymbolId, TermId};

id!(MemberId);
id!(ComponentId);

#[derive(Clone, Debug)]
pub struct Member {
    pub symbol: SymbolId,
    pub term: TermId,
    /// Known once the member has been put into its class.
    pub node: Node,
    /// `None` for a factor. The unit has an empty list.
    pub factors: Option<Box<[(MemberId, u64)]>>,
    pub component: ComponentId,
    /// Where the component lists this member.
    pub place: u32,
}

impl Member {
    pub fn is_unit(&self) -> bool {
        self.factors.as_ref().is_some_and(|factors| factors.is_empty())
    }
}

/// What is left to do in a component.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// It has members or equations that nobody has looked at.
    Stale,
    /// Only critical pairs could give another merge.
    Open,
    Settled,
}

/// What completion reads of a component.
#[derive(Clone, Copy)]
pub struct View<'a> {
    pub all: &'a [Member],
    pub members: &'a [MemberId],
    pub equations: &'a [[MemberId; 2]],
}

impl<'a> View<'a> {
    pub fn member(&self, member: MemberId) -> &'a Member {
        &self.all[member.index()]
    }

    pub fn place(&self, member: MemberId) -> usize {
        self.member(member).place as usize
    }

    pub fn at(&self, place: usize) -> &'a Member {
        self.member(self.members[place])
    }

    pub fn symbol(&self) -> SymbolId {
        self.at(0).symbol
    }
}
