//! The functions of a Lua file, read through typed views that allow for missing parts.

use squirrel::{Node, Recovered, Step, Tree};

use crate::lua::{Rule, view};

/// Functions nested deeper than this are indented no further.
const MOST_INDENTS: usize = 20;

/// A line per function: its line number, its name and its parameters, indented by nesting.
pub fn outline(tree: &Tree<'_, Rule>) -> String {
    let (mut text, mut depth) = (String::new(), 0);
    for step in tree.root().walk() {
        match step {
            Step::Enter(node) => {
                let Some(body) = node.view::<view::FunctionBody<Recovered>>() else { continue };
                let name = node.parent().and_then(name_of).unwrap_or("<anonymous>");
                let parameters: Vec<_> =
                    body.parameters().flatten().map(|one| one.text()).collect();
                let (line, indent) = (node.location().line(), "  ".repeat(MOST_INDENTS.min(depth)));
                text += &format!(
                    "{line:5}  {indent}{}({})\n",
                    name.escape_debug(),
                    parameters.join(", ")
                );
                depth += 1;
            }
            Step::Leave(node) => depth -= usize::from(node.rule() == Some(Rule::FunctionBody)),
        }
    }
    text
}

/// What a function is declared as, or else what it is assigned to.
fn name_of<'i>(function: Node<'_, 'i, Rule>) -> Option<&'i str> {
    use view::Statement::{Assign, Function, Local, LocalFunction};

    let owner = if function.rule() == Some(Rule::Lambda) { function.parent()? } else { function };
    if let Some(field) = owner.view::<view::Field<Recovered>>() {
        return Some(field.key()?.ok()?.text());
    }
    let is_this = |value: Result<view::Exp<'_, '_, Recovered>, _>| {
        value.is_ok_and(|value| value.span() == function.span())
    };
    Some(match owner.view::<view::Statement<Recovered>>()? {
        Function(declaration) => declaration.name().ok()?.text(),
        LocalFunction(declaration) => declaration.name().ok()?.text(),
        Assign(assignment) => {
            assignment.targets().nth(assignment.values().position(is_this)?)?.ok()?.text()
        }
        Local(local) => local.names().nth(local.values().position(is_this)?)?.ok()?.text(),
        _ => return None,
    })
}
