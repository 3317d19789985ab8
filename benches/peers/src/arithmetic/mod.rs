//! rust-peg's two ways to parse the left-recursive language of `grammars/arithmetic.peg`.
//!
//! Both read bytes, and skip space once, after each token, so that no level scans it again.

pub mod cached;
pub mod precedence;
