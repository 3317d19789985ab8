//! Spells out nodes, words, lists, blocks and the places where trivia may stand.

use rustc_hash::FxHashMap;
use squirrel_runtime::program::{Block, Kind, Line};

use super::ir::{Expr, Grammar, Rule, Spaced, Word};
use super::{keywords, trivia};
use crate::model::{self, ExprKind, Region, RuleId, Visibility};

pub(super) fn desugar(source: &model::Grammar) -> Grammar {
    let rules = source.rules.iter().map(|rule| {
        let mut lowered =
            Rule::new(Some(rule.definition), Expr::EMPTY, rule.region == Region::Token);
        (lowered.captures, lowered.cycle) = (rule.captures, rule.cycle);
        lowered.facts.is_nullable = rule.can_be_empty;
        lowered
    });
    let entries = source.definitions.iter().map(|definition| Some(definition.rule?.0)).collect();
    let mut grammar = Grammar { rules: rules.collect(), entries, skips: Vec::new() };
    let lexicons = keywords::add_lexicons(&mut grammar, source);
    let longest = source.rule_ids().filter(|&rule| source.definition_of(rule).longest.is_some());
    let longest: Vec<usize> = longest.filter_map(|rule| source.rules[rule.0].cycle).collect();
    let has_layout = source.rules.iter().flat_map(|rule| rule.body.descendants()).any(|expr| {
        matches!(expr.kind, ExprKind::Line(Line::Next | Line::Deeper) | ExprKind::Block(..))
    });

    let mut pass = Desugar {
        source,
        grammar,
        lexicons: &lexicons,
        skips: FxHashMap::default(),
        rule: RuleId(0),
        captures: 0,
        is_longest: false,
    };
    for (id, rule) in source.rule_ids().zip(&source.rules) {
        (pass.rule, pass.captures) = (id, rule.captures);
        pass.is_longest = rule.cycle.is_some_and(|cycle| longest.contains(&cycle));
        let mut body = pass.expr(&rule.body);
        if source.definition_of(id).mistake.is_some() {
            body = Expr::Node(Kind::Mistake(rule.definition.0 as u16), Box::new(body));
        }
        let skip_around = match rule.region {
            Region::Phrase(_) if has_layout => Some(pass.skip(Skipped::Lines)),
            _ => pass.trivia(),
        };
        let lowered = &mut pass.grammar.rules[id.0];
        (lowered.body, lowered.skip_around) = (body, skip_around);
    }
    keywords::reserve_words(&mut pass.grammar, source, &lexicons);
    pass.grammar
}

/// What a rule that skips takes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Skipped {
    Trivia,
    /// Trivia, blanks and line breaks.
    Lines,
}

struct Desugar<'g> {
    source: &'g model::Grammar,
    grammar: Grammar,
    /// Per lexicon, the rule that its words consult.
    lexicons: &'g [usize],
    skips: FxHashMap<(&'g [RuleId], Skipped), usize>,
    rule: RuleId,
    /// How many captures are in scope.
    captures: usize,
    /// Whether the rule is in a `@longest` cycle.
    is_longest: bool,
}

impl Desugar<'_> {
    fn expr(&mut self, expr: &model::Expr) -> Expr {
        match &expr.kind {
            ExprKind::Literal(literal) if literal.text.is_empty() => Expr::EMPTY,
            ExprKind::Literal(literal) => match self.source.word(self.rule, literal) {
                Some((lexicon, word)) => Expr::Word(Box::new(Word {
                    word: word.clone(),
                    lexicon: self.lexicons[lexicon],
                })),
                None => Expr::Literal(literal.clone()),
            },
            ExprKind::Class { set, spelling } => Expr::Class(set.clone(), spelling.clone()),
            ExprKind::Function(function) => Expr::Function(*function),
            ExprKind::Call { rule, visibility, captures, is_left_recursive } => {
                let call =
                    if *is_left_recursive { Expr::Recursion(rule.0) } else { Expr::Call(rule.0) };
                let index = self.source.rules[rule.0].definition.0 as u16;
                let call = match visibility {
                    Visibility::Visible => Expr::Node(Kind::Rule(index), Box::new(call)),
                    Visibility::Collapsing => Expr::Node(Kind::Collapsing(index), Box::new(call)),
                    Visibility::Hidden => call,
                };
                let is_as_they_are =
                    captures.is_empty() || captures.iter().copied().eq((0..self.captures).rev());
                if is_as_they_are { call } else { Expr::Pass(captures.clone(), Box::new(call)) }
            }
            ExprKind::Sequence(items) => self.sequence(items),
            ExprKind::Choice(alternatives) => {
                let alternatives = alternatives.iter().map(|it| self.expr(it)).collect();
                // There a group with no recursion is ordered, and the choice around it is not.
                if self.is_longest {
                    Expr::Choice(alternatives)
                } else {
                    Expr::choice(alternatives)
                }
            }
            ExprKind::Repeat(repeat) => self.repeat(repeat, None),
            ExprKind::FollowedBy(inner) => {
                Expr::Look { negated: false, inner: Box::new(self.expr(inner)) }
            }
            ExprKind::NotFollowedBy(inner) => self.expr(inner).not(),
            ExprKind::Label(label, inner) => {
                let field = Kind::Field(label.0 as u16);
                match &inner.kind {
                    ExprKind::Repeat(repeat) => self.repeat(repeat, Some(field)),
                    _ => Expr::Node(field, Box::new(self.expr(inner))),
                }
            }
            ExprKind::Capture(inner) => {
                let captured = self.expr(inner);
                self.captures += 1;
                captured
            }
            ExprKind::BackReference(depth) => Expr::BackReference(*depth),
            ExprKind::Line(Line::Ended) => Expr::Line(Line::Ended),
            ExprKind::Line(line) => self.past_lines(Expr::Line(*line)),
            ExprKind::Block(block, item) => self.block(*block, item),
        }
    }

    fn sequence(&mut self, items: &[model::Expr]) -> Expr {
        let outer_captures = self.captures;
        let lowered: Vec<Expr> = items.iter().map(|item| self.expr(item)).collect();
        self.captures = outer_captures;
        // Put together from the end, since a capture holds all that follows it.
        let mut reversed = Vec::new();
        for (index, mut lowered) in lowered.into_iter().enumerate().rev() {
            if let ExprKind::Capture(_) = items[index].kind {
                let rest = Expr::sequence(reversed.drain(..).rev());
                lowered = Expr::Capture(Box::new([lowered, rest]));
            }
            reversed.push(if index == 0 { lowered } else { self.spaced(lowered) });
        }
        Expr::sequence(reversed.into_iter().rev())
    }

    /// A `field` goes inside what is optional, so that it is absent rather than empty.
    fn repeat(&mut self, repeat: &model::Repeat, field: Option<Kind>) -> Expr {
        let in_field = |expr| match field {
            Some(kind) => Expr::Node(kind, Box::new(expr)),
            None => expr,
        };
        let item = self.expr(&repeat.item);
        let others =
            |item: Expr| item.repeated(repeat.min.saturating_sub(1), repeat.max.map(|max| max - 1));
        let some = match &repeat.separator {
            None if repeat.max == Some(1) => item,
            // A route has to start with the recursion itself.
            None if self.is_longest && item.is_recursive() => {
                let some = Expr::sequence([item.clone(), others(self.spaced(item))]);
                return in_field(if repeat.min == 0 { some.optional() } else { some });
            }
            None => return in_field(self.spaced(item).repeated(repeat.min, repeat.max)),
            Some(separator) => {
                let mark = self.expr(&separator.expr);
                let mut parts = vec![item.clone()];
                if repeat.max != Some(1) {
                    let pair = Expr::sequence([mark.clone(), self.spaced(item)]);
                    parts.push(others(self.spaced(pair)));
                }
                parts.extend(separator.may_trail.then(|| self.spaced(mark.optional())));
                Expr::sequence(parts)
            }
        };
        if repeat.min == 0 { in_field(some).optional() } else { in_field(some) }
    }

    fn block(&mut self, block: Block, item: &model::Expr) -> Expr {
        let item = self.expr(item);
        let next = self.past_lines(Expr::sequence([Expr::Line(Line::Next), item.clone()]));
        let items = Expr::Block(block, Box::new(Expr::sequence([item, next.repeated(0, None)])));
        match block {
            Block::Indented => self.past_lines(items),
            Block::Aligned => items,
        }
    }

    fn spaced(&mut self, inner: Expr) -> Expr {
        match self.trivia() {
            Some(skip) => Expr::Spaced(Box::new(Spaced { skip, inner, gives_back: true })),
            None => inner,
        }
    }

    fn past_lines(&mut self, inner: Expr) -> Expr {
        Expr::Spaced(Box::new(Spaced { skip: self.skip(Skipped::Lines), inner, gives_back: false }))
    }

    /// The rule that skips the present rule's trivia, if it has any.
    fn trivia(&mut self) -> Option<usize> {
        (!self.source.trivia_in(self.rule).is_empty()).then(|| self.skip(Skipped::Trivia))
    }

    fn skip(&mut self, skipped: Skipped) -> usize {
        let (source, grammar) = (self.source, &mut self.grammar);
        let rules = source.trivia_in(self.rule);
        *self.skips.entry((rules, skipped)).or_insert_with(|| {
            let blank = (skipped == Skipped::Lines).then(trivia::blank);
            trivia::add_skip(grammar, source, rules, blank)
        })
    }
}
