//! The names that a translation gives to those of the user.

use std::borrow::Cow;
use std::sync::LazyLock;

use rustc_hash::FxHashSet;

use crate::syntax::reserved::is_reserved;
use crate::syntax::symbol_text;

/// The standard's functions, and other names that Z3 or cvc5 does not let a script declare. A change here
/// changes translations, and so makes stored certificates stale.
const TAKEN_BY_SOLVERS: &str = "abs bv2int bv2nat bvadd bvand bvashr bvcomp bvlshr bvmul bvnand bvneg \
    bvnor bvnot bvor bvsdiv bvsge bvsgt bvshl bvsle bvslt bvsmod bvsrem bvsub bvudiv bvuge bvugt bvule \
    bvult bvurem bvxnor bvxor char concat const div divisible extract int2bv is_int ite mod repeat \
    rotate_left rotate_right select sign_extend store to_int to_real zero_extend \
    arccos arccot arccsc arcsec arcsin arctan bag bv cos cot csc div0 \
    eqrange exp fp include is lambda mod0 pto rem sec sep simplify sin sqrt tan tuple update wand Array \
    Bag BitVec Bool FiniteSet Float128 Float16 Float32 Float64 FloatingPoint Int List RNA RNE RTN RTP RTZ \
    Real RegEx RegLan Relation RoundingMode Seq Set String Table Tuple Unicode";

/// The SMT-LIB name for one of the user's. Those that are taken gain a `!`. As an Alt-Ergo name has no
/// `!` or `/`, a name with either is free for the translation's own use.
pub fn spelling(name: &str) -> Cow<'_, str> {
    static TAKEN: LazyLock<FxHashSet<&str>> = LazyLock::new(|| TAKEN_BY_SOLVERS.split(' ').collect());
    if is_reserved(name) || TAKEN.contains(name) { format!("{name}!").into() } else { symbol_text(name) }
}
