//! The macros of the Squirrel parser generator.
