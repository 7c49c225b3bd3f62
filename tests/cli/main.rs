//! The `acx` program, run as a user runs it.

mod axioms;
mod certificates;
mod complete;
mod dialects;
mod encodings;
mod equiv;
mod harness;
mod lean;
mod limits;
mod models;
mod pipe;
mod products;
mod program;
mod prove;
mod quantifiers;
mod show;
mod suite;
