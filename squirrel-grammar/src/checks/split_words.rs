//! Words in tokens, which are no keywords: `@token Bool <- "true"` matches the start of `trueish`.

use rustc_hash::FxHashSet;
use squirrel_runtime::program::is_word_character;

use super::facts::Facts;
use super::spellings::{Calls, spellings};
use crate::analysis::trial::{Outcome, Sequel, trial};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Expr, ExprKind, Region, Role, RuleId, Span};

pub fn check(facts: &Facts, diagnostics: &mut Vec<Diagnostic>) {
    let grammar = facts.grammar;
    let phrases = facts.in_use.iter().filter(|rule| grammar.rules[rule.0].region != Region::Token);
    let calls = phrases.flat_map(|&rule| facts.body(rule).descendants().filter_map(Expr::callee));
    let mut seen = FxHashSet::default();
    for token in calls.filter(|&rule| seen.insert(rule)) {
        let definition = grammar.definition_of(token);
        let identifier = grammar.lexicons.iter().map(|lexicon| lexicon.rule).find(|&rule| {
            let other = grammar.definition_of(rule);
            matches!(other.role, Role::Identifier(_)) && other.language == definition.language
        });
        if definition.role == Role::Token
            && let Some(identifier) = identifier
        {
            diagnostics.extend(check_token(token, identifier, facts));
        }
    }
}

fn check_token(token: RuleId, identifier: RuleId, facts: &Facts) -> Option<Diagnostic> {
    let end = |rule, text: &str| match trial(facts.grammar, rule, text, Sequel::Nothing) {
        Outcome::Ends(end) => Some(end),
        _ => None,
    };
    let spellings = spellings(facts.grammar, facts.body(token), Calls::Expanded);
    spellings.iter().filter_map(|spelling| fixed_text(spelling)).find_map(|(text, span)| {
        let word = text.rsplit(' ').next().filter(|word| word.starts_with(char::is_alphabetic))?;
        let next = ['x', 'X', '0'].into_iter().find(|next| {
            end(token, &format!("{text}{next}")) == Some(text.len())
                && end(identifier, &format!("{word}{next}")) == Some(word.len() + 1)
        })?;
        let name = facts.name(token);
        let message = format!(
            "in a token `{word}` is no keyword, so `{name}` matches the start of `{text}{next}`"
        );
        let help = format!(
            "remove `@token` from `{name}`, or follow the word with `!` and the characters that \
             continue `{}`",
            facts.name(identifier)
        );
        let definition = facts.grammar.definition_of(token).span;
        // A helper may serve other tokens, which do end its words.
        let span = if facts.body(token).span.contains(span) { span } else { definition };
        Some(Diagnostic::new(Code::SplitsWord, span, message, help))
    })
}

/// The text that `spelling` spells out letter by letter, and the place of its last part.
fn fixed_text(spelling: &[&Expr]) -> Option<(String, Span)> {
    let mut text = String::new();
    for part in spelling {
        match &part.kind {
            ExprKind::Literal(literal) => text += &literal.text,
            ExprKind::Class { set, .. } => text.push(match *set.ranges() {
                // One letter in either case, as in `[iI] [fF]`.
                [(upper, high), (low, lower)] if (upper, low) == (high, lower) => {
                    upper.eq_ignore_ascii_case(&lower).then_some(lower)?
                }
                _ if set.contains(' ') && !set.contains('a') => ' ',
                _ => return None,
            }),
            ExprKind::FollowedBy(_) | ExprKind::NotFollowedBy(_) => {}
            _ => return None,
        }
    }
    text.ends_with(is_word_character).then_some((text, spelling.last()?.span))
}
