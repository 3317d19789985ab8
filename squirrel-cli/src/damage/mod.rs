//! `squirrel damage`: how well a grammar's parser recovers from mistakes that are made in valid files.

mod judge;
mod mistakes;

use std::io::{self, Write};

use fastrand::Rng;
use squirrel::dynamic::Rule;
use squirrel::{Parser, Recovery, Tree};
use squirrel_grammar::lower::Rewrites;

use self::judge::{Change, Nodes, Verdict, apply, judge, lines_around};
use self::mistakes::{Mistake, Victim};
use crate::args::Damage;
use crate::console::Console;
use crate::escape::Printable;
use crate::failure::{Failure, Problem};
use crate::grammar::Grammar;
use crate::source::Source;

/// How many random places are tried for a mistake that makes the file invalid.
const ATTEMPTS: usize = 2000;
/// How many of those are parsed.
const PARSED_ATTEMPTS: usize = 20;
/// How many mistakes a heavily damaged file has, and how many other files there are for each such.
const MANY: usize = 10;
const CASES_PER_HEAVY_CASE: usize = 7;

struct File<'s> {
    name: &'s str,
    victim: Victim<'s>,
    intact: Nodes,
}

struct Case<'f> {
    file: &'f File<'f>,
    /// The one mistake, or none if there are many.
    mistake: Option<Mistake>,
    changes: Vec<Change>,
}

pub fn run(args: &Damage, console: &mut Console) -> Result<(), Failure> {
    let grammar = Grammar::load(&args.setup.grammar, Rewrites::All)?;
    let parser = grammar.parser(&args.setup)?;
    let sources: Result<Vec<_>, _> = args.files.iter().map(|path| Source::input(path)).collect();
    let (sources, mut files) = (sources?, Vec::new());
    for source in &sources {
        match parser.parse_strict(&source.text) {
            Ok(tree) => files.push(File {
                name: &source.name,
                victim: Victim::new(&tree),
                intact: Nodes::of(&tree),
            }),
            Err(error) => console.report(source, &[error], |_| Ok(()))?,
        }
    }
    let cases = cases(&files, &parser, args.count.get(), &mut Rng::with_seed(args.seed));
    if cases.is_empty() {
        let help = "give valid files that have some tokens";
        return Err(Problem::new("found no mistake that makes a file invalid".to_owned())
            .help(help.to_owned())
            .into());
    }

    let mut columns = Vec::new();
    for policy in [Recovery::Repair, Recovery::Skip] {
        let parser = parser.clone().options(&args.setup.options().recovery(policy));
        let mut verdicts = Vec::new();
        for case in &cases {
            let text = apply(case.file.victim.text, &case.changes);
            let tree = parser.parse(&text);
            let verdict = judge(case.file.victim.text, &case.file.intact, &case.changes, &tree);
            if args.list && case.mistake.is_some() && !verdict.is_faithful {
                write_case(&mut console.out, policy, case, &tree)?;
            }
            verdicts.push((case.mistake, verdict));
        }
        columns.push(figures(&verdicts, policy));
    }
    writeln!(console.out, "{:<36}{:>16}{:>16}", "", "repair", "skip")?;
    for ((name, repair), (_, skip)) in columns[0].iter().zip(&columns[1]) {
        writeln!(console.out, "{}", format!("{name:<36}{repair:>16}{skip:>16}").trim_end())?;
    }
    Ok(())
}

/// Up to `count` slips, as many habits, and some files with many of both.
fn cases<'f>(
    files: &'f [File<'f>],
    parser: &Parser<Rule<'_>>,
    count: usize,
    rng: &mut Rng,
) -> Vec<Case<'f>> {
    let make = |file: &File<'_>, mistake, rng: &mut Rng| {
        let attempts = (0..ATTEMPTS).filter_map(|_| file.victim.attempt(mistake, rng));
        attempts
            .take(PARSED_ATTEMPTS)
            .find(|changes| !parser.recognize(&apply(file.victim.text, changes)))
    };
    let mut cases = Vec::new();
    for group in [Mistake::SLIPS, Mistake::HABITS] {
        for &mistake in group.iter().cycle().take(count) {
            let Some(file) = rng.choice(files) else { return cases };
            cases.extend(make(file, mistake, rng).map(|changes| Case {
                file,
                mistake: Some(mistake),
                changes,
            }));
        }
    }
    let kinds = [Mistake::SLIPS, Mistake::HABITS].concat();
    for _ in 0..count.div_ceil(CASES_PER_HEAVY_CASE) {
        let (file, mut changes) = (&files[rng.usize(..files.len())], Vec::<Change>::new());
        for _ in 0..4 * MANY {
            let Some([change]) = make(file, kinds[rng.usize(..kinds.len())], rng)
                .and_then(|one| <[_; 1]>::try_from(one).ok())
            else {
                continue;
            };
            let lines = |change: &Change| lines_around(file.victim.text, &change.cut);
            let is_apart = |other: &Change| {
                lines(other).end + 1 < lines(&change).start
                    || lines(&change).end + 1 < lines(other).start
            };
            if changes.iter().all(is_apart) {
                changes.push(change);
            }
            if changes.len() == MANY {
                changes.sort_by_key(|change| change.cut.start);
                cases.push(Case { file, mistake: None, changes });
                break;
            }
        }
    }
    cases
}

/// Each row's name and figure.
fn figures(
    verdicts: &[(Option<Mistake>, Verdict)],
    policy: Recovery,
) -> Vec<(&'static str, String)> {
    let mean = |is_counted: &dyn Fn(Option<Mistake>) -> bool, measure: fn(&Verdict) -> f64| {
        let values: Vec<f64> = verdicts
            .iter()
            .filter(|(mistake, _)| is_counted(*mistake))
            .map(|(_, verdict)| measure(verdict))
            .collect();
        (!values.is_empty())
            .then(|| (values.iter().sum::<f64>() / values.len() as f64, values.len()))
    };
    let share = |mean: Option<(f64, usize)>| {
        mean.map_or("-".to_owned(), |(mean, count)| format!("{:.1}% of {count}", 100.0 * mean))
    };
    let faithful = |group: &[Mistake]| {
        share(mean(&|mistake| mistake.is_some_and(|one| group.contains(&one)), |verdict| {
            verdict.is_faithful.into()
        }))
    };
    let is_dropped = |mistake: Option<Mistake>| {
        policy == Recovery::Repair && mistake.is_some_and(Mistake::drops_token)
    };
    let errors = mean(&|mistake| mistake.is_none(), |verdict| verdict.errors as f64 / MANY as f64);
    let wrecked = verdicts.iter().filter(|(_, verdict)| verdict.kept < 0.5).count();
    vec![
        ("slips recovered faithfully", faithful(Mistake::SLIPS)),
        ("habits recovered faithfully", faithful(Mistake::HABITS)),
        ("dropped tokens put back", share(mean(&is_dropped, |verdict| verdict.is_put_back.into()))),
        (
            "ten mistakes: errors for each",
            errors.map_or("-".to_owned(), |(mean, _)| format!("{mean:.2}")),
        ),
        (
            "ten mistakes: nodes kept",
            share(mean(&|mistake| mistake.is_none(), |verdict| verdict.kept)),
        ),
        ("files that lose half their nodes", format!("{wrecked} of {}", verdicts.len())),
    ]
}

/// Shows the damaged line of a case, and its first errors.
fn write_case(
    out: &mut impl Write,
    policy: Recovery,
    case: &Case<'_>,
    tree: &Tree<'_, Rule<'_>>,
) -> io::Result<()> {
    const MOST_ERRORS: usize = 3;
    let (Some(mistake), [first, ..]) = (case.mistake, &case.changes[..]) else { return Ok(()) };
    let (text, start) = (tree.root().text(), first.cut.start);
    let (name, place) = (Printable(case.file.name), tree.location(start));
    let line = Printable(text[lines_around(text, &(start..start))].trim());
    writeln!(out, "{name}:{place}: {mistake:?} under {policy:?}: {line}")?;
    tree.errors().iter().take(MOST_ERRORS).try_for_each(|error| writeln!(out, "    {error}"))
}
