//! A solver for associative-commutative operators whose every definite answer has a certificate.
//!
//! A [`Solver`] decides formulas over free functions, functions with [`Law`]s, linear equations and
//! records, and completes equations to a rewrite system. A separate, small checker replays each
//! [`Certificate`].
//!
//! ```
//! use acx::{Answer, Law, Operator, Solver, Verified};
//!
//! let mut solver = Solver::new();
//! let bag = solver.declare_sort("Bag")?;
//! let union = solver.declare_function("union", &[bag, bag], bag, &[Law::Associative, Law::Commutative])?;
//! let a = solver.declare_constant("a", bag)?;
//! let b = solver.declare_constant("b", bag)?;
//! let c = solver.declare_constant("c", bag)?;
//!
//! // If a absorbs b, then so does a together with c.
//! let ab = solver.apply(union, &[a, b])?;
//! let hypothesis = solver.build(Operator::Equal, &[ab, a])?;
//! let (bca, ac) = (solver.apply(union, &[b, c, a])?, solver.apply(union, &[a, c])?);
//! let negated_goal = solver.build(Operator::Distinct, &[bca, ac])?;
//! solver.assert(hypothesis)?;
//! solver.assert(negated_goal)?;
//!
//! assert_eq!(solver.check(), Answer::Unsat);
//! assert_eq!(solver.certificate()?.verify()?, Verified::Unsat);
//! # Ok::<(), acx::Error>(())
//! ```

#![warn(missing_docs)]

mod api;
mod cli;
mod closure;
mod completion;
mod convergent;
mod deadline;
mod id;
mod model;
mod proof;
mod quantifier;
mod replay;
mod rewriting;
mod script;
mod search;
mod show;
mod solver;
mod stack;
mod syntax;
mod term;
mod theory;

pub use acx_check::Verified;
pub use api::{
    Answer, Certificate, Completion, Constructor, Datatype, Declaration, Error, Field, Function, Head,
    Interrupt, Law, Model, Operator, Shape, Solver, Sort, System, Term,
};
#[doc(hidden)]
pub use cli::command_line;
pub use num_bigint::BigInt;
pub use num_rational::BigRational;

#[cfg(doctest)]
#[doc = include_str!("../docs/guide/library.md")]
struct LibraryPage;
