//! How long a user waits for a debug build, with the dependencies already downloaded.

use std::fs;

use anyhow::{Result, ensure};

use crate::options::Options;
use crate::table::{Table, Target, figure, time};
use crate::tools;
use crate::user_crate::{Incremental, UserCrate};

const SHARE_OF_PEST: f64 = 0.6;

/// How much more a rule may cost than in the smallest grammar, for growth to count as linear.
const LINEAR_SLACK: f64 = 1.25;

/// A crate with the JSON grammar, and all its dependencies.
///
/// Cargo compiles a dependency by path incrementally, which is slower the first time. One from git
/// or a registry, such as pest, it does not.
pub fn clean(options: &Options) -> Result<Table> {
    let (ours, pest) = (UserCrate::squirrel()?, UserCrate::pest()?);
    ours.set_grammar(&grammar("json.peg")?)?;
    pest.set_grammar(include_str!("json.pest"))?;

    let mut table = Table::new(&["Squirrel built", "Squirrel:", "pest:", "Time ratio:", "Target"]);
    for (source, incremental) in [("as from git", Incremental::Off), ("by path", Incremental::On)] {
        let [ours, pest] = best_of(options.build_rounds(), &[&ours, &pest], |user| {
            user.clean_all()?;
            user.build(incremental)
        })?;
        let target = match incremental {
            Incremental::Off => Target::AtMost(SHARE_OF_PEST).judge(ours / pest),
            Incremental::On => String::new(),
        };
        table.push(vec![source.into(), time(ours), time(pest), figure(ours / pest), target]);
    }
    Ok(table)
}

/// A crate with the Java grammar, not counting its dependencies, beside one with the JSON grammar.
pub fn java() -> Result<Table> {
    let user = UserCrate::squirrel()?;
    user.set_grammar(&grammar("arithmetic.peg")?)?;
    user.build(Incremental::On)?;
    user.release()?;

    let mut table = Table::new(&["Grammar", "Debug build:", "Release build:", "Stripped program:"]);
    for (name, file) in [("JSON", "json.peg"), ("Java", "java.peg")] {
        user.set_grammar(&grammar(file)?)?;
        user.clean_own()?;
        let (debug, (release, bytes)) = (user.build(Incremental::On)?, user.release()?);
        table.push(vec![name.into(), time(debug), time(release), format!("{} kB", bytes / 1000)]);
    }
    Ok(table)
}

/// An incremental build after respelling one of Lua's keywords.
pub fn rebuild(options: &Options) -> Result<Table> {
    const KEYWORD: &str = "\"goto";

    let mut lua = grammar("lua.peg")?;
    ensure!(lua.contains(KEYWORD), "the Lua grammar lacks the keyword to edit");
    let user = UserCrate::squirrel()?;
    user.set_grammar(&lua)?;
    user.build(Incremental::On)?;
    let [seconds] = best_of(options.build_rounds(), &[user], |user| {
        lua = lua.replace(KEYWORD, &format!("{KEYWORD}o"));
        user.set_grammar(&lua)?;
        user.build(Incremental::On)
    })?;

    let mut table = Table::new(&["Grammar", "Edit", "Time:"]);
    table.push(vec!["Lua".into(), "a keyword respelled".into(), time(seconds)]);
    Ok(table)
}

/// Crates with generated grammars, not counting their dependencies.
pub fn scaling(options: &Options) -> Result<Table> {
    const SIZES: [usize; 3] = [125, 250, 500];

    let user = UserCrate::squirrel()?;
    user.set_grammar(&generated_grammar(SIZES[0]))?;
    user.build(Incremental::On)?;
    let times = best_of(options.build_rounds(), &SIZES, |&rules| {
        user.set_grammar(&generated_grammar(rules))?;
        user.clean_own()?;
        user.build(Incremental::On)
    })?;

    let mut table = Table::new(&["Rules:", "Time:", "Relative time per rule:", "Target"]);
    for (rules, seconds) in SIZES.into_iter().zip(times) {
        let growth = (seconds / rules as f64) / (times[0] / SIZES[0] as f64);
        let target = (rules > SIZES[0]).then(|| Target::AtMost(LINEAR_SLACK).judge(growth));
        let target = target.unwrap_or_default();
        table.push(vec![rules.to_string(), time(seconds), figure(growth), target]);
    }
    Ok(table)
}

/// Each case's least time, with the cases taking turns.
fn best_of<T, const N: usize>(
    rounds: usize,
    cases: &[T; N],
    mut seconds: impl FnMut(&T) -> Result<f64>,
) -> Result<[f64; N]> {
    let mut times = [f64::INFINITY; N];
    for _ in 0..rounds {
        for (case, best) in cases.iter().zip(&mut times) {
            *best = best.min(seconds(case)?);
        }
    }
    Ok(times)
}

fn grammar(file: &str) -> Result<String> {
    Ok(fs::read_to_string(tools::repository().join("grammars").join(file))?)
}

/// Five shared rules, then five for each kind of block. Any block can nest in any other, and each
/// has left-recursive expressions of its own.
fn generated_grammar(rules: usize) -> String {
    let kinds = 1..rules / 5;
    let blocks: Vec<_> = kinds.clone().map(|n| format!("Block{n}")).collect();
    let mut grammar = format!(
        r#"File <- (_ Block)* _ ;
        ~Block <- {} ;
        Name <- [a-z_] [a-z_0-9]* ;
        Number <- [0-9]+ ;
        ~_ <- [ \t\n]* ;
        "#,
        blocks.join(" / ")
    );
    grammar.extend(kinds.map(|n| {
        format!(
            r#"Block{n} <- "kind{n}:" _ Name _ "{{" (_ (Block / Field{n}))* _ "}}" ;
            Field{n} <- Name _ "=" _ Sum{n} _ ";" ;
            Sum{n} <- Sum{n} _ [+\-] _ Atom{n} / Atom{n} ;
            ~Atom{n} <- Number / Name / List{n} / "(" _ Sum{n} _ ")" ;
            List{n} <- "[" (_ Sum{n} (_ "," _ Sum{n})*)? _ "]" ;
            "#
        )
    }));
    grammar
}
