//! What a rule's attributes mean.

use super::names::Names;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{
    Definition, DefinitionId, Literal, Memo, Reserved, Role, Spacing, Span, Visibility,
};
use crate::notation::forms::{ATTRIBUTES, Form, IMPORT, LAYOUT};
use crate::syntax::{Argument, Attribute, Name, Rule};

/// The rule's definition, not yet tied to a body, and the codes that it allows.
pub fn interpret(
    id: DefinitionId,
    names: &Names,
    diagnostics: &mut Vec<Diagnostic>,
) -> (Definition, Vec<Code>) {
    let (rule, language) = (names.rule(id), names.language(id));
    let definition = Definition {
        name: names.languages[language].prefix.clone() + &rule.name.text,
        language,
        span: rule.name.span,
        docs: rule.docs.clone(),
        visibility: if rule.tilde.is_some() { Visibility::Hidden } else { Visibility::Visible },
        ..Definition::default()
    };
    let mut reader = Reader {
        rule,
        names,
        definition,
        allowed: Vec::new(),
        reserved: None,
        contextual: None,
        diagnostics,
    };
    let mut accepted = Vec::new();
    for attribute in &rule.attributes {
        match check_conflicts(attribute, &accepted).and_then(|()| reader.read(attribute)) {
            Ok(()) => accepted.push(attribute),
            Err(mistake) => reader.diagnostics.push(mistake),
        }
    }
    // An attribute that was refused may be the `@identifier` that `@reserved` needs.
    if accepted.len() == rule.attributes.len() {
        reader.reserve_words();
    }
    (reader.definition, reader.allowed)
}

struct Reader<'a> {
    rule: &'a Rule,
    names: &'a Names<'a>,
    definition: Definition,
    allowed: Vec<Code>,
    reserved: Option<(Reserved, Span)>,
    contextual: Option<(Vec<Literal>, Span)>,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl Reader<'_> {
    fn read(&mut self, attribute: &Attribute) -> Result<(), Diagnostic> {
        let definition = &mut self.definition;
        match (attribute.name.text.as_str(), attribute.arguments.as_deref()) {
            ("token", None) => definition.role = Role::Token,
            ("trivia", None) => definition.role = Role::Trivia,
            ("identifier", None) => definition.role = Role::Identifier(Reserved::Words(Vec::new())),
            ("reserved", None) => {
                self.reserved = Some((Reserved::KeywordsBut(Vec::new()), attribute.span))
            }
            ("reserved", Some([_, ..])) => {
                self.reserved = Some((Reserved::Words(words(attribute)?), attribute.span));
            }
            ("contextual", Some([_, ..])) => {
                self.contextual = Some((words(attribute)?, attribute.span));
            }
            ("operator", None) => definition.role = Role::Operator,
            ("spacing", None) => definition.spacing = Spacing::Usual,
            ("spacing", Some(_)) => {
                self.definition.spacing = Spacing::Rules(self.skipped_rules(attribute)?);
            }
            ("longest", None) => definition.longest = Some(attribute.span),
            ("collapse", None) => match self.rule.tilde {
                None => definition.visibility = Visibility::Collapsing,
                Some(tilde) => {
                    let message = "a hidden rule makes no node to collapse";
                    return Err(conflict(
                        attribute.span,
                        message,
                        "remove either `@collapse` or the `~`",
                    )
                    .with_related(tilde, "hidden here"));
                }
            },
            ("name", Some([_])) => definition.display_name = Some(words(attribute)?.remove(0).text),
            ("mistake", Some([_])) => definition.mistake = Some(words(attribute)?.remove(0).text),
            ("memo", Some([mode])) => {
                definition.memo = match mode.word().map(|mode| mode.text.as_str()) {
                    Some("always") => Memo::Always,
                    Some("never") => Memo::Never,
                    _ => return Err(malformed(attribute)),
                }
            }
            ("allow", Some(codes @ [_, ..])) => {
                for code in codes {
                    match allowable_code(code.word().ok_or_else(|| malformed(attribute))?) {
                        Ok(code) => self.allowed.push(code),
                        Err(mistake) => self.diagnostics.push(mistake),
                    }
                }
            }
            _ => return Err(malformed(attribute)),
        }
        Ok(())
    }

    /// The distinct rules that `@spacing(…)` names.
    fn skipped_rules(&mut self, attribute: &Attribute) -> Result<Vec<DefinitionId>, Diagnostic> {
        let mut skipped = Vec::new();
        for argument in attribute.arguments.iter().flatten() {
            let Argument::Path(path) = argument else { return Err(malformed(attribute)) };
            match self.names.definition(path, self.definition.language) {
                Some(id) if !self.names.rule(id).parameters.is_empty() => {
                    self.diagnostics.push(Diagnostic::new(
                        Code::MisplacedParameters,
                        path.name.span,
                        format!("`{path}` has parameters, so it cannot be skipped as trivia"),
                        "name a rule that uses it instead",
                    ));
                }
                found => skipped.extend(found.filter(|id| !skipped.contains(id))),
            }
        }
        Ok(skipped)
    }

    fn reserve_words(&mut self) {
        match (self.contextual.take(), &mut self.reserved) {
            (None, _) => {}
            (Some((words, _)), Some((Reserved::KeywordsBut(free), _))) => *free = words,
            (Some((_, span)), reserved) => {
                let help = match reserved {
                    Some(_) => "remove either this or the list of `@reserved`",
                    None => {
                        "write `@identifier @reserved @contextual(…)` before the identifier rule"
                    }
                };
                let message = "`@contextual` needs a `@reserved` that reserves every keyword";
                self.diagnostics.push(conflict(span, message, help));
            }
        }
        match (self.reserved.take(), &mut self.definition.role) {
            (None, _) => {}
            (Some((words, _)), Role::Identifier(reserved)) => *reserved = words,
            (Some((_, span)), _) => {
                let help =
                    "add `@identifier` to this rule, or move `@reserved` to the rule that has it";
                self.diagnostics.push(conflict(
                    span,
                    "only the identifier rule can reserve words",
                    help,
                ));
            }
        }
    }
}

fn check_conflicts(attribute: &Attribute, earlier: &[&Attribute]) -> Result<(), Diagnostic> {
    let is_role = |name: &str| matches!(name, "token" | "trivia" | "identifier" | "operator");
    let name = attribute.name.text.as_str();
    for other in earlier {
        let other_name = other.name.text.as_str();
        let mistake = if name == other_name && name != "allow" {
            conflict(attribute.span, &format!("`@{name}` is given twice"), "remove one of them")
                .with_fix(attribute.span, "")
        } else if is_role(name) && is_role(other_name) {
            let message = format!("a rule cannot be both `@{other_name}` and `@{name}`");
            conflict(
                attribute.span,
                &message,
                "keep one: `@trivia`, `@identifier` and `@operator` rules are tokens already",
            )
        } else if name == "spacing" && is_role(other_name)
            || is_role(name) && other_name == "spacing"
        {
            conflict(
                attribute.span,
                "a token skips nothing, so it cannot have `@spacing`",
                "remove one of them, or move the part with spacing to a rule of its own",
            )
        } else {
            continue;
        };
        return Err(mistake.with_related(other.span, "the other is here"));
    }
    Ok(())
}

/// The arguments of `attribute`, which must be literals that are not empty.
fn words(attribute: &Attribute) -> Result<Vec<Literal>, Diagnostic> {
    let word = |argument: &Argument| match argument {
        Argument::Literal(literal) if !literal.text.is_empty() => Ok(literal.clone()),
        _ => Err(malformed(attribute)),
    };
    attribute.arguments.iter().flatten().map(word).collect()
}

fn allowable_code(name: &Name) -> Result<Code, Diagnostic> {
    let message = match Code::ALL.iter().find(|code| code.name() == name.text) {
        Some(&code) if code.can_be_allowed() => return Ok(code),
        Some(_) => format!("the error `{}` cannot be allowed", name.text),
        None => format!("no warning is named `{}`", name.text),
    };
    let allowable = Code::ALL.iter().filter(|code| code.can_be_allowed()).map(|code| code.name());
    let allowable: Vec<_> = allowable.collect();
    let help = format!("`@allow` takes {}", allowable.join(", "));
    Err(Diagnostic::new(Code::InvalidAttribute, name.span, message, help)
        .or_misspelling(name, allowable))
}

/// The mistake of an attribute that fits none of the [`ATTRIBUTES`].
fn malformed(attribute: &Attribute) -> Diagnostic {
    let Name { text: name, span } = &attribute.name;
    if let Some(form) = Form::find(ATTRIBUTES, name) {
        let message = format!("`@{name}` has the wrong arguments");
        return Diagnostic::new(
            Code::InvalidAttribute,
            attribute.span,
            message,
            format!("write {}", form.usage),
        );
    }
    let mistake = |help: String| {
        Diagnostic::new(
            Code::UnknownAttribute,
            *span,
            format!("no attribute is named `{name}`"),
            help,
        )
    };
    let known = Form::names(ATTRIBUTES);
    match Form::find(LAYOUT, name) {
        Some(form) => mistake(format!("{} is an expression: move it after the `<-`", form.usage)),
        None => mistake(format!("the attributes are @{}", known.join(", @")))
            .or_misspelling(&attribute.name, known.into_iter().chain([IMPORT.name])),
    }
}

fn conflict(span: Span, message: &str, help: &str) -> Diagnostic {
    Diagnostic::new(Code::ConflictingAttributes, span, message, help)
}
