//! A PEG parser generator with left recursion, linear time and automatic error recovery.
//!
//! Write a grammar in [`grammar!`], and get a module whose `parse` always gives a [`Tree`] that
//! spans the input, with any [`Error`]s beside it.
//!
//! ```
//! squirrel::grammar! {
//!     pub mod calc {
//!         Sum     <- Sum "+" Product / Product;
//!         Product <- Product "*" Atom / Atom;
//!         ~Atom   <- Number / "(" Sum ")";
//!         Number  <- ['0'-'9']+;
//!     }
//! }
//!
//! let tree = calc::parse("1+?2");
//! assert_eq!(tree.errors()[0].span(), 2..3);
//! let numbers = tree.root().descendants().filter(|node| node.rule() == Some(calc::Rule::Number));
//! assert_eq!(numbers.map(|node| node.text()).collect::<Vec<_>>(), ["1", "2"]);
//! ```
//!
//! [`Parser`] starts at any rule, and [`Options`] chooses the [`Recovery`] policy and the limits.
//! [`View`] and [`FromNode`](trait@FromNode) give typed access. The manual is in the `docs` folder
//! of the package.
//!
//! # Features
//!
//! None is on by default, and without `dynamic` and `miette` the crate is `no_std` with `alloc`. On
//! a target with no compare-and-swap, a [`Tree`] is not `Sync`.
//!
//! | Feature | Adds |
//! |---|---|
//! | `derive` | `#[derive(FromNode)]`, which fills your own types from a tree |
//! | `render` | `Error::render`: an error with an excerpt of the input and a caret |
//! | `miette` | `miette::Diagnostic` for the error types |
//! | `serde` | `serde::Serialize` for trees and errors, in the form of the command's JSON |
//! | `dynamic` | The module `dynamic`: grammars loaded at run time |
//! | `unicode` | Every Unicode general category, script and binary property in grammars |

#![no_std]

#[cfg(feature = "dynamic")]
extern crate std;

#[cfg(feature = "dynamic")]
pub mod dynamic;

/// Fills a struct or an enum from a node, through one of the grammar's [`View`]s. Needs the feature
/// `derive`.
///
/// ```
/// squirrel::grammar! {
///     mod point {
///         Point  <- x:Number "," y:Number;
///         Number <- ['0'-'9']+;
///     }
/// }
///
/// #[derive(squirrel::FromNode, Debug, PartialEq)]
/// #[node(view = point::view::Point)]
/// struct Point<'a> {
///     #[node(parse)]
///     x: u8,
///     y: &'a str,
/// }
///
/// assert_eq!(point::parse("3,4").convert(), Ok(Point { x: 3, y: "4" }));
/// ```
///
/// | On | Attribute | Meaning |
/// |---|---|---|
/// | A type | `view = path` | The view to convert from. An enum without one chooses by text |
/// | | `crate = path` | This crate, if your package has it only through another |
/// | A variant | `rule = A \| B` | The rules that it takes. The default is its own name |
/// | | `text = "a" \| "b"` | The texts that it takes |
/// | | `error` | It takes erroneous nodes. A field gets the span |
/// | A field | `label = name` | The label that fills it. The default for a named field is its name |
/// | | `this` | The node itself fills it. This is the default for an unnamed field |
/// | | `parse` | Convert with `FromStr` |
/// | | `parse = function` | Convert with a `fn(&str) -> Result<T, impl Display>` |
/// | | `with = function` | The same with a function of the [`Recovered`] view or the [`Token`] |
/// | | `default` | `Default` fills it, and not the tree |
///
/// Without `parse` or `with`, a field is a type that derives `FromNode`, or a `Box`, `Rc` or `Arc` of
/// one; `&str`, `String`, `Cow<str>`, `Box<str>`, `Rc<str>` or `Arc<str>` for the text; or
/// `Range<usize>` for the span. An optional label needs an `Option` around that, and one that repeats
/// needs a `Vec`.
pub use squirrel_macros::FromNode;
#[cfg(feature = "serde")]
pub use squirrel_runtime::Json;
#[cfg(feature = "render")]
pub use squirrel_runtime::Rendered;
pub use squirrel_runtime::{
    Completion, ConvertError, Document, EditError, Error, ErrorKind, Expected, FromNode, Location,
    Many, Missing, Mode, Node, Offer, Options, Parser, Piece, Recovered, Recovery, RuleType, Step,
    SyntaxToken, Token, TokenKind, Tree, UnknownRule, Valid, View,
};

/// Compiles a grammar into a module with a parser for it.
///
/// The rules stand inline, or in a file whose path is relative to the crate's `Cargo.toml`. The
/// first is the start rule. Mistakes in the grammar are compile errors.
///
/// ```
/// squirrel::grammar! {
///     pub mod list {
///         List   <- "[" items:Number* % "," "]";
///         Number <- ['0'-'9']+;
///     }
///     pub mod json = "grammars/json.peg";
/// }
///
/// assert!(list::recognize("[1,2]") && json::recognize("[1, 2]"));
/// ```
///
/// The module holds:
///
/// | Item | What it is |
/// |---|---|
/// | `Rule` | An enum of the rules, which implements [`RuleType`], `Display` and `FromStr` |
/// | `RULES` | All of them, in order |
/// | `parse(input)` | A [`Tree`], with recovery by [`Recovery::Skip`] |
/// | `parse_with(input, &options)` | The same with [`Options`] |
/// | `parse_strict(input)` | A tree or the first [`Error`] |
/// | `recognize(input)` | Whether the input is valid, with no tree built |
/// | `view` | A module with a [`View`] per rule |
#[macro_export]
macro_rules! grammar {
    ($($input:tt)*) => {
        $crate::__private::grammar! { $crate $($input)* }
    };
}

/// What generated code needs. It has no stable interface.
#[doc(hidden)]
pub mod __private {
    pub use squirrel_macros::grammar;
    pub use squirrel_runtime::__private::*;
}

/// The manual, so that its examples are compiled and run.
#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../README.md")]
    struct Readme;

    #[doc = include_str!("../docs/tutorial.md")]
    struct Tutorial;

    #[doc = include_str!("../docs/notation.md")]
    struct Notation;

    #[doc = include_str!("../docs/layout.md")]
    struct Layout;

    #[doc = include_str!("../docs/recipes.md")]
    struct Recipes;

    #[doc = include_str!("../docs/typed-trees.md")]
    struct TypedTrees;

    #[doc = include_str!("../docs/editors.md")]
    struct Editors;

    #[doc = include_str!("../docs/errors.md")]
    struct Errors;

    #[doc = include_str!("../docs/from-pest.md")]
    struct FromPest;

    #[doc = include_str!("../docs/run-time-grammars.md")]
    struct RunTimeGrammars;
}
