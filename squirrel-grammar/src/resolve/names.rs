//! Which rule or parameter each name means.

use rustc_hash::FxHashMap;

use crate::diagnostic::{Code, Diagnostic, did_you_mean};
use crate::model::{DefinitionId, Span};
use crate::syntax::{Expr, ExprKind, Name, Reference, Rule};

/// Each suggestion reads every name, so a flood of mistakes gets none past this many.
const MAX_SUGGESTIONS: usize = 50;

/// The rules, by name.
pub struct Names<'a> {
    pub rules: &'a [Rule],
    ids: FxHashMap<&'a str, DefinitionId>,
}

/// What a name means.
#[derive(Clone, Copy)]
pub enum Target {
    Parameter(usize),
    Definition(DefinitionId),
}

impl<'a> Names<'a> {
    /// Indexes the rules. Of two with one name, the first counts.
    pub fn collect(rules: &'a [Rule], diagnostics: &mut Vec<Diagnostic>) -> Self {
        let mut ids = FxHashMap::default();
        for (index, rule) in rules.iter().enumerate() {
            let first = ids.entry(rule.name.text.as_str()).or_insert(DefinitionId(index)).0;
            if first != index {
                let help = "rename one of them, or join their bodies with `/`";
                diagnostics.push(duplicate("rule", &rule.name, &rules[first].name, help));
            }
        }
        Self { rules, ids }
    }

    /// What `name` means in the body of `rule`. A parameter shadows a rule.
    pub fn look_up(&self, name: &Name, rule: &Rule) -> Option<Target> {
        let definition = || self.ids.get(name.text.as_str()).copied().map(Target::Definition);
        rule.parameter(name).map(Target::Parameter).or_else(definition)
    }

    /// The rule that an attribute means by `name`.
    pub fn definition(&self, name: &Name, rule: &Rule) -> Result<DefinitionId, Diagnostic> {
        self.ids.get(name.text.as_str()).copied().ok_or_else(|| self.undefined(name, rule, true))
    }

    /// Reports names that mean nothing, wrong numbers of arguments, and parameters that serve nothing.
    pub fn check_references(&self, diagnostics: &mut Vec<Diagnostic>) {
        for rule in self.rules.iter().filter(|rule| !rule.is_broken()) {
            let mut is_used = vec![false; rule.parameters.len()];
            let mut is_sound = true;
            for (reference, span) in references(&rule.body) {
                let Some(target) = self.look_up(&reference.name, rule) else {
                    let suggests = diagnostics.len() < MAX_SUGGESTIONS;
                    diagnostics.push(self.undefined(&reference.name, rule, suggests));
                    is_sound = false;
                    continue;
                };
                if let Target::Parameter(index) = target {
                    is_used[index] = true;
                }
                diagnostics.extend(self.check_arity(reference, target, span));
            }
            for (index, parameter) in rule.parameters.iter().enumerate() {
                match rule.parameter(parameter) {
                    Some(first) if first != index => {
                        let first = &rule.parameters[first];
                        diagnostics.push(duplicate(
                            "parameter",
                            parameter,
                            first,
                            "rename one of them",
                        ));
                    }
                    _ if is_sound && !is_used[index] => diagnostics.push(unused(parameter)),
                    _ => {}
                }
            }
        }
    }

    fn undefined(&self, name: &Name, rule: &Rule, suggests: bool) -> Diagnostic {
        let known = rule.parameters.iter().chain(self.rules.iter().map(|rule| &rule.name));
        let known = known.map(|name| name.text.as_str());
        let Name { text, span } = name;
        let help = suggests
            .then(|| did_you_mean(text, known))
            .flatten()
            .or_else(|| pest_built_in(text).map(|ours| format!("write `{ours}`")))
            .unwrap_or_else(|| {
                format!("define it as `{text} <- …;`, or write `\"{text}\"` to match that text")
            });
        Diagnostic::new(Code::UndefinedRule, *span, format!("no rule is named `{text}`"), help)
    }

    fn check_arity(&self, reference: &Reference, target: Target, span: Span) -> Option<Diagnostic> {
        let parameters = match target {
            Target::Parameter(_) => &[][..],
            Target::Definition(id) if self.rules[id.0].is_broken() => return None,
            Target::Definition(id) => &self.rules[id.0].parameters,
        };
        let (name, given) = (&reference.name.text, reference.arguments.len());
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

fn duplicate(what: &str, name: &Name, first: &Name, help: &str) -> Diagnostic {
    let message = format!("the {what} `{}` is defined twice", name.text);
    Diagnostic::new(Code::DuplicateName, name.span, message, help)
        .with_related(first.span, "first defined here")
}

fn unused(parameter: &Name) -> Diagnostic {
    let message = format!("the parameter `{}` is never used", parameter.text);
    Diagnostic::new(
        Code::Unused,
        parameter.span,
        message,
        "use it in the rule's body, or remove it",
    )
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
