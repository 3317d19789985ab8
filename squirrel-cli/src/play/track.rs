//! A rule as the page draws it in a railroad diagram.

use serde::Serialize;
use squirrel_grammar::sources::File;
use squirrel_grammar::syntax::{Expr, ExprKind, Repeat};

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Track {
    Literal {
        text: String,
    },
    Terminal {
        text: String,
    },
    /// A use of a parameter, or of the rule with this place among all rules.
    Rule {
        text: String,
        rule: Option<usize>,
    },
    Sequence {
        items: Vec<Track>,
    },
    Choice {
        items: Vec<Track>,
    },
    /// An item, and perhaps a separator on the way back.
    Loop {
        items: Vec<Track>,
    },
    /// A frame with a caption.
    Group {
        text: String,
        items: Vec<Track>,
    },
}

/// Lays tracks for the expressions of one file. Their depth is within the notation's limit.
pub struct Layer<'a> {
    pub file: &'a File,
    /// The place among all rules of the one that a name means, given where the name starts.
    pub rule_named_at: &'a dyn Fn(usize) -> Option<usize>,
}

impl Layer<'_> {
    pub fn track(&self, expr: &Expr) -> Track {
        let text = || self.file.text[self.file.range(expr.span)].to_owned();
        let items = || expr.children().into_iter().map(|child| self.track(child)).collect();
        let group = |text: String| Track::Group { text, items: items() };
        match &expr.kind {
            ExprKind::Literal(_) => Track::Literal { text: text() },
            ExprKind::Reference(reference) => {
                let rule = (self.rule_named_at)(reference.path.name.span.start);
                Track::Rule { text: text().split_whitespace().collect::<Vec<_>>().join(" "), rule }
            }
            ExprKind::Sequence(_) => Track::Sequence { items: items() },
            ExprKind::Choice(_) => Track::Choice { items: items() },
            ExprKind::Repeat(repeat) => self.repeat(repeat),
            ExprKind::FollowedBy(_) => group("followed by".to_owned()),
            ExprKind::NotFollowedBy(_) => group("not followed by".to_owned()),
            ExprKind::Label(name, _) => group(name.text.clone()),
            ExprKind::Capture(name, _) => group(format!("${}", name.text)),
            ExprKind::Block(block, _) => Track::Group {
                text: format!("@{block:?}").to_lowercase(),
                items: vec![Track::Loop { items: items() }],
            },
            ExprKind::Invalid
            | ExprKind::Class { .. }
            | ExprKind::Function { .. }
            | ExprKind::BackReference(_)
            | ExprKind::Line(_) => Track::Terminal { text: text() },
        }
    }

    fn repeat(&self, Repeat { item, min, max, separator }: &Repeat) -> Track {
        let mut track = self.track(item);
        if *max != Some(1) {
            let between = separator.iter().map(|separator| self.track(&separator.expr));
            track = Track::Loop { items: [track].into_iter().chain(between).collect() };
        }
        let count = match (*min, *max) {
            (0 | 1, None | Some(1)) => None,
            (min, None) => Some(format!("at least {min} times")),
            (min, Some(max)) if min == max => Some(format!("{min} times")),
            (min, Some(max)) => Some(format!("{min} to {max} times")),
        };
        if let Some(text) = count {
            track = Track::Group { text, items: vec![track] };
        }
        if let Some(separator) = separator.as_ref().filter(|separator| separator.may_trail) {
            track = Track::Sequence { items: vec![track, optional(self.track(&separator.expr))] };
        }
        if *min == 0 { optional(track) } else { track }
    }
}

fn optional(track: Track) -> Track {
    Track::Choice { items: vec![track, Track::Sequence { items: Vec::new() }] }
}
