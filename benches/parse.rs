//! Times every suite with criterion. A benchmark's id is `suite/parser/input`.

use std::env;
use std::sync::Once;
use std::time::Duration;

use anyhow::Result;
use criterion::{BenchmarkId, Criterion, SamplingMode, Throughput};
use squirrel_benches::suites::{MEASUREMENT_TIME, SUITES, Suite};

fn main() -> Result<()> {
    let mut criterion = Criterion::default()
        .warm_up_time(Duration::from_millis(40))
        .measurement_time(MEASUREMENT_TIME)
        .sample_size(10)
        .nresamples(2000)
        .configure_from_args();

    // A filter that starts with a suite's name spares the other suites their set-up.
    let is_named =
        |suite: &&Suite| env::args().any(|arg| arg.split('/').next() == Some(suite.name));
    match SUITES.iter().find(is_named) {
        Some(suite) => bench(&mut criterion, suite)?,
        None => SUITES.iter().try_for_each(|suite| bench(&mut criterion, suite))?,
    }
    criterion.final_summary();
    Ok(())
}

fn bench(criterion: &mut Criterion, suite: &Suite) -> Result<()> {
    let mut group = criterion.benchmark_group(suite.name);
    group.sampling_mode(SamplingMode::Flat);
    for workload in (suite.workloads)()? {
        let input = &workload.input;
        group.throughput(Throughput::BytesDecimal(input.bytes() as u64));
        for parser in workload.parsers() {
            let checked = Once::new();
            group.bench_function(BenchmarkId::new(parser.label, &input.name), |bencher| {
                checked.call_once(|| workload.check(parser).expect("a fair comparison"));
                bencher.iter(|| input.texts.iter().for_each(|text| (parser.run)(text)));
            });
        }
    }
    group.finish();
    Ok(())
}
