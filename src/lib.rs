//! acx

#![allow(dead_code, unused_imports)]

mod closure;
mod combination;
mod completion;
mod deadline;
mod id;
mod model;
mod products;
mod proof;
mod solver;
mod syntax;
mod system;
mod term;
mod theory;
