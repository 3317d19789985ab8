//! Literals, and where keywords and operators end: always found by running their rule.

use squirrel_grammar::model::{Literal, Role, RuleId};

use super::spacing::Region;
use super::{Naive, Scope};

impl<'a> Naive<'a> {
    /// Where `literal` ends, if it matches at `pos`.
    pub(super) fn literal(
        &mut self,
        literal: &Literal,
        pos: usize,
        scope: &Scope<'a>,
    ) -> Option<usize> {
        let end = self.text(literal, pos)?;
        match self.lexicon_of(literal, &scope.region) {
            Some(rule) if self.end_of(rule, pos) > Some(end) => None,
            _ => Some(end),
        }
    }

    /// Whether `rule` is an identifier rule, and one of its reserved words stands at `pos`.
    pub(super) fn is_reserved(&mut self, rule: RuleId, pos: usize) -> bool {
        let lexicons = self.grammar.lexicons.iter().filter(|lexicon| lexicon.rule == rule);
        lexicons.flat_map(|lexicon| &lexicon.reserved).any(|word| {
            self.text(&word.literal, pos).is_some_and(|end| self.end_of(rule, pos) <= Some(end))
        })
    }

    fn text(&self, literal: &Literal, pos: usize) -> Option<usize> {
        let fold = |it: char| String::from_iter(it.to_uppercase()).to_lowercase();
        literal.text.chars().try_fold(pos, |pos, wanted| {
            let found = self.input[pos..].chars().next()?;
            (found == wanted || literal.ignores_case && fold(found) == fold(wanted))
                .then_some(pos + found.len_utf8())
        })
    }

    /// The identifier rule if `literal` is a keyword, or the operator rule if it is an operator.
    fn lexicon_of(&mut self, literal: &Literal, region: &Region) -> Option<RuleId> {
        let &Region::Phrase { language, .. } = region else { return None };
        let definitions = self.grammar.definitions.iter().filter(|it| it.language == language);
        let identifier = definitions.clone().find(|it| matches!(it.role, Role::Identifier(_)));
        let operator = definitions.clone().find(|it| it.role == Role::Operator);
        let text = &literal.text;
        let cases = [text.clone(), text.to_lowercase(), text.to_uppercase()];
        let cases = &cases[..if literal.ignores_case { 3 } else { 1 }];
        [(identifier, &["", "x", "X", "0"][..]), (operator, &[""])].into_iter().find_map(
            |(definition, endings)| {
                let rule = definition?.rule.filter(|_| !text.is_empty())?;
                let mut texts = cases
                    .iter()
                    .flat_map(|text| endings.iter().map(move |it| format!("{text}{it}")));
                texts.any(|text| self.matches_all_of(rule, &text)).then_some(rule)
            },
        )
    }

    fn matches_all_of(&self, rule: RuleId, text: &str) -> bool {
        let (cycles, growths) = (self.cycles.clone(), Default::default());
        Naive { input: text, cycles, growths, ..*self }.end_of(rule, 0) == Some(text.len())
    }

    /// Where a match of the token `rule` would end, reserved words aside.
    fn end_of(&mut self, rule: RuleId, pos: usize) -> Option<usize> {
        let scope = Scope { is_lookahead: true, ..Scope::default() };
        self.evaluate(rule, pos, &scope).map(|(end, _)| end)
    }
}
