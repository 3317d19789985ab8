//! `Error::render` without its feature, so that the compiler names what is lacking.

use core::convert::Infallible;

use crate::Error;

/// Nothing has this.
#[diagnostic::on_unimplemented(
    message = "`Error::render` needs the feature `render` of squirrel-peg",
    label = "the feature is off",
    note = "add `features = [\"render\"]` to the dependency in Cargo.toml"
)]
pub trait Renders {}

impl Error {
    #[doc(hidden)]
    pub fn render(&self, _input: impl Renders) -> Infallible {
        unreachable!("no type can be the argument")
    }
}
