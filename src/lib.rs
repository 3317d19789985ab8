//! A PEG parser generator.
