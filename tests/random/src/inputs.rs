//! Inputs for a grammar: random derivations, which are often valid, and damaged copies of them.

use fastrand::Rng;
use squirrel_grammar::model::{Block, Expr, ExprKind, Grammar, Line, Literal, Repeat, RuleId};

const COMMON: [char; 11] = ['a', 'b', 'c', 'é', ' ', '(', ')', ',', '#', '?', '\n'];
const RARE: [char; 6] = ['&', 'A', '\t', '\r', '\x0c', '\u{2028}'];

/// How many calls may be open before a derivation heads for its end.
const DEEPEST: usize = 60;
/// A rule with no end in sight, as in `A <- A A`, branches at every level and writes nothing.
const MOST_CALLS: usize = 100_000;

pub struct Inputs<'a> {
    grammar: &'a Grammar,
    /// How many calls deep each rule has to go at least.
    heights: Vec<usize>,
    pub rng: Rng,
}

impl<'a> Inputs<'a> {
    pub fn new(grammar: &'a Grammar, rng: Rng) -> Self {
        let mut heights = vec![usize::MAX; grammar.rules.len()];
        for _ in &grammar.rules {
            heights = grammar.rules.iter().map(|rule| height(&rule.body, &heights)).collect();
        }
        Self { grammar, heights, rng }
    }

    /// A derivation that stops choosing freely after about `size` steps, with up to `faults` edits.
    pub fn derived(&mut self, size: usize, faults: usize) -> String {
        let rule = self.grammar.definitions[0].rule.unwrap();
        let place = Place { rule, depth: 0, indent: String::new(), captures: Vec::new() };
        let mut writer =
            Writer { inputs: self, text: Vec::new(), steps_left: size, size, calls: 0 };
        writer.write(&writer.inputs.grammar.rules[rule.0].body, &place);
        let mut text = writer.text;
        for _ in 0..faults {
            let start = self.rng.usize(..=text.len());
            let end = text.len().min(start + self.rng.usize(..2));
            text.splice(start..end, self.character(|_| true).filter(|_| self.rng.bool()));
        }
        text.into_iter().collect()
    }

    /// A short derivation with a piece of it to repeat.
    pub fn repetitive(&mut self) -> Repetitive {
        let text: Vec<char> = self.derived(30, 0).chars().collect();
        let start = self.rng.usize(..text.len().max(1));
        let end = text.len().min(start + self.rng.usize(1..=4));
        let rest = if self.rng.bool() { &text[end..] } else { &[] };
        Repetitive([&text[..start], &text[start..end], rest].map(String::from_iter))
    }

    fn character(&mut self, fits: impl Fn(char) -> bool) -> Option<char> {
        let rare = RARE.into_iter().filter(|&it| fits(it));
        let common = COMMON.into_iter().filter(|&it| fits(it));
        let mut members = Vec::from_iter(common);
        if members.is_empty() || self.rng.u8(..4) == 0 {
            members.extend(rare);
        }
        self.rng.choice(members)
    }
}

/// A text whose middle part repeats.
#[derive(Debug)]
pub struct Repetitive([String; 3]);

impl Repetitive {
    /// The text with about `length` bytes in its middle.
    pub fn of_length(&self, length: usize) -> String {
        let [start, middle, end] = &self.0;
        format!("{start}{}{end}", middle.repeat(length / middle.len().max(1)))
    }
}

fn height(expr: &Expr, heights: &[usize]) -> usize {
    let parts = expr.children().into_iter().map(|part| height(part, heights));
    match &expr.kind {
        ExprKind::Call { rule, .. } => heights[rule.0].saturating_add(1),
        ExprKind::Choice(_) => parts.min().unwrap_or(0),
        ExprKind::Repeat(repeat) if repeat.min == 0 => 0,
        ExprKind::FollowedBy(_) | ExprKind::NotFollowedBy(_) => 0,
        _ => parts.max().unwrap_or(0),
    }
}

/// Where in a derivation an expression stands.
#[derive(Clone)]
struct Place {
    rule: RuleId,
    depth: usize,
    indent: String,
    /// The latest first.
    captures: Vec<Vec<char>>,
}

struct Writer<'a, 'g> {
    inputs: &'a mut Inputs<'g>,
    text: Vec<char>,
    steps_left: usize,
    size: usize,
    calls: usize,
}

impl Writer<'_, '_> {
    fn write(&mut self, expr: &Expr, place: &Place) {
        // Back-references to nested captures would double the text again and again.
        if self.text.len() > 2 * self.size + 10 {
            return;
        }
        self.steps_left = self.steps_left.saturating_sub(1);
        let is_free = self.steps_left > 0 && place.depth < DEEPEST;
        match &expr.kind {
            ExprKind::Literal(literal) => self.literal(literal),
            ExprKind::Class { set, .. } => {
                self.text.extend(self.inputs.character(|it| set.contains(it)));
            }
            ExprKind::Function(_) => self.put_one_of(&["ab", "(a)", "é"]),
            ExprKind::BackReference(depth) => self.text.extend(&place.captures[*depth]),
            ExprKind::Call { rule, captures, .. } => {
                let captures =
                    captures.iter().rev().map(|&it| place.captures[it].clone()).collect();
                self.call(&Place { rule: *rule, captures, ..place.clone() });
            }
            ExprKind::Choice(all) if is_free => {
                let index = self.inputs.rng.usize(..all.len());
                self.write(&all[index], place);
            }
            ExprKind::Choice(all) => {
                let lowest = all.iter().min_by_key(|it| height(it, &self.inputs.heights));
                self.write(lowest.unwrap(), place);
            }
            ExprKind::Repeat(repeat) => self.repeat(repeat, is_free, place),
            ExprKind::Sequence(items) => self.sequence(items, place.clone()),
            ExprKind::Label(_, inner) | ExprKind::Capture(inner) => self.write(inner, place),
            ExprKind::FollowedBy(_) | ExprKind::NotFollowedBy(_) => {}
            ExprKind::Line(Line::Deeper) => self.new_line(&format!("{} ", place.indent)),
            ExprKind::Line(_) => self.new_line(&place.indent),
            ExprKind::Block(block, item) => self.block(*block, item, is_free, place.clone()),
        }
    }

    fn call(&mut self, place: &Place) {
        self.calls += 1;
        if place.depth < 2 * DEEPEST && self.calls <= MOST_CALLS {
            let body = &self.inputs.grammar.rules[place.rule.0].body;
            self.write(body, &Place { depth: place.depth + 1, ..place.clone() });
        }
    }

    fn literal(&mut self, literal: &Literal) {
        for character in literal.text.chars() {
            match (character, self.inputs.rng.u8(..if literal.ignores_case { 4 } else { 1 })) {
                (_, 0) => self.text.push(character),
                ('k', 1) => self.text.push('\u{212a}'),
                ('s', 1) => self.text.push('ſ'),
                (_, 2) => self.text.extend(character.to_uppercase()),
                _ => self.text.extend(character.to_lowercase()),
            }
        }
    }

    fn sequence(&mut self, items: &[Expr], mut place: Place) {
        for item in items {
            let start = self.text.len();
            self.write(item, &place);
            if let ExprKind::Capture(_) = item.kind {
                place.captures.insert(0, self.text[start..].to_vec());
            }
            self.trivia(&place);
        }
    }

    fn repeat(&mut self, repeat: &Repeat, is_free: bool, place: &Place) {
        let most = if is_free { self.steps_left.min(2 + self.size / 8) } else { 0 };
        let more = self.inputs.rng.u32(..=most as u32);
        for index in 0..repeat.max.unwrap_or(u32::MAX).min(repeat.min + more) {
            if let Some(separator) = repeat.separator.as_ref().filter(|_| index > 0) {
                self.write(&separator.expr, place);
            }
            self.write(&repeat.item, place);
            self.trivia(place);
        }
    }

    fn block(&mut self, block: Block, item: &Expr, is_free: bool, mut place: Place) {
        if block == Block::Indented {
            place.indent += self.inputs.rng.choice([" ", " ", "  ", "\t"]).unwrap();
            self.new_line(&place.indent);
        } else {
            let line = self.text.rsplit(|&it| it == '\n' || it == '\r').next().unwrap();
            place.indent = line.iter().map(|&it| if it == '\t' { it } else { ' ' }).collect();
        }
        self.write(item, &place);
        for _ in 0..self.inputs.rng.usize(..if is_free { 3 + self.size / 16 } else { 2 }) {
            self.new_line(&place.indent);
            self.write(item, &place);
        }
    }

    fn new_line(&mut self, indent: &str) {
        self.put_one_of(&["\n", "\n", "\n", "\n", "\n", "\r\n", "\r", "\n \n", "\n\x0c", "\n#\n"]);
        self.text.extend(indent.chars());
    }

    /// Now and then, a match of one of the rule's trivia rules.
    fn trivia(&mut self, place: &Place) {
        let rules = self.inputs.grammar.trivia_in(place.rule);
        if let Some(&rule) = self.inputs.rng.choice(rules).filter(|_| self.inputs.rng.u8(..5) < 2) {
            let steps_left = std::mem::replace(&mut self.steps_left, 4);
            self.call(&Place { rule, depth: 0, ..place.clone() });
            self.steps_left = steps_left;
        }
    }

    fn put_one_of(&mut self, texts: &[&str]) {
        self.text.extend(self.inputs.rng.choice(texts).unwrap().chars());
    }
}
