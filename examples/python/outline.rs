//! The classes and functions of a Python file, read through typed views.

use squirrel::{Step, Tree};

use crate::python::{Rule, view};

/// Definitions nested deeper than this are indented no further.
const MOST_INDENTS: usize = 20;

/// A line per definition, indented by nesting: its line number, heading and summary.
pub fn outline(tree: &Tree<'_, Rule>) -> String {
    let (mut text, mut depth) = (String::new(), 0);
    for step in tree.root().walk() {
        match step {
            Step::Enter(node) => {
                let (name, heading, body) = match node.view::<view::Compound>() {
                    Some(view::Compound::Class(it)) => (it.name(), class_heading(it), it.body()),
                    Some(view::Compound::Function(it)) => {
                        (it.name(), function_heading(it), it.body())
                    }
                    _ => continue,
                };
                let (line, indent) = (name.location().line(), "  ".repeat(MOST_INDENTS.min(depth)));
                let summary = summary(body).map(|line| format!(": {line}")).unwrap_or_default();
                text += &format!("{line:5}  {indent}{}\n", one_line(&(heading + &summary)));
                depth += 1;
            }
            Step::Leave(node) => {
                depth -= usize::from(matches!(node.rule(), Some(Rule::Class | Rule::Function)));
            }
        }
    }
    text
}

fn class_heading(class: view::Class) -> String {
    let bases = class.bases().map_or("", |bases| bases.text());
    format!("{}class {}{bases}", decorators(class.decorators()), class.name().text())
}

fn function_heading(function: view::Function) -> String {
    use view::AnyParameter::{KeywordRest, Parameter, Rest, Slash};

    let parameters = function.parameters().parameters().map(|parameter| match parameter {
        Parameter(plain) => plain.parameter().text().to_owned(),
        Rest(rest) => format!("*{}", rest.parameter().map_or("", |name| name.text())),
        KeywordRest(rest) => format!("**{}", rest.parameter().text()),
        Slash(_) => "/".to_owned(),
    });
    format!(
        "{}{}def {}({}){}",
        decorators(function.decorators()),
        function.asynchronous().map_or("", |_| "async "),
        function.name().text(),
        parameters.collect::<Vec<_>>().join(", "),
        function.returns().map(|returns| format!(" -> {}", returns.text())).unwrap_or_default(),
    )
}

fn decorators<'t, 'i: 't>(decorators: impl Iterator<Item = view::Decorator<'t, 'i>>) -> String {
    decorators.map(|decorator| format!("@{} ", decorator.value().text())).collect()
}

/// The first line of the docstring, if `body` starts with one.
fn summary<'i>(body: view::Block<'_, 'i>) -> Option<&'i str> {
    let first = body.statements().next()?.view::<view::ExpressionStatement>()?;
    let string = first.value().view::<view::String>()?.text();
    let text = string.trim_start_matches(char::is_alphabetic).trim_matches(['"', '\'']);
    text.trim().lines().next()
}

/// `text` with one space for each run of white space and control characters.
fn one_line(text: &str) -> String {
    let words = text.split(|character: char| character.is_whitespace() || character.is_control());
    words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}
