//! acx

#![allow(dead_code, unused_imports)]

mod cli;
mod closure;
mod combination;
mod completion;
mod deadline;
mod id;
mod model;
mod products;
mod proof;
mod script;
mod search;
mod show;
mod solver;
mod syntax;
mod system;
mod term;
mod theory;

#[doc(hidden)]
pub use cli::command_line;
