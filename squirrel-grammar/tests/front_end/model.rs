//! What each form of the notation means.

use squirrel_grammar::load_text;
use squirrel_grammar::model::{Expr, ExprKind, Grammar, Literal, Memo, Reserved, Role, Visibility};

fn load(text: &str) -> Grammar {
    load_text(text).grammar.unwrap_or_else(|| panic!("{}", crate::rendered(text)))
}

/// Each rule's docs and body, with every group in brackets and calls as rule numbers.
pub fn outline(text: &str) -> Vec<String> {
    let grammar = load(text);
    let rule =
        |id| grammar.definition_of(id).docs.concat() + &show(&grammar.rules[id.0].body, &grammar);
    grammar.rule_ids().map(rule).collect()
}

fn show(expr: &Expr, grammar: &Grammar) -> String {
    let parts: Vec<_> = expr.children().into_iter().map(|child| show(child, grammar)).collect();
    match &expr.kind {
        ExprKind::Literal(Literal { text, ignores_case }) => {
            format!("{text:?}{}", if *ignores_case { "i" } else { "" })
        }
        ExprKind::Class { spelling, .. } => spelling.clone(),
        ExprKind::Function(id) => format!("{{{}}}", grammar.functions[id.0].path),
        ExprKind::Call { rule, visibility: Visibility::Hidden, .. } => format!("~#{}", rule.0),
        ExprKind::Call { rule, captures, .. } if captures.is_empty() => format!("#{}", rule.0),
        ExprKind::Call { rule, captures, .. } => format!("#{}{captures:?}", rule.0),
        ExprKind::Sequence(_) => format!("({})", parts.join(" ")),
        ExprKind::Choice(_) => format!("({})", parts.join(" / ")),
        ExprKind::Repeat(repeat) => {
            let may_trail = repeat.separator.as_ref().is_some_and(|separator| separator.may_trail);
            let max = repeat.max.map(|max| max.to_string()).unwrap_or_default();
            format!(
                "({}..{max} {})",
                repeat.min,
                parts.join(if may_trail { " %% " } else { " % " })
            )
        }
        ExprKind::FollowedBy(_) => format!("&{}", parts[0]),
        ExprKind::NotFollowedBy(_) => format!("!{}", parts[0]),
        ExprKind::Label(id, _) => format!("{}:{}", grammar.labels[id.0], parts[0]),
        ExprKind::Capture(_) => format!("$:{}", parts[0]),
        ExprKind::Line(line) => format!("@{line:?}"),
        ExprKind::Block(block, _) => format!("@{block:?}({})", parts[0]),
        ExprKind::BackReference(distance) => format!("${distance}"),
    }
}

#[test]
fn expressions() {
    for (written, meant) in [
        ("'a' B / !B+ &~B", r#"(("a" #1) / (!(1.. #1) &~#1))"#),
        ("B+? ((B)) ()", "((0..1 (1.. #1)) #1 ())"),
        ("B{3} B{2,} B{2,5} B{,5}", "((3..3 #1) (2.. #1) (2..5 #1) (0..5 #1))"),
        (
            "type:B* % ',' B{2,} %% (B / ';')?",
            r#"(type:(0.. #1 % ",") (0..1 (2.. #1 %% (#1 / ";"))))"#,
        ),
        (r#"'ab'i "x" i "y"in '\u{e9}\x41\'\n'"#, r#"("ab"i "x" #2 "y" #3 "éA'\n")"#),
        (r"[^a-z_] [+-] [\^\]\u{41}] [#'] .", r"([^a-z_] [+\-] [\^\]A] [#'] any character)"),
        ("<XID_Start> B { f } { ::a::b }", "(<XID_Start> #1 {f} {::a::b})"),
        ("$a:B $b:B ($a:B $a $b) $a", "($:#1 $:#1 ($:#1 $0 $1) $1)"),
        ("!@newline B @nextline @deeper (B)", "(!@Ended #1 @Next @Deeper #1)"),
        (
            "@indented(B / 'x')? @aligned(B B)",
            r#"((0..1 @Indented((#1 / "x"))) @Aligned((#1 #1)))"#,
        ),
        ("B # one\n // two\n /* three /* four */ */ B /// five\n B", "(#1 #1 #1)"),
    ] {
        assert_eq!(outline(&format!("A <- {written}; B <- 'b'; i <- 'i'; in <- 'in';"))[0], meant);
    }
}

#[test]
fn each_distinct_use_of_a_parameterised_rule_is_a_rule() {
    let grammar = "S <- Two('a') Two((\"a\")) Two(S / 'b') S? ('c'); Two(X) <- X ~X (Two(X))?;";
    assert_eq!(
        outline(grammar),
        [
            r#"(#1 #1 #2 (0..1 #0) "c")"#,
            r#"("a" "a" (0..1 #1))"#,
            r#"((#0 / "b") (~#0 / "b") (0..1 #2))"#,
        ]
    );
}

#[test]
fn a_rule_is_given_the_captures_that_its_arguments_refer_to() {
    let grammar = "S <- $a:. $b:. $c:. F($a $c) F($a $b) F($x:. $x $b);
        F(X) <- $own:. X $own F(X)?;";
    assert_eq!(
        outline(&grammar.replace('.', "'x'")),
        [
            r#"($:"x" $:"x" $:"x" #1[2, 0] #1[2, 1] #2[1])"#,
            r#"($:"x" ($2 $1) $0 (0..1 #1[2, 1]))"#,
            r#"($:"x" ($:"x" $0 $2) $0 (0..1 #2[1]))"#,
        ]
    );
}

#[test]
fn a_parameter_shadows_a_rule() {
    assert_eq!(outline("S <- F('a'); F(F) <- F ('b');"), ["#1", r#"("a" "b")"#]);
}

#[test]
fn attributes() {
    let grammar = load(
        "/// One.\n@collapse\n/// Two.\n@name('a sum') @memo(never) A <- B;
        @identifier @reserved('if'i) B <- 'b';
        @trivia ~_ <- ' '*;",
    );
    let [sum, identifier, space] = &grammar.definitions[..] else { panic!("not three rules") };
    assert_eq!(sum.docs, [" One.", " Two."]);
    assert_eq!((sum.visibility, sum.memo), (Visibility::Collapsing, Memo::Never));
    assert_eq!(sum.display_name.as_deref(), Some("a sum"));
    let word = Literal { text: "if".to_owned(), ignores_case: true };
    assert_eq!(identifier.role, Role::Identifier(Reserved::Words(vec![word])));
    assert_eq!((&space.role, space.visibility), (&Role::Trivia, Visibility::Hidden));
}

#[test]
fn a_property_has_the_members_that_unicode_gives_it() {
    let grammar = load("A <- <XID_Continue>;");
    let ExprKind::Class { set, .. } = &grammar.rules[0].body.kind else { panic!("not a class") };
    assert!(['é', '7', '世', '\u{e0100}'].iter().all(|&member| set.contains(member)));
    assert!(!set.contains('-') && !set.contains('😀'));
}
