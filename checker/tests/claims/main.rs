//! Certificates written out in full: ones to accept, and ones to reject for a stated reason.

mod arithmetic;
mod arrays;
mod clauses;
mod collections;
mod command_line;
mod convergent;
mod datatypes;
mod equations;
mod explain;
mod faults;
mod finite;
mod kernel_conditions;
mod kernel_scopes;
mod laws;
mod limits;
mod nonlinear;
mod notation;
mod operators;
mod reader;
mod sat;
mod seams;
mod sharing;
mod theory_conditions;
mod work;
