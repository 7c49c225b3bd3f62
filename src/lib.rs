//! acx

#![allow(dead_code, unused_imports)]

mod completion;
mod deadline;
mod id;
mod model;
mod solver;
mod syntax;
mod system;
mod term;
