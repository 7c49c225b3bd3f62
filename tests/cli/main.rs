//! The `acx` program, run as a user runs it.

mod certificates;
mod complete;
mod equiv;
mod harness;
mod models;
mod pipe;
mod program;
mod prove;
mod show;
mod suite;
