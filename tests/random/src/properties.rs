//! What must hold for any grammar and any input.

use std::ops::Range;

use fastrand::Rng;
use squirrel::__private::{farthest, parse_by_machine, tokens, with_stack};
use squirrel::{Node, Options, Parser, Recovery, RuleType};
use squirrel_grammar::model::{DefinitionId, Grammar, LabelId};
use squirrel_grammar::views::{Form, Name, Quantity, View, views};

use crate::costs::assert_linear;
use crate::documents::{Edit, assert_follows_edits};
use crate::grammars::Sample;
use crate::inputs::Inputs;
use crate::invariants::assert_recovers;
use crate::naive::{Item, Naive, Tag, Verdict};

/// How many inputs the naive interpreter has judged, and how many of those it found valid.
#[derive(Debug, Default)]
pub struct Tally {
    pub inputs: usize,
    pub judged: usize,
    pub valid: usize,
}

/// Checks the parser with the first rule `start` against its grammar.
pub fn check<R: RuleType>(sample: &Sample, start: R, tally: &mut Tally) {
    let grammar = sample.model().unwrap();
    let mut inputs = Inputs::new(&grammar, Rng::with_seed(sample.main.len() as u64));
    let short: Vec<_> = (0..40).map(|round| inputs.derived(4 + round / 2, round % 3 / 2)).collect();
    let (mut naive, views) = (Naive::new(&grammar), views(&grammar));
    for (round, input) in short.iter().enumerate() {
        let rule = if round % 4 == 3 { inputs.rng.usize(..grammar.definitions.len()) } else { 0 };
        let parser = Parser::new(start.sibling(rule as u16));
        let case = format!("{input:?} from {:?} in\n{sample}", start.sibling(rule as u16));
        let verdict = naive.parse(input, rule);
        tally.inputs += 1;
        tally.judged += usize::from(verdict.is_some());
        tally.valid += usize::from(matches!(verdict, Some(Verdict::Valid(_))));
        match (verdict, parser.parse_strict(input)) {
            (None, _) => {}
            (Some(Verdict::Valid(root)), Ok(tree)) => {
                assert_same_node(&root, tree.root(), &grammar, &case);
                root.children.iter().for_each(|child| assert_views_fit(child, &views, &case));
            }
            (Some(Verdict::Stuck(offset)), Err(error)) => {
                let span = error.span();
                assert_eq!(farthest(&parser, input), Some(offset), "{case}");
                assert!((span.start..=span.end).contains(&offset), "{error:?} on {case}");
            }
            (_, result) => panic!("the naive interpreter disagrees with {result:?} on {case}"),
        }
        if round % 2 == 1 {
            assert_recovers(&parser, input, &case);
            assert_sound_nodes_are_whole(&parser, input, &views, &case);
        }
        assert_engines_agree(&parser, input, &case);
    }
    // Long enough for the memo, waypoints and vector scans, and too long for the naive interpreter.
    for round in 0..6 {
        let input = match round {
            0 => inputs.repetitive().of_length(400),
            _ => inputs.derived(400, round / 4 * 3),
        };
        let case = format!("{input:?} in\n{sample}");
        assert_engines_agree(&Parser::new(start), &input, &case);
        if round == 5 {
            assert_recovers(&Parser::new(start), &input, &case);
        }
    }
    assert_linear(sample, &grammar, start, &mut inputs);
    assert_documents_follow(sample, start, &mut inputs);
}

/// Edits a text whose lists are long enough to be reused, mostly with pieces of itself.
fn assert_documents_follow<R: RuleType>(sample: &Sample, start: R, inputs: &mut Inputs<'_>) {
    let input =
        if inputs.rng.bool() { inputs.repetitive().of_length(400) } else { inputs.derived(300, 0) };
    let characters = Vec::from_iter(input.chars().chain(['?']));
    let rng = &mut inputs.rng;
    let edit = |_| Edit {
        start: rng.usize(..=input.len()),
        length: rng.usize(..3),
        text: characters[rng.usize(..characters.len())..].iter().take(rng.usize(..4)).collect(),
    };
    let edits = Vec::from_iter((0..3).map(edit));
    let recovery = if rng.bool() { Recovery::Skip } else { Recovery::Repair };
    assert_follows_edits(start, recovery, &input, &edits, &sample.to_string());
}

fn assert_engines_agree<R: RuleType>(parser: &Parser<R>, input: &str, case: &str) {
    let by_machine = parse_by_machine(parser, input);
    let short_of_stack = with_stack(Options::new(), input.len() % 8 * 512);
    for parser in [parser, &parser.clone().options(&short_of_stack)] {
        assert_eq!(parser.recognize(input), by_machine.is_some(), "{case}");
        assert_eq!(parser.parse_strict(input).ok(), by_machine, "{case}");
    }
}

/// A valid view of a node with no errors must find each required label, even in a recovered tree.
fn assert_sound_nodes_are_whole<R: RuleType>(
    parser: &Parser<R>,
    input: &str,
    views: &[View],
    case: &str,
) {
    let tree = parser.clone().options(&Options::new().recovery(Recovery::Repair)).parse(input);
    for node in tree.root().descendants().filter(|node| !node.has_errors()) {
        let name = Name::Rule(DefinitionId(node.rule().unwrap().index().into()));
        let view = views.iter().find(|view| view.name == name);
        let Some(View { form: Form::Struct(accessors), .. }) = view else { continue };
        for accessor in accessors.iter().filter(|accessor| accessor.quantity == Quantity::One) {
            let first = tokens(node, accessor.label.0 as u16).next();
            assert!(matches!(first, Some(Ok(_))), "{node:?} in {tree}\n{case}");
        }
    }
}

/// The items below `item` that are nodes, or matches of `label`.
fn below(item: &Item, label: Option<LabelId>) -> Vec<&Item> {
    let items = item.children.iter().flat_map(|child| match child.tag {
        Tag::Label(found) if Some(found) != label => below(child, label),
        Tag::Rule(_) | Tag::Trivia(_) if label.is_some() => Vec::new(),
        _ => vec![child],
    });
    items.collect()
}

fn assert_same_node<R: RuleType>(
    expected: &Item,
    node: Node<'_, '_, R>,
    grammar: &Grammar,
    case: &str,
) {
    let rule = usize::from(node.rule().unwrap().index());
    let tag = if node.is_trivia() { Tag::Trivia(rule) } else { Tag::Rule(rule) };
    assert_eq!((tag, node.span()), (expected.tag, expected.span.clone()), "{case}");
    for label in 0..grammar.labels.len() {
        let spans: Vec<Range<usize>> =
            below(expected, Some(LabelId(label))).iter().map(|field| field.span.clone()).collect();
        assert_eq!(
            tokens(node, label as u16).map(|token| token.unwrap().span()).collect::<Vec<_>>(),
            spans,
            "{case}"
        );
    }
    let children = below(expected, None);
    assert_eq!(node.children().count(), children.len(), "{case}");
    children
        .into_iter()
        .zip(node.children())
        .for_each(|(expected, child)| assert_same_node(expected, child, grammar, case));
}

/// Each accessor's type must hold the children that a node has.
fn assert_views_fit(item: &Item, views: &[View], case: &str) {
    item.children.iter().for_each(|child| assert_views_fit(child, views, case));
    let form = |name| views.iter().find(|view| view.name == name).map(|view| &view.form);
    let rules = |item| {
        below(item, None).into_iter().filter_map(|child| match child.tag {
            Tag::Rule(rule) => Some(DefinitionId(rule)),
            _ => None,
        })
    };
    let Tag::Rule(rule) = item.tag else { return };
    let accessors = match form(Name::Rule(DefinitionId(rule))) {
        Some(Form::Struct(accessors)) => accessors,
        Some(Form::Enum(kinds)) => {
            return assert!(
                matches!(rules(item).collect::<Vec<_>>()[..], [only] if kinds.contains(&only)),
                "{case}"
            );
        }
        other => panic!("a node has the view {other:?} for {case}"),
    };
    for accessor in accessors {
        let fields = below(item, Some(accessor.label));
        let found: Vec<_> = fields.iter().flat_map(|field| rules(field)).collect();
        let count = if accessor.target.is_some() { found.len() } else { fields.len() };
        assert!(
            matches!(
                (accessor.quantity, count),
                (Quantity::One, 1) | (Quantity::Optional, 0 | 1) | (Quantity::Many, _)
            ),
            "{case}"
        );
        let Some(target) = accessor.target else { continue };
        let fits = |&kind: &DefinitionId| {
            target == Name::Rule(kind)
                || matches!(form(target), Some(Form::Enum(kinds)) if kinds.contains(&kind))
        };
        assert!(found.iter().all(fits), "{case}");
    }
}
