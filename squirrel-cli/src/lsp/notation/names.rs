//! Following and changing the names of rules, parameters and embedded grammars.

use std::collections::{BTreeSet, HashMap};

use lsp_server::ErrorCode;
use lsp_types::{Location, TextEdit, WorkspaceEdit};
use squirrel_grammar::diagnostic::Severity;
use squirrel_grammar::model::Span;
use squirrel_grammar::notation::{Token, TokenKind};
use squirrel_grammar::sources::FileId;
use squirrel_grammar::syntax::Rule;
use squirrel_grammar::{Loaded, Use, load_text};

use super::workspace::{Cursor, Workspace};
use crate::lsp::files::Buffer;
use crate::lsp::reading::{Place, Reading};
use crate::lsp::{Answer, refusal};

/// The name at the cursor. One that is defined there counts as a use of itself.
pub fn use_at(cursor: Cursor<'_>) -> Option<Use> {
    uses(&cursor.file.reading.loaded).find(|found| cursor.touches(found.name))
}

/// Where the name at the cursor is defined, or the start of the file that is imported there.
pub fn definition(cursor: Cursor<'_>) -> Option<Span> {
    use_at(cursor).map(|found| found.definition).or_else(|| {
        let mut imports = cursor.file.source().imports.iter();
        let import =
            imports.find(|it| it.path.as_ref().is_some_and(|path| cursor.touches(path.1)))?;
        let start = cursor.file.reading.file(import.file?).span.start;
        Some(Span { start, end: start })
    })
}

pub fn references(
    workspace: &Workspace,
    cursor: Cursor<'_>,
    with_definition: bool,
) -> Vec<Location> {
    let Occurrences { all, definitions } = occurrences(workspace, cursor);
    let wanted = all.iter().filter(|place| with_definition || !definitions.contains(place));
    wanted.map(|place| place.location(&workspace.files)).collect()
}

pub fn rename(workspace: &Workspace, cursor: Cursor<'_>, name: &str) -> Answer<WorkspaceEdit> {
    let refuse = |reason: String| Err(refusal(ErrorCode::RequestFailed, reason));
    let places = occurrences(workspace, cursor).all;
    if places.is_empty() {
        return refuse("there is no name of a rule here".to_owned());
    }
    if !matches!(&load_text(name).sources.files[0].tokens[..],
        [Token { kind: TokenKind::Name(read), .. }] if read == name)
    {
        return refuse(format!("`{name}` is not an identifier"));
    }
    for root in workspace.roots() {
        if places.iter().all(|place| root.find(&place.path).is_none()) {
            continue;
        }
        let mut rules = root.loaded.sources.files.iter().flat_map(|file| &file.rules);
        if let Some(Rule { name, .. }) = rules.find(|rule| rule.is_broken()) {
            return refuse(format!("mend `{}` first, since it may use this name", name.text));
        }
        if !keeps_meaning(workspace, root, &places, name)? {
            return refuse(format!("the name `{name}` is taken"));
        }
    }
    let mut changes = HashMap::<_, Vec<_>>::new();
    for Location { uri, range } in places.iter().map(|place| place.location(&workspace.files)) {
        changes.entry(uri).or_default().push(TextEdit { range, new_text: name.to_owned() });
    }
    Ok(WorkspaceEdit { changes: Some(changes), ..Default::default() })
}

fn uses(loaded: &Loaded) -> impl Iterator<Item = Use> {
    let defined = loaded.sources.files.iter().flat_map(|file| {
        let in_rules =
            file.rules.iter().flat_map(|rule| rule.parameters.iter().chain([&rule.name]));
        in_rules.chain(file.imports.iter().filter_map(|import| import.alias.as_ref()))
    });
    loaded.uses.iter().copied().chain(defined.map(|it| Use { name: it.span, definition: it.span }))
}

struct Occurrences {
    all: BTreeSet<Place>,
    definitions: BTreeSet<Place>,
}

/// The places of the name at the cursor. Where grammars share a part, a use in it can have a
/// definition in each, and all of those go together.
fn occurrences(workspace: &Workspace, cursor: Cursor<'_>) -> Occurrences {
    let links = workspace.roots().into_iter().flat_map(|root| {
        uses(&root.loaded).map(|found| (root.place(found.name), root.place(found.definition)))
    });
    let links: Vec<_> = links.collect();
    let start = use_at(cursor).map(|found| cursor.file.reading.place(found.name));
    let mut found = Occurrences { all: start.into_iter().collect(), definitions: BTreeSet::new() };
    loop {
        let count = found.all.len();
        for (name, definition) in &links {
            if found.all.contains(name) || found.all.contains(definition) {
                found.all.extend([name.clone(), definition.clone()]);
                found.definitions.insert(definition.clone());
            }
        }
        if found.all.len() == count {
            return found;
        }
    }
}

/// Reads `root` with `name` at these `places`, and tells whether each name means what it did.
fn keeps_meaning(
    workspace: &Workspace,
    root: &Reading,
    places: &BTreeSet<Place>,
    name: &str,
) -> Answer<bool> {
    let mut files = workspace.files.clone();
    for (index, path) in root.paths.iter().enumerate() {
        let old = root.text(FileId(index));
        let mut text = old.text.to_owned();
        for place in places.iter().rev().filter(|place| place.path == *path) {
            text.replace_range(old.span(place.range)?, name);
        }
        files.open.insert(path.clone(), Buffer { uri: files.uri(path), version: 0, text });
    }
    let (old, (new, _)) = (&root.loaded, files.load(&root.paths[0]));
    Ok(new
        .is_ok_and(|new| errors(&new) <= errors(old) && meanings(&new).is_superset(&meanings(old))))
}

fn errors(loaded: &Loaded) -> usize {
    loaded.diagnostics.iter().filter(|found| found.severity() == Severity::Error).count()
}

/// Each use and its definition, by their places among the tokens, which a new name leaves alone.
fn meanings(loaded: &Loaded) -> BTreeSet<[usize; 2]> {
    let tokens: Vec<_> = loaded.sources.files.iter().flat_map(|file| &file.tokens).collect();
    let ordinal = |span: Span| tokens.partition_point(|token| token.span.start < span.start);
    loaded.uses.iter().map(|found| [found.name, found.definition].map(ordinal)).collect()
}
