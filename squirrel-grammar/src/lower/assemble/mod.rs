//! Compiles a lowered grammar for the machine.

mod branches;
mod shortcuts;

use rustc_hash::FxHashSet;
use std::ops::Range;

use squirrel_runtime::program::{
    self, Block, Form, Lexeme, Line, Member, Op, Procedure, RUN_ENDS_ROW,
};

use super::facts::bytes_of;
use super::glossary::add_glossary;
use super::ir::{Expr, Grammar, Role, Rule, Spaced, Word};
use super::loops::cycles;
use super::prediction::Prediction;
use super::tables::Tables;
use crate::charset::CharSet;
use crate::{graph, model};

/// Stands for an address that is not known yet.
const LATER: u32 = u32::MAX;

impl Tables {
    /// Compiles `grammar`, which was lowered from `source`.
    pub fn new(grammar: &Grammar, source: &model::Grammar) -> Self {
        let (mut tables, next_row) = (Self::default(), RUN_ENDS_ROW + 1);
        let cycles = cycles(grammar);
        let prediction = Prediction::new(grammar, source);
        tables.lone_names = prediction.as_ref().map_or(Vec::new(), |it| it.lone_names(grammar));
        let mut assembler = Assembler {
            prediction: prediction.as_ref(),
            grammar,
            source,
            tables,
            next_row,
            cycles,
            stand_ins: super::operands::stand_ins(source),
            rule: None,
            member: None,
            captures: 0,
        };
        let code: Vec<_> = (0..grammar.rules.len()).map(|rule| assembler.procedure(rule)).collect();
        let mut blocks: Vec<_> = graph::post_order(&grammar.call_graph())
            .into_iter()
            .map(|rule| code[rule].clone())
            .collect();
        let rest = assembler.tables.ops.len();
        (assembler.rule, assembler.member, assembler.captures) = (None, None, 0);
        grammar.entries.iter().for_each(|&entry| assembler.entry(entry));
        assembler.lexemes();
        add_glossary(&mut assembler, grammar, source);
        blocks.push(rest..assembler.tables.ops.len());
        assembler.tables.measure_distances(&blocks);
        let mut tables = assembler.tables;
        for (index, definition) in (0..).zip(&source.definitions) {
            let message =
                definition.mistake.as_ref().map(|message| tables.symbol(Form::Name, message));
            tables.mistakes.extend(message.map(|symbol| (index, symbol)));
        }
        tables.prediction = prediction;
        tables
    }
}

pub(super) struct Assembler<'g> {
    grammar: &'g Grammar,
    source: &'g model::Grammar,
    pub(super) tables: Tables,
    prediction: Option<&'g Prediction>,
    next_row: u32,
    /// The rules of each cycle that grows a seed.
    cycles: Vec<Vec<usize>>,
    rule: Option<&'g Rule>,
    /// Its place in one of those.
    member: Option<Member>,
    /// Per rule of the model, any other definition that messages name in its place.
    stand_ins: Vec<Option<&'g model::Definition>>,
    /// How many captures are in scope.
    captures: usize,
}

impl<'g> Assembler<'g> {
    fn procedure(&mut self, index: usize) -> Range<usize> {
        let rule = &self.grammar.rules[index];
        let definition = rule.definition.map(|id| &self.source.definitions[id.0]);
        let display_name = definition.and_then(|definition| definition.display_name.as_deref());
        let spoken = self.stand_ins.get(index).copied().flatten().or(definition);
        let name = spoken.map_or("trivia", |it| it.display_name.as_deref().unwrap_or(&it.name));
        let is_hidden =
            definition.is_some_and(|definition| definition.visibility == model::Visibility::Hidden);
        let role = match rule.role {
            Role::Helper => program::Role::Helper,
            Role::Phrase if display_name.is_some() => program::Role::NamedPhrase,
            Role::Phrase if is_hidden => program::Role::HiddenPhrase,
            Role::Phrase => program::Role::Phrase,
            Role::Continuation => program::Role::Continuation,
            Role::Token => program::Role::Token,
            Role::Spacing => program::Role::Spacing(self.tables.set(rule.facts.first)),
        };
        let member = rule.cycle.and_then(|_| self.member(index));
        self.emit(Op::Call { procedure: index as u32, node: None });
        self.emit(Op::Halt);
        let (address, symbol, row) =
            (self.here(), self.tables.symbol(Form::Name, name), self.rows(2));
        let shortcut = self.shortcut(index);
        self.tables.procedures.push(Procedure {
            address,
            symbol,
            role,
            nests: rule.nests,
            row,
            member,
            reads: rule.facts.key(rule.captures > 0),
            shortcut,
        });
        (self.rule, self.member, self.captures) = (Some(rule), member, rule.captures);
        self.expr(&rule.body);
        self.emit(Op::Return);
        address as usize..self.tables.ops.len()
    }

    fn member(&mut self, rule: usize) -> Option<Member> {
        let chains = self.rows(2);
        (0..).zip(&self.cycles).find_map(|(cycle, members)| {
            let index = members.binary_search(&rule).ok()? as u32;
            Some(Member { cycle, index, count: members.len() as u32, chains })
        })
    }

    fn entry(&mut self, rule: Option<usize>) {
        self.tables.entries.push(self.here());
        let around = rule.and_then(|rule| self.grammar.rules[rule].skip_around);
        let skip = around.map_or(Expr::EMPTY, Expr::Call);
        let inner = rule.map_or(Expr::Choice(Vec::new()), Expr::Call);
        match around.filter(|_| self.grammar.facts(&inner).reads.line_break) {
            Some(skip) => self.spaced(&Spaced { skip, inner, gives_back: false }),
            None => [&skip, &inner].into_iter().for_each(|expr| self.expr(expr)),
        }
        self.emit(Op::AcceptPrefix);
        self.expr(&skip);
        self.emit(Op::Accept);
    }

    fn lexemes(&mut self) {
        let mut seen = FxHashSet::default();
        let skips: Vec<_> = self.grammar.skips.iter().copied().map(Expr::Call).collect();
        for lexeme in skips.iter().chain(self.grammar.lexemes()) {
            let address = self.here();
            self.expr(lexeme);
            if !seen.insert(self.tables.ops[address as usize]) {
                self.tables.ops.pop();
                continue;
            }
            self.emit(Op::AcceptPrefix);
            let first = self.tables.set(self.grammar.facts(lexeme).first);
            let is_spacing = matches!(lexeme, Expr::Call(rule) if self.grammar.rules[*rule].role == Role::Spacing);
            self.tables.lexemes.push(Lexeme { address, first, is_spacing });
        }
    }

    /// Adds code that matches `expr` as a prefix, and gives its address.
    pub(super) fn prefix(&mut self, expr: &Expr) -> u32 {
        let address = self.here();
        self.expr(expr);
        self.emit(Op::AcceptPrefix);
        address
    }

    fn expr(&mut self, expr: &Expr) {
        match expr {
            Expr::Literal(literal) => {
                let symbol = self.tables.symbol(Form::Literal, &literal.text);
                self.emit(match *literal.text.as_bytes() {
                    _ if literal.ignores_case => Op::Caseless { symbol },
                    [byte] => Op::Byte { byte, symbol },
                    _ => Op::Literal { symbol },
                });
            }
            Expr::Word(word) => self.word(word),
            Expr::Class(set, spelling) => self.class(set, spelling),
            Expr::Function(id) => {
                let path = &self.source.functions[id.0].path;
                let symbol =
                    self.tables.symbol(Form::Name, path.rsplit("::").next().unwrap_or(path));
                self.emit(Op::Function { function: id.0 as u32, symbol });
            }
            Expr::Call(rule) | Expr::Recursion(rule) => {
                self.emit(Op::Call { procedure: *rule as u32, node: None })
            }
            Expr::Sequence(items) => self.sequence(items),
            Expr::Choice(alternatives) => self.choice(alternatives),
            Expr::Repeat(repeat) => {
                self.repeat(repeat);
                self.trace();
            }
            Expr::Look { negated, inner } => {
                self.lookahead(*negated, inner);
                self.trace();
            }
            Expr::Node(kind, inner) => match **inner {
                Expr::Call(rule) => {
                    self.emit(Op::Call { procedure: rule as u32, node: Some(*kind) })
                }
                _ => self.between(Op::Open, inner, Op::Close(*kind)),
            },
            Expr::Wrap(kind) => self.emit(Op::Wrap(*kind)),
            Expr::Capture(parts) => {
                self.emit(Op::Mark);
                self.expr(&parts[0]);
                self.captures += 1;
                self.between(Op::Capture { is_first: self.captures == 1 }, &parts[1], Op::Restore);
                self.captures -= 1;
            }
            Expr::Pass(depths, call) => {
                for (passed, depth) in depths.iter().enumerate() {
                    self.emit(Op::Pass { depth: (depth + passed) as u32, is_first: passed == 0 });
                }
                self.expr(call);
                self.tables.ops.extend(depths.iter().map(|_| Op::Restore));
            }
            Expr::Line(line) => {
                let name = if *line == Line::Deeper { "an indented line" } else { "a new line" };
                let symbol = self.tables.symbol(Form::Name, name);
                self.emit(Op::Line { line: *line, symbol });
            }
            Expr::Block(block, inner) => {
                let name = if *block == Block::Indented { "an indented block" } else { "a block" };
                let symbol = self.tables.symbol(Form::Name, name);
                self.between(Op::Block { block: *block, symbol }, inner, Op::Restore);
            }
            Expr::BackReference(depth) => self.emit(Op::BackReference { depth: *depth as u32 }),
            Expr::When(when) => self.when(when),
            Expr::Spaced(spaced) => self.spaced(spaced),
            Expr::Search(search) => self.search(search),
        }
    }

    fn word(&mut self, Word { word, lexicon }: &Word) {
        let op = Op::Word {
            symbol: self.tables.symbol(Form::Literal, &word.literal.text),
            ignores_case: word.literal.ignores_case,
            stops: self.tables.set(word.stops),
            goes_on: self.tables.set(word.goes_on),
            lexicon: *lexicon as u32,
        };
        self.emit(op);
    }

    fn spaced(&mut self, Spaced { skip, inner, gives_back }: &Spaced) {
        let after =
            if self.grammar.facts(inner).reads.line_break { Op::AfterTrivia } else { Op::Mark };
        self.between(Op::Mark, &Expr::Call(*skip), after);
        self.expr(inner);
        let end: &[Op] = if *gives_back { &[Op::GiveBack] } else { &[Op::Restore, Op::Drop] };
        self.tables.ops.extend(end);
    }

    fn class(&mut self, set: &CharSet, spelling: &str) {
        let preferred = "a0A_x ".chars().chain('!'..='~').find(|&member| set.contains(member));
        let member = preferred.or(set.ranges().first().map(|range| range.0)).unwrap_or_default();
        let symbol = self.tables.symbol(Form::Class(member), spelling);
        let op = match bytes_of(set) {
            (sure, possible) if sure == possible => {
                Op::Class { set: self.tables.set(sure), symbol }
            }
            _ => {
                let (first, end) = self.tables.ranges(set);
                Op::Ranges { first, end, symbol }
            }
        };
        self.emit(op);
    }

    fn sequence(&mut self, items: &[Expr]) {
        let is_phrase =
            self.rule.is_some_and(|rule| matches!(rule.role, Role::Phrase | Role::Continuation));
        let pairs = if is_phrase { self.grammar.pairs(items) } else { Vec::new() };
        for (index, item) in items.iter().enumerate() {
            if let Some([(_, opener), (_, closer)]) =
                pairs.iter().find(|[opener, _]| opener.0 == index)
            {
                let [opener, closer] =
                    [opener, closer].map(|text| self.tables.symbol(Form::Literal, text));
                self.emit(Op::Bracket { opener, closer });
            }
            self.expr(item);
            if pairs.iter().any(|[_, closer]| closer.0 == index) {
                self.emit(Op::Drop);
            }
        }
    }

    /// While a seed grows, even a call that must fail has an effect, so none is left out.
    fn may_look_ahead(&self) -> bool {
        self.rule.is_none_or(|rule| rule.cycle.is_none())
    }

    fn between(&mut self, before: Op, inner: &Expr, after: Op) {
        self.emit(before);
        self.expr(inner);
        self.emit(after);
    }

    fn emit(&mut self, op: Op) {
        self.tables.ops.push(op);
    }

    fn here(&self) -> u32 {
        self.tables.ops.len() as u32
    }

    /// Makes the op at `address` jump to here.
    fn land(&mut self, address: u32) {
        let here = self.here();
        if let Op::Guard { otherwise: target, .. }
        | Op::Choice { otherwise: target, .. }
        | Op::Peek { otherwise: target, .. }
        | Op::Commit { to: target, .. }
        | Op::Bypass { to: target, .. }
        | Op::Jump { to: target }
        | Op::Scan { then: target, .. }
        | Op::Repeat { exit: target, .. }
        | Op::NextBranch { exit: target, .. }
        | Op::Look { after: target, .. } = &mut self.tables.ops[address as usize]
        {
            *target = here;
        }
    }

    fn rows(&mut self, count: u32) -> u32 {
        self.next_row += count;
        self.next_row - count
    }
}
