//! Every use of a name: what it refers to, or why it is a mistake.

use super::names::{Names, Target, duplicate};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{DefinitionId, LanguageId, Span};
use crate::sources::Lookup;
use crate::syntax::{Argument, Expr, ExprKind, Name, Path, Reference, Rule};

/// Each suggestion reads every name, so a flood of mistakes gets none past this many.
const MAX_SUGGESTIONS: usize = 50;

/// A use of a rule, a parameter or an embedded grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Use {
    /// The name as it is used. Each part of `sql::Query` is a use of its own.
    pub name: Span,
    /// The name where it is defined.
    pub definition: Span,
}

/// The uses in order. Reports names that mean nothing, wrong numbers of arguments, and parameters
/// that serve nothing.
pub fn check(names: &Names, diagnostics: &mut Vec<Diagnostic>) -> Vec<Use> {
    let mut checker = Checker { names, uses: Vec::new(), diagnostics };
    for id in names.ids() {
        checker.attributes(id);
        if !names.rule(id).is_broken() {
            checker.body(id);
        }
    }
    // A part that two languages share is read for each.
    checker.uses.sort_unstable();
    checker.uses.dedup();
    checker.uses
}

struct Checker<'a> {
    names: &'a Names<'a>,
    uses: Vec<Use>,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl Checker<'_> {
    fn attributes(&mut self, user: DefinitionId) {
        let attributes = self.names.rule(user).attributes.iter();
        for spacing in attributes.filter(|attribute| attribute.name.text == "spacing") {
            for argument in spacing.arguments.iter().flatten() {
                if let Argument::Path(path) = argument {
                    let found = self.names.definition(path, self.names.language(user));
                    self.record(path, found.map(Target::Definition), user);
                }
            }
        }
    }

    fn body(&mut self, user: DefinitionId) {
        let Rule { body, parameters, .. } = self.names.rule(user);
        let mut is_used = vec![false; parameters.len()];
        let mut is_sound = true;
        for (reference, span) in references(body) {
            let target = self.names.look_up(&reference.path, user);
            self.record(&reference.path, target, user);
            match target {
                Some(Target::Parameter(index)) => {
                    is_used[index] = true;
                    self.diagnostics.extend(check_arity(reference, &[], span));
                }
                Some(Target::Definition(id)) if !self.names.rule(id).is_broken() => {
                    let parameters = &self.names.rule(id).parameters;
                    self.diagnostics.extend(check_arity(reference, parameters, span));
                }
                Some(_) => {}
                None => is_sound = false,
            }
        }
        for (index, parameter) in parameters.iter().enumerate() {
            match parameters[..index].iter().find(|other| other.text == parameter.text) {
                Some(first) => {
                    let help = "rename one of them";
                    self.diagnostics.push(duplicate("parameter", parameter, first, help));
                }
                None if is_sound && !is_used[index] => self.diagnostics.push(unused(parameter)),
                None => {}
            }
        }
    }

    /// Notes that `path` means `target` in the rule `user`, or reports that it means nothing.
    fn record(&mut self, path: &Path, target: Option<Target>, user: DefinitionId) {
        let mut language = Some(self.names.language(user));
        for qualifier in &path.qualifiers {
            let alias =
                language.and_then(|it| self.names.languages[it].aliases.get(&qualifier.text));
            self.uses
                .extend(alias.map(|alias| Use { name: qualifier.span, definition: alias.span }));
            language = alias.and_then(|alias| alias.language);
        }
        let definition = match target {
            Some(Target::Parameter(index)) => self.names.rule(user).parameters[index].span,
            Some(Target::Definition(id)) => self.names.rule(id).name.span,
            None => {
                let mistake = self.undefined(path, user);
                return self.diagnostics.extend(mistake);
            }
        };
        self.uses.push(Use { name: path.name.span, definition });
    }

    /// The mistake of a `path` that means nothing, unless it follows from another.
    fn undefined(&self, path: &Path, user: DefinitionId) -> Option<Diagnostic> {
        let languages = self.names.languages;
        match languages.look_up(self.names.language(user), &path.qualifiers) {
            Lookup::Found(language) => (languages[language].is_whole
                && !self.names.is_over_limit())
            .then(|| self.undefined_rule(path, language, user)),
            Lookup::Undefined(language, name) => {
                let message = format!("no grammar is imported as `{}`", name.text);
                let help = format!("add `@import \"{0}.peg\" as {0};`", name.text);
                let aliases = languages[language].aliases.keys().map(String::as_str);
                let mistake = Diagnostic::new(Code::UndefinedRule, name.span, message, help);
                Some(mistake.or_misspelling(name, aliases.filter(|_| self.suggests())))
            }
            Lookup::Unknown => None,
        }
    }

    fn undefined_rule(&self, path: &Path, language: LanguageId, user: DefinitionId) -> Diagnostic {
        let name @ Name { text, span } = &path.name;
        let mistake = |help: String| {
            Diagnostic::new(Code::UndefinedRule, *span, format!("no rule is named `{path}`"), help)
        };
        let write = |meant: &str| mistake(format!("write `{meant}`")).with_fix(*span, meant);
        let mistake = match (path.plain(), pest_built_in(text)) {
            (None, _) => mistake(format!("define `{text}` in the imported grammar")),
            (Some(_), Some(ours)) => write(ours),
            (Some(_), None) => mistake(format!(
                "define it as `{text} <- …;`, or write `\"{text}\"` to match that text"
            )),
        };
        if !self.suggests() {
            return mistake;
        }
        if let Some(alias) = self.alias_that_has(name, language) {
            let help = format!("did you mean `{alias}::{text}`?");
            return Diagnostic { help, ..mistake }.with_fix(*span, format!("{alias}::{text}"));
        }
        let rules = self.names.rules.iter().filter(|(other, _)| *other == language);
        let parameters = self.names.rule(user).parameters.iter().filter(|_| path.plain().is_some());
        let known = parameters.chain(rules.map(|(_, rule)| &rule.name));
        mistake.or_misspelling(name, known.map(|name| name.text.as_str()))
    }

    /// The first grammar embedded in `language` that has a rule called `name`.
    fn alias_that_has(&self, name: &Name, language: LanguageId) -> Option<&str> {
        let path = Path { qualifiers: Vec::new(), name: name.clone() };
        let has_it = |embedded| self.names.definition(&path, embedded).is_some();
        let aliases = self.names.languages[language].aliases.iter();
        let aliases = aliases.filter(|(_, alias)| alias.language.is_some_and(has_it));
        aliases.min_by_key(|(_, alias)| alias.span).map(|(name, _)| name.as_str())
    }

    fn suggests(&self) -> bool {
        self.diagnostics.len() < MAX_SUGGESTIONS
    }
}

fn check_arity(reference: &Reference, parameters: &[Name], span: Span) -> Option<Diagnostic> {
    let (name, given) = (&reference.path, reference.arguments.len());
    if given == parameters.len() {
        return None;
    }
    let message = format!(
        "`{name}` takes {}, but is given {}",
        arguments(parameters.len()),
        arguments(given)
    );
    let names: Vec<_> = parameters.iter().map(|parameter| parameter.text.as_str()).collect();
    let help = match names[..] {
        [] => format!("write `{name}` alone"),
        _ => format!("use it like `{name}({})`", names.join(", ")),
    };
    Some(Diagnostic::new(Code::WrongArity, span, message, help))
}

/// The references in `body`, in order.
fn references(body: &Expr) -> Vec<(&Reference, Span)> {
    let (mut references, mut pending) = (Vec::new(), vec![body]);
    while let Some(expr) = pending.pop() {
        if let ExprKind::Reference(reference) = &expr.kind {
            references.push((reference, expr.span));
        }
        pending.extend(expr.children().into_iter().rev());
    }
    references
}

fn unused(parameter: &Name) -> Diagnostic {
    let message = format!("the parameter `{}` is never used", parameter.text);
    let help = "use it in the rule's body, or remove it";
    Diagnostic::new(Code::Unused, parameter.span, message, help)
}

fn arguments(count: usize) -> String {
    match count {
        0 => "no arguments".to_owned(),
        1 => "1 argument".to_owned(),
        _ => format!("{count} arguments"),
    }
}

/// Our spelling of a rule that pest defines for its users.
fn pest_built_in(name: &str) -> Option<&'static str> {
    Some(match name {
        "ANY" => ".",
        "EOI" => "!.",
        "ASCII_DIGIT" => "[0-9]",
        "ASCII_ALPHA" => "[a-zA-Z]",
        "ASCII_ALPHANUMERIC" => "[a-zA-Z0-9]",
        _ => return None,
    })
}
