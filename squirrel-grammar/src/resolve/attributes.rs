//! What a rule's attributes mean.

use crate::diagnostic::{Code, Diagnostic, did_you_mean};
use crate::model::{Definition, Literal, Memo, Reserved, Role, Span, Visibility};
use crate::syntax::{Argument, Attribute, Name, Rule};

/// Each attribute, and how it is written.
const FORMS: [(&str, &str); 8] = [
    ("token", "`@token`"),
    ("trivia", "`@trivia`"),
    ("identifier", "`@identifier`"),
    ("reserved", "`@reserved` or `@reserved(\"if\", \"else\")`"),
    ("collapse", "`@collapse`"),
    ("name", "`@name(\"an expression\")`"),
    ("memo", "`@memo(always)` or `@memo(never)`"),
    ("allow", "`@allow(unused, leans_right)`"),
];

/// The rule's definition, not yet tied to a body, and the codes that it allows.
pub fn interpret(rule: &Rule, diagnostics: &mut Vec<Diagnostic>) -> (Definition, Vec<Code>) {
    let definition = Definition {
        name: rule.name.text.clone(),
        span: rule.name.span,
        docs: rule.docs.clone(),
        visibility: if rule.tilde.is_some() { Visibility::Hidden } else { Visibility::Visible },
        ..Definition::default()
    };
    let mut reader = Reader { rule, definition, allowed: Vec::new(), reserved: None, diagnostics };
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
    definition: Definition,
    allowed: Vec<Code>,
    reserved: Option<(Reserved, Span)>,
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
            ("reserved", Some(words @ [_, ..])) => {
                let words = words.iter().map(word).collect::<Option<_>>();
                let words = words.ok_or_else(|| malformed(attribute))?;
                self.reserved = Some((Reserved::Words(words), attribute.span));
            }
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
            ("name", Some([name])) => {
                definition.display_name =
                    Some(word(name).ok_or_else(|| malformed(attribute))?.text);
            }
            ("memo", Some([Argument::Name(mode)])) if mode.text == "always" => {
                definition.memo = Memo::Always
            }
            ("memo", Some([Argument::Name(mode)])) if mode.text == "never" => {
                definition.memo = Memo::Never
            }
            ("allow", Some(codes @ [_, ..])) => {
                for code in codes {
                    let Argument::Name(code) = code else { return Err(malformed(attribute)) };
                    match allowable_code(code) {
                        Ok(code) => self.allowed.push(code),
                        Err(mistake) => self.diagnostics.push(mistake),
                    }
                }
            }
            _ => return Err(malformed(attribute)),
        }
        Ok(())
    }

    fn reserve_words(&mut self) {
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
    let is_role = |name: &str| matches!(name, "token" | "trivia" | "identifier");
    let name = attribute.name.text.as_str();
    for other in earlier {
        let other_name = other.name.text.as_str();
        let mistake = if name == other_name && name != "allow" {
            conflict(attribute.span, &format!("`@{name}` is given twice"), "remove one of them")
        } else if is_role(name) && is_role(other_name) {
            let message = format!("a rule cannot be both `@{other_name}` and `@{name}`");
            conflict(
                attribute.span,
                &message,
                "keep one: `@trivia` and `@identifier` rules are tokens already",
            )
        } else {
            continue;
        };
        return Err(mistake.with_related(other.span, "the other is here"));
    }
    Ok(())
}

fn word(argument: &Argument) -> Option<Literal> {
    match argument {
        Argument::Literal(literal) if !literal.text.is_empty() => Some(literal.clone()),
        _ => None,
    }
}

fn allowable_code(name: &Name) -> Result<Code, Diagnostic> {
    let message = match Code::ALL.iter().find(|code| code.name() == name.text) {
        Some(&code) if code.can_be_allowed() => return Ok(code),
        Some(_) => format!("the error `{}` cannot be allowed", name.text),
        None => format!("no warning is named `{}`", name.text),
    };
    let allowable = Code::ALL.iter().filter(|code| code.can_be_allowed()).map(|code| code.name());
    let allowable: Vec<_> = allowable.collect();
    let help = did_you_mean(&name.text, allowable.iter().copied())
        .unwrap_or_else(|| format!("`@allow` takes {}", allowable.join(", ")));
    Err(Diagnostic::new(Code::InvalidAttribute, name.span, message, help))
}

/// The mistake of an attribute that fits none of the [`FORMS`].
fn malformed(attribute: &Attribute) -> Diagnostic {
    let Name { text: name, span } = &attribute.name;
    if let Some((_, form)) = FORMS.iter().find(|(known, _)| known == name) {
        let message = format!("`@{name}` has the wrong arguments");
        return Diagnostic::new(
            Code::InvalidAttribute,
            attribute.span,
            message,
            format!("write {form}"),
        );
    }
    let known = FORMS.map(|(known, _)| known);
    let help = did_you_mean(name, known)
        .unwrap_or_else(|| format!("the attributes are @{}", known.join(", @")));
    Diagnostic::new(Code::UnknownAttribute, *span, format!("no attribute is named `{name}`"), help)
}

fn conflict(span: Span, message: &str, help: &str) -> Diagnostic {
    Diagnostic::new(Code::ConflictingAttributes, span, message, help)
}
