//! Which literals are keywords or operators, and which bytes show where each ends.
//!
//! Nothing is guessed from the form of the identifier rule: it is run on the literal, and on the
//! literal with each kind of character after it.

use rustc_hash::FxHashSet;
use squirrel_runtime::program::{ByteSet, fold, is_word_character};

use super::trial::{Outcome, Sequel, trial};
use crate::charset::CharSet;
use crate::model::{
    ExprKind, Grammar, LanguageId, Lexicon, Literal, Region, Reserved, Role, RuleId, Word,
};

/// The characters outside ASCII that fold into it.
const FOLD_INTO_ASCII: [char; 2] = ['\u{212a}', '\u{17f}'];

/// Identifier rules come first, so a literal that is a word of both is a keyword.
pub(super) fn lexicons(grammar: &Grammar) -> Vec<Lexicon> {
    let with_role = |is_wanted: fn(&Role) -> bool| {
        grammar.definitions.iter().filter(move |definition| is_wanted(&definition.role))
    };
    with_role(|role| matches!(role, Role::Identifier(_)))
        .chain(with_role(|role| *role == Role::Operator))
        .filter_map(|definition| Some(lexicon(grammar, definition.rule?)))
        .collect()
}

fn lexicon(grammar: &Grammar, rule: RuleId) -> Lexicon {
    let definition = grammar.definition_of(rule);
    let speller = Speller::new(grammar, rule);
    let phrases =
        grammar.rule_ids().filter(|&other| is_phrase_of(grammar, other, definition.language));
    let words: Vec<Word> = literals(grammar, &mut { phrases })
        .into_iter()
        .filter(|literal| speller.is_word(literal))
        .map(|literal| speller.word(literal))
        .collect();
    let reserved = match &definition.role {
        Role::Identifier(Reserved::Words(listed)) => {
            listed.iter().map(|literal| speller.word(literal)).collect()
        }
        Role::Identifier(Reserved::KeywordsBut(contextual)) => {
            let phrases = phrases_in_use(grammar).into_iter();
            let mut phrases = phrases.filter(|&it| is_phrase_of(grammar, it, definition.language));
            let in_use: FxHashSet<_> = literals(grammar, &mut phrases).into_iter().collect();
            let is_reserved = |word: &&Word| {
                in_use.contains(&word.literal)
                    && !contextual.iter().any(|other| is_same_word(other, &word.literal))
            };
            words.iter().filter(is_reserved).cloned().collect()
        }
        _ => Vec::new(),
    };
    Lexicon { rule, words, reserved }
}

fn is_same_word(one: &Literal, other: &Literal) -> bool {
    one.text == other.text
        || (one.ignores_case || other.ignores_case)
            && one.text.chars().map(fold).eq(other.text.chars().map(fold))
}

fn is_phrase_of(grammar: &Grammar, rule: RuleId, language: LanguageId) -> bool {
    grammar.rules[rule.0].region != Region::Token
        && grammar.definition_of(rule).language == language
}

/// The distinct literals in `rules`, in order.
fn literals<'g>(grammar: &'g Grammar, rules: &mut dyn Iterator<Item = RuleId>) -> Vec<&'g Literal> {
    let (mut seen, mut literals) = (FxHashSet::default(), Vec::new());
    for expr in rules.flat_map(|rule| grammar.rules[rule.0].body.descendants()) {
        if let ExprKind::Literal(literal) = &expr.kind
            && !literal.text.is_empty()
            && seen.insert(literal)
        {
            literals.push(literal);
        }
    }
    literals
}

/// All rules but those of definitions that only tokens call, which are phrases only as start rules.
fn phrases_in_use(grammar: &Grammar) -> Vec<RuleId> {
    let mut in_tokens = vec![false; grammar.definitions.len()];
    let mut in_phrases = in_tokens.clone();
    for rule in &grammar.rules {
        for callee in rule.body.descendants().filter_map(|expr| expr.callee()) {
            let callee = &grammar.rules[callee.0];
            let users =
                if callee.region == Region::Token { &mut in_tokens } else { &mut in_phrases };
            users[callee.definition.0] = true;
        }
    }
    let counts = |rule: &RuleId| {
        let id = grammar.rules[rule.0].definition.0;
        id == 0 || in_phrases[id] || !in_tokens[id]
    };
    grammar.rule_ids().filter(counts).collect()
}

/// Asks an identifier or operator rule about literals.
struct Speller<'g> {
    grammar: &'g Grammar,
    rule: RuleId,
    /// The sets that the rule tests characters against.
    sets: Vec<CharSet>,
    /// Bytes that start characters which none of those tells apart, each group with one of them.
    groups: Vec<(char, ByteSet)>,
}

impl<'g> Speller<'g> {
    fn new(grammar: &'g Grammar, rule: RuleId) -> Self {
        let mut sets = Vec::new();
        for rule in grammar.reachable_from(vec![rule]) {
            for expr in grammar.rules[rule.0].body.descendants() {
                match &expr.kind {
                    ExprKind::Class { set, .. } => sets.push(set.clone()),
                    ExprKind::Literal(Literal { text, ignores_case }) => {
                        sets.extend(text.chars().map(|character| match ignores_case {
                            true => cases_of(character),
                            false => CharSet::single(character),
                        }));
                    }
                    _ => {}
                }
            }
        }
        let mut seen = FxHashSet::default();
        sets.retain(|set| seen.insert(set.clone()));

        let mut groups: Vec<(char, ByteSet)> = Vec::new();
        for byte in 0..=127 {
            let (character, only) = (char::from(byte), ByteSet::range(byte, byte));
            match groups.iter_mut().find(|(other, _)| are_alike(&sets, character, *other)) {
                Some((_, bytes)) => *bytes = *bytes | only,
                None => groups.push((character, only)),
            }
        }
        let wide = CharSet::from_ranges([('\u{80}', char::MAX)]);
        if sets.iter().all(|set| wide.is_subset(set) || wide.is_subset(&set.complement())) {
            groups.push(('\u{80}', ByteSet::WIDE));
        }
        Self { grammar, rule, sets, groups }
    }

    /// Whether the rule matches all of `literal`. One that refuses keywords by itself, or needs
    /// more than a sigil, matches it with one more letter or digit.
    fn is_word(&self, literal: &Literal) -> bool {
        let is_operator = self.grammar.definition_of(self.rule).role == Role::Operator;
        let is_matched = |text: &str| match trial(self.grammar, self.rule, text, Sequel::Nothing) {
            Outcome::Fails => false,
            Outcome::Ends(end) => end == text.len(),
            Outcome::EndsAtLeast(end) if end == text.len() => true,
            // Running the rule at each use decides it, which would be wasted on most punctuation.
            _ => literal.text.contains(is_word_character) != is_operator,
        };
        let cases =
            [literal.text.clone(), literal.text.to_lowercase(), literal.text.to_uppercase()];
        let endings: &[&str] = if is_operator { &[""] } else { &["", "x", "X", "0"] };
        cases[..if literal.ignores_case { 3 } else { 1 }]
            .iter()
            .any(|text| endings.iter().any(|ending| is_matched(&format!("{text}{ending}"))))
    }

    fn word(&self, literal: &Literal) -> Word {
        let (stops, goes_on) = (ByteSet::EMPTY, ByteSet::EMPTY);
        let mut word = Word { literal: literal.clone(), stops, goes_on, is_matched_whole: false };
        if literal.ignores_case && !self.ignores_case_of(&literal.text) {
            return word;
        }
        let (length, run) = (literal.text.len(), |text: &str| {
            trial(self.grammar, self.rule, text, Sequel::Anything)
        });
        word.is_matched_whole = matches!(
            run(&literal.text),
            Outcome::Ends(end) | Outcome::EndsAtLeast(end) if end == length
        );
        for &(next, bytes) in &self.groups {
            match run(&format!("{}{next}", literal.text)) {
                Outcome::Ends(end) | Outcome::EndsAtLeast(end) if end > length => {
                    word.goes_on = word.goes_on | bytes;
                }
                Outcome::Ends(_) | Outcome::Fails => word.stops = word.stops | bytes,
                Outcome::EndsAtLeast(_) | Outcome::Unknown => {}
            }
        }
        word
    }

    /// Whether the rule reads all ASCII spellings of `text` alike. The others are longer, by which
    /// the engines know to run it.
    fn ignores_case_of(&self, text: &str) -> bool {
        let is_alike =
            |it: char| are_alike(&self.sets, it.to_ascii_lowercase(), it.to_ascii_uppercase());
        text.is_ascii() && text.chars().all(is_alike)
    }
}

fn are_alike(sets: &[CharSet], one: char, other: char) -> bool {
    sets.iter().all(|set| set.contains(one) == set.contains(other))
}

/// The characters that match `character` in any case, or more if it is not ASCII.
fn cases_of(character: char) -> CharSet {
    let folded = fold(character);
    let cases = [character, folded, folded.to_ascii_uppercase()].into_iter();
    let cases = cases.chain(FOLD_INTO_ASCII.into_iter().filter(|&other| fold(other) == folded));
    CharSet::from_ranges(cases.map(|case| (case, case)))
}
