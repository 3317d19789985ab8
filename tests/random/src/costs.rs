//! Steps and memory stay in proportion to the grammar's size times the input's.
//!
//! The inputs are valid, so recovery's budget hides nothing. They are long enough that a quadratic
//! cost is beyond the usual one, and then shows by how it grows. One that is exponential in the
//! height of a tower does not grow, but is beyond the most.

use squirrel::__private::parse_counting;
use squirrel::{Parser, RuleType};
use squirrel_grammar::model::Grammar;

use crate::grammars::{SCAN, Sample};
use crate::inputs::Inputs;

const LENGTH: usize = 2000;

/// What a parse costs for each expression of the grammar and each byte of input.
#[derive(Clone, Copy, Debug)]
struct Cost {
    steps: f64,
    bytes: f64,
}

const USUAL: Cost = Cost { steps: 4.0, bytes: 32.0 };
const MOST: Cost = Cost { steps: 16.0, bytes: 256.0 };

impl Cost {
    fn is_within(self, factor: f64, other: Self) -> bool {
        self.steps <= (factor * other.steps).max(USUAL.steps)
            && self.bytes <= (factor * other.bytes).max(USUAL.bytes)
    }
}

/// Checks a grammar that has the rule [`SCAN`], from that and from its start rule.
pub fn assert_linear<R: RuleType>(
    sample: &Sample,
    grammar: &Grammar,
    start: R,
    inputs: &mut Inputs,
) {
    let Some(scan) = grammar.definitions.iter().position(|it| it.name == SCAN) else { return };
    let size = grammar.rules.iter().flat_map(|rule| rule.body.descendants()).count();
    for rule in [start, start.sibling(scan as u16), start.sibling(scan as u16)] {
        let (parser, input) = (Parser::new(rule), inputs.repetitive());
        let cost = |length| cost(&parser, &input.of_length(length), (size * length) as f64);
        if let Some(short) = cost(LENGTH).filter(|cost| !cost.is_within(1.0, USUAL))
            && let Some(long) = cost(4 * LENGTH)
        {
            assert!(
                long.is_within(2.0, short) && long.is_within(1.0, MOST),
                "{short:.1?} and then {long:.1?} from {rule:?} for {input:?} in\n{sample}"
            );
        }
    }
}

/// `None` if the input is not valid.
fn cost<R: RuleType>(parser: &Parser<R>, input: &str, units: f64) -> Option<Cost> {
    parser.recognize(input).then(|| {
        let mut steps = 0;
        let memory = allocation_counter::measure(|| steps = parse_counting(parser, input).1);
        Cost { steps: steps as f64 / units, bytes: memory.bytes_max as f64 / units }
    })
}
