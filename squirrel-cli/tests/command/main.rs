//! Runs the `squirrel` binary as a user would.

mod check;
mod deep;
mod encodings;
mod formats;
mod parse;
mod profile;
mod sandbox;
mod streams;
mod test;
mod trace;
