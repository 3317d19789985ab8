//! Which rule or parameter each name means.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use crate::diagnostic::{Code, Diagnostic};
use crate::limits::MAX_NAMES;
use crate::model::{DefinitionId, LanguageId};
use crate::sources::{Languages, Lookup, Sources};
use crate::syntax::{Name, Path, Rule};

/// The rules of all languages, by name.
pub struct Names<'a> {
    /// One per definition.
    pub rules: Vec<(LanguageId, &'a Rule)>,
    pub languages: &'a Languages,
    ids: FxHashMap<(LanguageId, &'a str), DefinitionId>,
}

/// What a name means.
#[derive(Clone, Copy)]
pub enum Target {
    Parameter(usize),
    Definition(DefinitionId),
}

impl<'a> Names<'a> {
    /// Indexes the rules. Of two with one name, the first counts.
    pub fn collect(
        sources: &'a Sources,
        languages: &'a Languages,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let mut names = Self { rules: Vec::new(), languages, ids: FxHashMap::default() };
        for language in languages.ids() {
            // Each further language could repeat the same large part.
            if names.is_over_limit() {
                break;
            }
            let files = languages[language].files.iter();
            for rule in files.flat_map(|file| &sources.files[file.0].rules) {
                match names.ids.entry((language, &rule.name.text)) {
                    Entry::Vacant(entry) => {
                        entry.insert(DefinitionId(names.rules.len()));
                    }
                    Entry::Occupied(first) => {
                        let first = &names.rules[first.get().0].1.name;
                        let help = match sources.file_of(first.span).span.contains(rule.span) {
                            true => "rename one of them, or join their bodies with `/`",
                            false => {
                                "rename one of them, or keep each file's names apart with `@import \"…\" as name;`"
                            }
                        };
                        diagnostics.push(duplicate("rule", &rule.name, first, help));
                    }
                }
                names.rules.push((language, rule));
            }
        }
        names
    }

    /// Whether there are too many rules, so that some may have been left out.
    pub fn is_over_limit(&self) -> bool {
        self.rules.len() > MAX_NAMES
    }

    pub fn ids(&self) -> impl Iterator<Item = DefinitionId> + use<> {
        (0..self.rules.len()).map(DefinitionId)
    }

    pub fn rule(&self, id: DefinitionId) -> &'a Rule {
        self.rules[id.0].1
    }

    pub fn language(&self, id: DefinitionId) -> LanguageId {
        self.rules[id.0].0
    }

    /// What `path` means in the body of `user`. A parameter shadows a rule.
    pub fn look_up(&self, path: &Path, user: DefinitionId) -> Option<Target> {
        let parameter = path.position_in(&self.rule(user).parameters).map(Target::Parameter);
        parameter.or_else(|| self.definition(path, self.language(user)).map(Target::Definition))
    }

    /// The rule that `path` means in `language`.
    pub fn definition(&self, path: &Path, language: LanguageId) -> Option<DefinitionId> {
        let Lookup::Found(language) = self.languages.look_up(language, &path.qualifiers) else {
            return None;
        };
        self.ids.get(&(language, path.name.text.as_str())).copied()
    }
}

pub fn duplicate(what: &str, name: &Name, first: &Name, help: &str) -> Diagnostic {
    let message = format!("the {what} `{}` is defined twice", name.text);
    Diagnostic::new(Code::DuplicateName, name.span, message, help)
        .with_related(first.span, "first defined here")
}
