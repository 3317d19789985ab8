//! Gives each rule a copy for every region that it is called in.
//!
//! Spacing flows down from caller to callee, and is known before any input is. So in
//! `@token Text <- '"' Pair '"'` the rule `Pair` is another than where a phrase calls it, and no
//! rule has to ask at run time what to skip.

use rustc_hash::FxHashMap;

use crate::model::{
    DefinitionId, Expr, ExprKind, Grammar, LanguageId, Region, Role, Rule, RuleId, Spacing,
    SpacingId,
};

pub(super) fn split_by_region(grammar: &mut Grammar) {
    let tokens_differ = grammar.definitions.iter().any(|definition| {
        !matches!(definition.role, Role::Phrase | Role::Token)
            || definition.spacing != Spacing::Inherited
    });
    let mut splitter = Splitter {
        grammar,
        tokens_differ,
        copies: Vec::new(),
        indices: FxHashMap::default(),
        spacings: Vec::new(),
        usual: FxHashMap::default(),
    };
    let entries: Vec<_> = (grammar.definitions.iter())
        .map(|definition| Some(splitter.callee(definition.rule?, None)))
        .collect();
    let mut rules = Vec::new();
    while let Some(&(original, region)) = splitter.copies.get(rules.len()) {
        let mut rule = Rule { region, ..grammar.rules[original.0].clone() };
        splitter.redirect(&mut rule.body, (grammar.definition_of(original).language, region));
        rules.push(rule);
    }
    (grammar.spacings, grammar.rules) = (splitter.spacings, rules);
    for (definition, entry) in grammar.definitions.iter_mut().zip(entries) {
        definition.rule = entry;
    }
}

/// Where a call is made.
type Caller = (LanguageId, Region);

struct Splitter<'g> {
    grammar: &'g Grammar,
    /// Whether a rule can mean something else inside a token than outside.
    tokens_differ: bool,
    /// The rules to make, in order.
    copies: Vec<(RuleId, Region)>,
    indices: FxHashMap<(RuleId, Region), RuleId>,
    spacings: Vec<Vec<RuleId>>,
    usual: FxHashMap<LanguageId, Region>,
}

impl Splitter<'_> {
    fn redirect(&mut self, expr: &mut Expr, caller: Caller) {
        if let ExprKind::Call { rule, .. } = &mut expr.kind {
            *rule = self.callee(*rule, Some(caller));
        }
        expr.children_mut().into_iter().for_each(|child| self.redirect(child, caller));
    }

    /// The copy of `rule` that `caller` calls, or that a parse starts with.
    fn callee(&mut self, rule: RuleId, caller: Option<Caller>) -> RuleId {
        let definition = self.grammar.definition_of(rule);
        let region = match (&definition.spacing, caller) {
            _ if definition.role != Role::Phrase => Region::Token,
            (Spacing::Rules(trivia), _) => self.skipping(trivia),
            (Spacing::Inherited, Some((_, Region::Token))) if self.tokens_differ => Region::Token,
            (Spacing::Inherited, Some((language, region @ Region::Phrase(_))))
                if language == definition.language =>
            {
                region
            }
            _ => self.usual(definition.language),
        };
        self.copy(rule, region)
    }

    fn usual(&mut self, language: LanguageId) -> Region {
        if let Some(&region) = self.usual.get(&language) {
            return region;
        }
        let trivia: Vec<_> = (self.grammar.definitions.iter().enumerate())
            .filter(|(_, rule)| rule.role == Role::Trivia && rule.language == language)
            .map(|(index, _)| DefinitionId(index))
            .collect();
        let region = self.skipping(&trivia);
        self.usual.insert(language, region);
        region
    }

    fn skipping(&mut self, trivia: &[DefinitionId]) -> Region {
        let rules = trivia.iter().filter_map(|id| self.grammar.definitions[id.0].rule);
        let rules: Vec<_> = rules.map(|rule| self.copy(rule, Region::Token)).collect();
        let known = self.spacings.iter().position(|spacing| *spacing == rules);
        Region::Phrase(SpacingId(known.unwrap_or_else(|| {
            self.spacings.push(rules);
            self.spacings.len() - 1
        })))
    }

    fn copy(&mut self, rule: RuleId, region: Region) -> RuleId {
        *self.indices.entry((rule, region)).or_insert_with(|| {
            self.copies.push((rule, region));
            RuleId(self.copies.len() - 1)
        })
    }
}
