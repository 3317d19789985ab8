//! Which files share their names, trivia and keywords.
//!
//! A language is the main file or an embedded one, with all that its plain imports lead to. A file
//! that is embedded by several routes is one language, and the main file may be embedded too. A part
//! that two languages import belongs to both, and each has its own copy of the rules.

use std::ops::Index;

use rustc_hash::FxHashMap;

use super::{FileId, Sources};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{LanguageId, Span};
use crate::syntax::Name;

/// The main language, and then the embedded ones.
#[derive(Debug)]
pub struct Languages(Vec<Language>);

/// Files that share their names, trivia and keywords.
#[derive(Debug)]
pub struct Language {
    /// What stands before the names of its rules, such as `sql::`: the shortest route to it.
    pub prefix: String,
    /// Its first file, and then its parts.
    pub files: Vec<FileId>,
    /// The grammars that it embeds, by the names that it gives them.
    pub aliases: FxHashMap<String, Alias>,
    /// Whether all its imports were read, so that a name that it lacks is a mistake.
    pub is_whole: bool,
}

/// The name after an `as`.
#[derive(Clone, Copy, Debug)]
pub struct Alias {
    /// Where it stands.
    pub span: Span,
    /// `None` if its file could not be read.
    pub language: Option<LanguageId>,
}

/// Where the qualifiers before a name lead.
pub enum Lookup<'n> {
    /// To this language.
    Found(LanguageId),
    /// This language embeds nothing by this name.
    Undefined(LanguageId, &'n Name),
    /// An import has failed, which has been reported.
    Unknown,
}

impl Languages {
    pub(super) fn new(sources: &Sources, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let mut languages = Self(vec![Language::new(String::new(), FileId(0), sources)]);
        let mut next = 0;
        while let Some(language) = languages.0.get(next) {
            let files = language.files.clone();
            for import in files.iter().flat_map(|file| &sources.files[file.0].imports) {
                let Some(name) = &import.alias else { continue };
                let prefix = format!("{}{}::", languages.0[next].prefix, name.text);
                let language = import.file.map(|file| languages.starting_at(file, prefix, sources));
                let aliases = &mut languages.0[next].aliases;
                let alias = Alias { span: name.span, language };
                let first = *aliases.entry(name.text.clone()).or_insert(alias);
                if first.language != language {
                    let message = format!("two grammars are imported as `{}`", name.text);
                    let help = "give one of them another name";
                    let mistake = Diagnostic::new(Code::DuplicateName, name.span, message, help);
                    diagnostics.push(mistake.with_related(first.span, "the first is here"));
                }
            }
            next += 1;
        }
        languages
    }

    /// The language whose first file is `file`, which gets this `prefix` if it is new.
    fn starting_at(&mut self, file: FileId, prefix: String, sources: &Sources) -> LanguageId {
        let known = self.0.iter().position(|language| language.files[0] == file);
        LanguageId(known.unwrap_or_else(|| {
            self.0.push(Language::new(prefix, file, sources));
            self.0.len() - 1
        }))
    }

    /// Every language, in order.
    pub fn ids(&self) -> impl Iterator<Item = LanguageId> + use<> {
        (0..self.0.len()).map(LanguageId)
    }

    /// Follows `qualifiers` from `language`.
    pub fn look_up<'n>(&self, mut language: LanguageId, qualifiers: &'n [Name]) -> Lookup<'n> {
        for qualifier in qualifiers {
            language = match self[language].aliases.get(&qualifier.text) {
                Some(Alias { language: Some(embedded), .. }) => *embedded,
                None if self[language].is_whole => return Lookup::Undefined(language, qualifier),
                _ => return Lookup::Unknown,
            };
        }
        Lookup::Found(language)
    }
}

impl Index<LanguageId> for Languages {
    type Output = Language;

    fn index(&self, id: LanguageId) -> &Language {
        &self.0[id.0]
    }
}

impl Language {
    fn new(prefix: String, first: FileId, sources: &Sources) -> Self {
        let (mut files, mut is_whole) = (vec![first], true);
        let mut next = 0;
        while let Some(file) = files.get(next) {
            for part in sources.files[file.0].imports.iter().filter(|it| it.alias.is_none()) {
                is_whole &= part.file.is_some();
                files.extend(part.file.filter(|file| !files.contains(file)));
            }
            next += 1;
        }
        Self { prefix, files, aliases: FxHashMap::default(), is_whole }
    }
}
