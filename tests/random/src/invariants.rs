//! What recovery promises of any input. The fuzz targets check the same.

use std::ops::Range;

use squirrel::__private::parse_counting;
use squirrel::{Node, Options, Parser, Recovery, RuleType, Tree};

/// The budget of recovery, and a margin for the parses around it.
const WORK_TO_START: u64 = 9_000_000;
const WORK_PER_BYTE: u64 = 2_000;

pub fn assert_recovers<R: RuleType>(parser: &Parser<R>, input: &str, case: &str) {
    for recovery in [Recovery::Skip, Recovery::Repair] {
        let case = &format!("{recovery:?} on {case}");
        let (tree, work) =
            parse_counting(&parser.clone().options(&Options::new().recovery(recovery)), input);
        assert!(
            work <= WORK_TO_START + WORK_PER_BYTE * input.len() as u64,
            "{work} steps for {case}"
        );
        match parser.parse_strict(input) {
            Ok(strict) => assert_eq!(tree, strict, "{case}"),
            Err(_) => assert!(!tree.errors().is_empty(), "{case}"),
        }
        assert_well_formed(&tree, input, case);
        let is_visible = |span: Range<usize>| !span.is_empty() || span.start == input.len();
        assert!(
            recovery == Recovery::Repair
                || tree.errors().iter().all(|error| is_visible(error.span())),
            "{case}"
        );
    }
}

fn assert_well_formed<R: RuleType>(tree: &Tree<'_, R>, input: &str, case: &str) {
    let root = tree.root();
    assert_eq!(root.span(), 0..input.len(), "{case}");
    assert_eq!(root.pieces().map(|piece| piece.text()).collect::<String>(), input, "{case}");
    assert!(
        root.pieces().all(|piece| tree.node_at(piece.span().start) == Some(piece.node())),
        "{case}"
    );
    assert_eq!(tree.tokens(..).map(|token| token.text()).collect::<String>(), input, "{case}");
    for node in root.descendants().chain([root]) {
        let edges = node.children().flat_map(|child| [child.span().start, child.span().end]);
        assert!(
            [node.span().start].into_iter().chain(edges).chain([node.span().end]).is_sorted(),
            "{tree}\n{case}"
        );
        assert!(node.children().all(|child| child.parent() == Some(node)), "{case}");
    }
    assert!(
        tree.errors().is_sorted_by(|one, next| one.span().end < next.span().start),
        "{:?} {case}",
        tree.errors()
    );
    let mut shown: Vec<_> = root.descendants().filter_map(Node::error).collect();
    shown.dedup();
    assert_eq!(shown, tree.errors().iter().collect::<Vec<_>>(), "{tree}\n{case}");
    for error in tree.errors() {
        assert!(!error.to_string().contains('\n'), "{case}");
        assert!(error.render(input).to_string().contains('^'), "{case}");
    }
}
