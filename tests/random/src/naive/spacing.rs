//! Which trivia a rule skips, and skipping it.

use squirrel_grammar::model::{self, DefinitionId, LanguageId, Role, RuleId, Spacing, Visibility};

use super::{Item, Match, Naive, Scope, Tag};

/// How a rule reads the text between its elements.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Region {
    #[default]
    Token,
    Phrase {
        language: LanguageId,
        trivia: Vec<DefinitionId>,
    },
}

/// What is skipped.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Gap {
    Trivia,
    /// Blanks and line breaks too.
    Lines,
}

impl<'a> Naive<'a> {
    /// The region of `rule` when it is called from `caller`, or when a parse starts with it.
    pub(super) fn region_of(&self, rule: RuleId, caller: Option<&Region>) -> Region {
        let definition = self.grammar.definition_of(rule);
        let language = definition.language;
        let usual = (self.grammar.definitions.iter().zip(0..))
            .filter(|(other, _)| other.role == Role::Trivia && other.language == language)
            .map(|(_, index)| DefinitionId(index));
        match (&definition.spacing, caller) {
            _ if definition.role != Role::Phrase => Region::Token,
            (Spacing::Rules(trivia), _) => Region::Phrase { language, trivia: trivia.clone() },
            (Spacing::Inherited, Some(Region::Token)) => Region::Token,
            (Spacing::Inherited, Some(same @ Region::Phrase { language: outer, .. }))
                if *outer == language =>
            {
                same.clone()
            }
            _ => Region::Phrase { language, trivia: usual.collect() },
        }
    }

    /// The region of a rule that is evaluated with no call.
    pub(super) fn region_in_model(&self, rule: RuleId) -> Region {
        let grammar = self.grammar;
        let trivia = grammar.trivia_in(rule).iter().map(|it| grammar.rules[it.0].definition);
        match grammar.rules[rule.0].region {
            model::Region::Token => Region::Token,
            model::Region::Phrase(_) => Region::Phrase {
                language: grammar.definition_of(rule).language,
                trivia: trivia.collect(),
            },
        }
    }

    /// Skips trivia before an element, unless that matches nothing.
    pub(super) fn spaced(
        &mut self,
        pos: usize,
        scope: &Scope<'a>,
        element: impl FnOnce(&mut Self, usize, &Scope<'a>) -> Match,
    ) -> Match {
        let (start, mut made, scope) = self.skip(pos, scope, Gap::Trivia);
        let (end, mut items) = element(self, start, &scope)?;
        if end == start {
            move_to(&mut items, pos);
            return Some((pos, items));
        }
        made.extend(items);
        Some((end, made))
    }

    /// Where the `gap` at `start` ends, its nodes, and the scope after it.
    pub(super) fn skip(
        &mut self,
        start: usize,
        scope: &Scope<'a>,
        gap: Gap,
    ) -> (usize, Vec<Item>, Scope<'a>) {
        let (mut pos, mut made) = (start, Vec::new());
        loop {
            let blank =
                gap == Gap::Lines && self.input[pos..].starts_with([' ', '\t', '\x0c', '\r', '\n']);
            let next =
                self.trivia(pos, scope).or_else(|| self.advance(pos + blank.then_some(1)?, scope));
            let Some((end, items)) = next else { break };
            made.extend(items);
            pos = end;
        }
        let has_break = scope.break_at == Some(start)
            || self.input[start..pos].contains(['\n', '\r', '\u{2028}', '\u{2029}']);
        (pos, made, Scope { break_at: has_break.then_some(pos), ..scope.clone() })
    }

    /// The match of the first trivia rule that takes some text.
    fn trivia(&mut self, pos: usize, scope: &Scope<'a>) -> Match {
        let Region::Phrase { trivia, .. } = &scope.region else { return None };
        let scope = Scope { is_lookahead: scope.is_lookahead, ..Scope::default() };
        trivia.iter().find_map(|id| {
            let definition = &self.grammar.definitions[id.0];
            let (end, children) =
                self.call(definition.rule?, pos, &scope).filter(|&(end, _)| end > pos)?;
            let node = Item { tag: Tag::Trivia(id.0), span: pos..end, children };
            let is_hidden = definition.visibility == Visibility::Hidden;
            Some((end, if is_hidden { node.children } else { vec![node] }))
        })
    }
}

fn move_to(items: &mut [Item], pos: usize) {
    for item in items {
        item.span = pos..pos;
        move_to(&mut item.children, pos);
    }
}
