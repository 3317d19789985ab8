//! What the benchmarks measure: [`inputs`] and [`parsers`], paired up with targets in [`suites`].
//!
//! `cargo bench` times the suites. `./report` does that too, adds memory, first parses and build
//! times, and writes the figures to `docs/`.

pub mod inputs;
pub mod parsers;
pub mod probe;
pub mod suites;
pub mod workload;
