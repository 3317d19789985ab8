//! Runs the `squirrel` binary as a user would.

mod check;
mod damage;
mod deep;
mod encodings;
mod formats;
mod lsp;
mod parse;
mod play;
mod profile;
mod sandbox;
mod streams;
mod test;
mod trace;
