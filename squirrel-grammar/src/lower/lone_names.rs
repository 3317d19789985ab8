//! Where a rule surely matches a name and no more, and which nodes it then makes.
//!
//! In `f(x, y)`, the `,` after `x` rules out a lambda, an assignment and every operator. So the
//! cue alone tells what `Expression` does there: it makes a `Name` node, and ends with the word.
//! Such a match takes one look-up in place of a call per level of the grammar.
//!
//! One way through the rule is followed, and the names at which any other may be taken are dropped.
//! Every step errs towards fewer names.

use squirrel_runtime::program::Kind;

use super::cues::{Cues, ascii};
use super::ir::{Expr, Grammar, Repeat, Search};
use super::prediction::{Prediction, Reach, UNKNOWN};
use crate::graph;

/// Each pass is sound by itself. A later one sees callees that a cycle of calls had put last.
const PASSES: usize = 3;
/// The most nodes around one name, which keeps the code for it short.
const MOST_NODES: usize = 6;

/// The match of a name and no more.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LoneName {
    /// The cues at which it happens.
    pub cues: Cues,
    /// Its nodes, innermost first. Each spans the name.
    pub nodes: Vec<Kind>,
}

/// How much of the name has surely been consumed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Place {
    Start,
    /// Its first byte.
    Second,
    End,
}

/// A way that is surely taken at `names`.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Way {
    names: u128,
    place: Place,
    nodes: Vec<Kind>,
}

/// The sure ways through a rule.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Ways {
    from_start: Option<Way>,
    /// The names after which it matches empty input, and makes no node.
    empty_at_end: u128,
}

impl Prediction {
    /// Per rule, its match of a name and no more, if any is sure.
    pub fn lone_names(&self, grammar: &Grammar) -> Vec<Option<LoneName>> {
        let rules = vec![Ways::default(); grammar.rules.len()];
        let mut follower = Follower { grammar, prediction: self, rules };
        let order = graph::post_order(&grammar.call_graph());
        for _ in 0..PASSES {
            let before = follower.rules.clone();
            for &rule in order.iter().filter(|&&rule| grammar.rules[rule].cycle.is_none()) {
                follower.rules[rule] = follower.ways(&grammar.rules[rule].body);
            }
            if follower.rules == before {
                break;
            }
        }
        let lone = |ways: Ways| {
            let way = ways.from_start.filter(|way| way.place == Place::End)?;
            Some(LoneName { cues: Cues::names(way.names), nodes: way.nodes })
        };
        follower.rules.into_iter().map(lone).collect()
    }
}

struct Follower<'g> {
    grammar: &'g Grammar,
    prediction: &'g Prediction,
    rules: Vec<Ways>,
}

impl Way {
    fn at(place: Place) -> Self {
        Self { names: u128::MAX, place, nodes: Vec::new() }
    }

    fn without(mut self, names: u128) -> Option<Self> {
        self.names &= !names;
        (self.names != 0).then_some(self)
    }

    fn wrapped(mut self, kind: Kind) -> Option<Self> {
        let child = self.nodes.iter().rposition(|node| !matches!(node, Kind::Field(_)));
        match (kind, child) {
            (Kind::Collapsing(_), Some(child)) if matches!(self.nodes[child], Kind::Rule(_)) => {
                self.nodes.truncate(child + 1);
            }
            (Kind::Collapsing(rule), _) => self.nodes.push(Kind::Rule(rule)),
            _ => self.nodes.push(kind),
        }
        (self.place == Place::End && self.nodes.len() <= MOST_NODES).then_some(self)
    }
}

impl Follower<'_> {
    fn ways(&self, body: &Expr) -> Ways {
        let at_end = self.follow(body, Way::at(Place::End)).filter(|way| way.nodes.is_empty());
        let from_start = self.follow(body, Way::at(Place::Start));
        Ways { from_start, empty_at_end: at_end.map_or(0, |way| way.names) }
    }

    /// Takes `way` through `expr`.
    fn follow(&self, expr: &Expr, way: Way) -> Option<Way> {
        let (words, place) = (&self.prediction.words, way.place);
        if place == Place::Start && !words.starts.meets(!self.grammar.facts(expr).sure) {
            return Some(Way { place: Place::Second, ..way });
        }
        match expr {
            Expr::Repeat(repeat) => self.repeat(repeat, way),
            Expr::Sequence(items) => items.iter().try_fold(way, |way, it| self.follow(it, way)),
            _ if place == Place::Second => None,
            Expr::Call(rule) => self.call(*rule, way),
            Expr::Choice(alternatives) => self.choice(alternatives, way),
            Expr::Look { negated: true, inner } => way.without(self.may_match(inner, place)),
            Expr::Node(kind, inner) if place == Place::Start => {
                self.follow(inner, way)?.wrapped(*kind)
            }
            Expr::Wrap(kind) => way.wrapped(*kind),
            Expr::When(when) if place == Place::End && !when.first.contains(b' ') => {
                let skipped = when.spacing.map_or(0, |spacing| self.passed_by(spacing));
                way.without(skipped | ascii(when.first) | UNKNOWN)
            }
            Expr::Spaced(spaced) if spaced.gives_back && place == Place::End => {
                let after = self.follow(&spaced.inner, way.clone())?;
                after.without(self.passed_by(spaced.skip)).filter(|it| it.nodes == way.nodes)
            }
            Expr::Search(search) if place == Place::Start => self.search(search, way),
            _ => None,
        }
    }

    fn call(&self, rule: usize, way: Way) -> Option<Way> {
        match way.place {
            Place::Start => self.rules[rule].from_start.clone()?.without(!way.names),
            _ => way.without(!self.rules[rule].empty_at_end),
        }
    }

    /// The alternative that is surely taken at the most names.
    fn choice(&self, alternatives: &[Expr], way: Way) -> Option<Way> {
        let (mut best, mut open): (Option<Way>, _) = (None, Some(way));
        for alternative in alternatives {
            let Some(way) = open else { break };
            let taken = self.follow(alternative, way.clone());
            best = taken.into_iter().chain(best).max_by_key(|it| it.names.count_ones());
            let tried = self.may_match(alternative, way.place);
            open = way.without(tried);
        }
        best
    }

    fn repeat(&self, repeat: &Repeat, way: Way) -> Option<Way> {
        let (item, words) = (&repeat.item, &self.prediction.words);
        let least = if way.place == Place::Start { 1 } else { 0 };
        if way.place != Place::End && self.prediction.takes_rest_of_word(self.grammar, repeat) {
            let item = self.grammar.facts(item);
            let ends_with_word = !item.is_nullable && !item.first.meets(words.stops);
            return (ends_with_word && repeat.min <= least)
                .then_some(Way { place: Place::End, ..way });
        }
        let way = match (repeat.min, way.place) {
            (0, Place::Start | Place::End) => way,
            (1, Place::Start) => self.follow(item, way).filter(|way| way.place == Place::End)?,
            _ => return None,
        };
        let more = self.may_match(item, way.place);
        way.without(more)
    }

    /// Follows the only route that can match, from state to state, until none can.
    fn search(&self, search: &Search, mut way: Way) -> Option<Way> {
        let mut state = 0;
        loop {
            let routes = search.routes.iter().zip(&search.steps).filter(|it| it.0.from == state);
            let (mut once, mut twice) = (0, 0);
            for (_, step) in routes.clone() {
                let tried = self.may_match(step, way.place);
                (once, twice) = (once | tried, twice | once & tried);
            }
            if state == search.goal {
                return way.without(once).filter(|way| way.place == Place::End);
            }
            let alone = way.without(twice)?;
            let taken = routes.filter(|(route, _)| route.to > state);
            let taken = taken
                .filter_map(|(route, step)| Some((route.to, self.follow(step, alone.clone())?)));
            (state, way) = taken.max_by_key(|(_, way)| way.names.count_ones())?;
        }
    }

    /// The names at which `expr` may match from `place`.
    fn may_match(&self, expr: &Expr, place: Place) -> u128 {
        match place {
            Place::Start => self.prediction.advance(self.grammar, expr, Reach::START).any().names,
            Place::Second => u128::MAX,
            Place::End => self.prediction.advance(self.grammar, expr, Reach::END).any().names,
        }
    }

    /// The names after which `spacing` may match more than a space.
    fn passed_by(&self, spacing: usize) -> u128 {
        self.prediction.call(spacing, Reach::END).beyond.names
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::load_text;
    use crate::lower::{Rewrites, lower};

    #[test]
    fn an_operand_passes_every_level_unless_an_operator_or_more_trivia_follows() {
        let text = "~Expr <- Lambda / Sum; Lambda <- Name '=>' Expr / 'fn' Expr;
            @collapse Sum <- left:Sum '+' Product / Product;
            @collapse Product <- left:Product '*' Chain / Chain;
            @longest ~Chain <- Call / Variable; Call <- Chain '(' Expr ')'; Variable <- name:Name;
            @identifier Name <- [a-z] [a-z0-9]*; @trivia ~_ <- [ \\n]+;";
        let source = load_text(text).grammar.unwrap();
        let grammar = lower(&source, Rewrites::All);
        let prediction = Prediction::new(&grammar, &source).unwrap();
        let lone = prediction.lone_names(&grammar).remove(grammar.entries[0].unwrap()).unwrap();
        assert_eq!(lone.nodes, [Kind::Rule(7), Kind::Field(1), Kind::Rule(6)]);

        let vocabulary = prediction.words.vocabulary();
        let is_lone =
            |text: &&str| lone.cues.contains(vocabulary.read(text.as_bytes(), 0).0.index());
        let texts = ["x)", "x )", "x=", "x +", "x*", "x(", "x\n)", "x  )", "fn)", "x"];
        assert_eq!(texts.into_iter().filter(is_lone).collect::<Vec<_>>(), ["x)", "x )"]);
    }
}
