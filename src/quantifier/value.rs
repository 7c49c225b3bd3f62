//! What a term stands for in one round of instantiation.

use smallvec::SmallVec;

use crate::closure::Node;
use crate::id::id;

id!(
    /// The root of a class, or from the number of nodes on a term that does not exist yet.
    Value
);

impl Value {
    pub const TRUE: Self = Self(Node::TRUE.0);
    pub const FALSE: Self = Self(Node::FALSE.0);

    #[inline]
    pub fn truth(self) -> Option<bool> {
        (self <= Self::FALSE).then_some(self == Self::TRUE)
    }
}

pub type ValueList = SmallVec<[Value; 4]>;
