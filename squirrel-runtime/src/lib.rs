//! The runtime of the Squirrel parser generator.
