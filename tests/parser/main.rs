//! The library as its users see it.

#![forbid(unsafe_code)]

mod completion;
mod constraints;
mod context;
mod corpus;
mod derive;
mod documents;
mod dynamic;
mod languages;
mod left_recursion;
mod limits;
mod linear;
mod messages;
mod mistakes;
mod notation;
mod pitfalls;
mod recovery;
mod rendering;
mod shortcuts;
mod stack;
mod tokens;
mod tree;
mod views;
