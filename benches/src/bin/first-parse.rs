//! Prints the seconds that a process's first parse takes, and then the best of its later ones.

use std::time::Instant;

use anyhow::Result;
use squirrel_benches::probe;

const WARM_RUNS: usize = 10;

fn main() -> Result<()> {
    let (parser, text) = probe::arguments()?;
    let time = |run: fn(&str)| {
        let start = Instant::now();
        run(&text);
        start.elapsed().as_secs_f64()
    };

    // The clock has first-use costs of its own.
    time(|_| ());
    let first = time(parser.run);
    let warm = (0..WARM_RUNS).map(|_| time(parser.run)).fold(f64::INFINITY, f64::min);
    println!("{first} {warm}");
    Ok(())
}
