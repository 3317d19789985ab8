//! Typed views, on valid trees and on recovered ones.

use squirrel::{Parser, Recovered, Token};

use crate::corpus::REPAIR;
use crate::corpus::toy::{self, Rule, view};

#[test]
fn accessors_follow_the_grammar() {
    let tree = toy::parse("let a = -1 + 2 * b * c;");
    let statements: Vec<view::Statement> =
        tree.view::<view::Program>().unwrap().statements().collect();
    let [view::Statement::Let(binding)] = statements[..] else { panic!("{statements:?}") };
    let name: view::Name = binding.name();
    let Some(view::Expr::Sum(sum)) = binding.value() else { panic!("{binding:?}") };
    let (view::Expr::Number(number), view::Expr::Product(product)) = (sum.left(), sum.right())
    else {
        panic!("{sum:?}")
    };
    assert_eq!((name.text(), sum.op().text(), sum.op().span()), ("a", "+", 11..12));
    assert_eq!((number.sign().map(Token::text), number.digits().text()), (Some("-"), "1"));
    assert_eq!(product.rest().map(|atom| atom.text()).collect::<Vec<_>>(), ["b", "c"]);
}

#[test]
fn comments_are_in_the_tree_and_out_of_accessors() {
    let tree = Parser::new(Rule::List).parse("[1, # one\n 2 # two\n,]");
    assert_eq!(
        tree.view::<view::List>().unwrap().items().map(|item| item.text()).collect::<Vec<_>>(),
        ["1", "2"]
    );
    assert_eq!(tree.root().children().filter(|node| node.is_trivia()).count(), 2);
}

#[test]
fn a_recovered_view_tells_missing_from_absent() {
    let value = |input| {
        let tree = Parser::new(Rule::Let).options(&REPAIR).parse(input);
        let binding = tree.view::<view::Let<Recovered>>().unwrap();
        binding
            .value()
            .map(|value| value.map(|value| value.text()).map_err(|missing| missing.offset()))
    };
    assert_eq!(value("let a"), None);
    assert_eq!(value("let a ="), Some(Err(7)));
    assert_eq!(value("let a = ? 1;"), Some(Ok("1")));
}

#[test]
fn a_missing_separator_is_not_a_missing_item() {
    let tree = Parser::new(Rule::Select).options(&REPAIR).parse("select a\nb, c;");
    let columns = tree.view::<view::Select<Recovered>>().unwrap().columns();
    assert_eq!(
        columns.map(|column| column.map(|path| path.text())).collect::<Vec<_>>(),
        [Ok("a"), Ok("b"), Ok("c")]
    );
}

#[test]
fn a_valid_view_is_refused_only_where_the_errors_are() {
    let tree = toy::parse("let a = ?1; let b = 2;");
    assert_eq!(tree.view::<view::Program>().unwrap_err().to_string(), "bytes 8..9: unexpected `?`");
    let names = tree.root().children().map(|node| Some(node.view::<view::Let>()?.name().text()));
    assert_eq!(names.collect::<Vec<_>>(), [None, Some("b")]);
}

#[test]
fn a_root_is_viewed_as_its_start_rule() {
    assert!(matches!(
        Parser::new(Rule::Expr).parse(" 1 ").view(),
        Ok(view::Expr::<squirrel::Valid>::Number(_))
    ));
    assert!(toy::parse("").view::<view::Let>().is_err());
    // A root never collapses, so this one has no operator to give.
    assert!(Parser::new(Rule::Sum).parse("1").view::<view::Sum>().is_err());
    assert_eq!(Parser::new(Rule::Sum).parse("1-2").view::<view::Sum>().unwrap().op().text(), "-");
}

#[test]
fn no_access_panics_on_a_tree_that_is_all_error() {
    let tree = Parser::new(Rule::Group).options(&REPAIR.max_nesting(1)).parse("(((1)))");
    assert!(tree.view::<view::Group<Recovered>>().unwrap().inner().is_err());
}

squirrel::grammar! {
    mod choices {
        Pair  <- key:(Word / Digit) "=" value:Value;
        Value <- Word / Digit;
        Word  <- [a-z]+;
        Digit <- ['0'-'9'];
    }
}

#[test]
fn a_choice_of_rules_is_an_enum() {
    use choices::view::{Pair, PairKey, Value};
    let tree = choices::parse("1=a");
    let pair = tree.view::<Pair>().unwrap();
    assert!(matches!((pair.key(), pair.value()), (PairKey::Digit(_), Value::Word(_))));
}

squirrel::grammar! {
    mod price {
        Price          <- "=" sign:("+" / "-") Amount unit:Unit?;
        @token Unit    <- "<" name:[a-z]* ">";
        @token ~Amount <- whole:['0'-'9']+ "." cents:['0'-'9']+;
    }
}

#[test]
fn text_that_recovery_made_up_is_missing_and_not_empty() {
    let parts = |input| {
        let tree = price::parse(input);
        let price = tree.view::<price::view::Price<Recovered>>().unwrap();
        [price.sign(), price.whole(), price.cents()]
            .map(|part| part.ok().map(|token| (token.text(), token.has_errors())))
    };
    assert_eq!(parts("="), [None; 3]);
    assert_eq!(parts("=-1?2."), [Some(("-", false)), Some(("1?2", true)), None]);
}

#[test]
fn a_part_of_a_damaged_token_has_errors() {
    let tree = price::parse("=+1.5<eu?>");
    let unit = tree.view::<price::view::Price<Recovered>>().unwrap().unit().unwrap().unwrap();
    assert_eq!(unit.name().map(|name| (name.text(), name.has_errors())), Ok(("eu", true)));
}

squirrel::grammar! {
    mod clashes {
        name  <- node:ALL mode:Err wrap:Rule clone:fmt deref:from_str into:index? r#type:Choice* M:M;
        ~Choice <- name / ALL / RULES / Err / Rule / Target / Mode / View / wrap / from / Self / self;
        @allow(unused)
        Others  <- self:str Self:usize _:u16 crate:bool super:Option from:Some fmt:None eq:Result
                   view:Ok map:core deref:Clone NAMES LABELS PROGRAM sibling label program Node
                   Token Valid PhantomData view generated parse macro_rules TREE Choice ChoiceM;
        ALL <- "a"; RULES <- "b"; Err <- "c"; Rule <- "d"; fmt <- "e"; from_str <- "f"; index <- "g";
        M <- "h"; Target <- "i"; Mode <- "j"; View <- "k"; wrap <- "l"; from <- "m"; Self <- "n";
        self <- "o"; str <- "p"; usize <- "p"; u16 <- "p"; bool <- "p"; Option <- "p"; Some <- "p";
        None <- "p"; Result <- "p"; Ok <- "p"; core <- "p"; Clone <- "p"; NAMES <- "p";
        LABELS <- "p"; PROGRAM <- "p"; sibling <- "p"; label <- "p"; program <- "p"; Node <- "p";
        Token <- "p"; Valid <- "p"; PhantomData <- "p"; view <- "p"; generated <- "p";
        parse <- "p"; macro_rules <- "p"; TREE <- "p"; ChoiceM <- "q" Others?;
    }
}

#[test]
fn no_name_collides_with_generated_code() {
    let tree = clashes::parse("acdefkh");
    let view = tree.view::<clashes::view::name>().unwrap();
    assert_eq!((view.node().text(), view.clone().text(), view.M().text()), ("a", "e", "h"));
    assert_eq!(clashes::RULES[..2], [clashes::Rule::name, clashes::Rule::Choice]);
    assert_eq!(("ALL".parse(), clashes::Rule::name.name()), (Ok(clashes::Rule::ALL), "name"));
}
