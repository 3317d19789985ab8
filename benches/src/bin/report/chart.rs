//! Draws the speeds as an SVG of bar charts, one panel per input, each on a scale of its own.

use crate::speed::Timings;
use crate::table::figure;

const COLUMNS: usize = 2;
const MARGIN: usize = 16;
const ROW: usize = 20;
const LABEL_WIDTH: usize = 160;
const BAR_WIDTH: usize = 210;
const PANEL_WIDTH: usize = LABEL_WIDTH + BAR_WIDTH + 60;

// An image cannot tell the colour of the page behind it, so it brings its own background.
const STYLE: &str = "
text { font: 12px system-ui, sans-serif; fill: #1f2328 }
.title { font-weight: 600; font-size: 13px }
.label { text-anchor: end }
.ground { fill: #ffffff } .ours { fill: #d9661f } .peer { fill: #8c959f }
@media (prefers-color-scheme: dark) { text { fill: #e6edf3 } .ground { fill: #0d1117 } }
";

pub fn draw(all: &[Timings]) -> String {
    let caption =
        "Speed in MB/s, from the best time. Longer is faster; each panel has its own scale.";
    let mut shapes = vec![text("caption", MARGIN, MARGIN, caption)];

    // Each panel goes at the foot of the shortest column.
    let mut feet = [MARGIN + ROW * 3 / 2; COLUMNS];
    for timings in all {
        let column = (0..COLUMNS).min_by_key(|&column| feet[column]).unwrap_or(0);
        feet[column] = panel(&mut shapes, timings, MARGIN + column * PANEL_WIDTH, feet[column]);
    }

    let (width, height) =
        (2 * MARGIN + COLUMNS * PANEL_WIDTH, feet.into_iter().fold(0, usize::max));
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img">
<title>The speed of Squirrel and its peers</title>
<style>{STYLE}</style>
<rect class="ground" width="{width}" height="{height}" rx="6"/>
{}
</svg>
"#,
        shapes.join("\n")
    )
}

/// Draws one input's bars, fastest first, and returns where the next panel may start.
fn panel(shapes: &mut Vec<String>, timings: &Timings, x: usize, mut y: usize) -> usize {
    let parsers = timings.workload.parsers().into_iter();
    let mut bars: Vec<_> = parsers.map(|it| (it, timings.megabytes_per_second(it))).collect();
    bars.sort_by(|(_, a), (_, b)| b.total_cmp(a));

    shapes.push(text("title", x, y, &timings.workload.input.name));
    let axis = x + LABEL_WIDTH;
    for &(parser, speed) in &bars {
        y += ROW;
        let length = (speed / bars[0].1 * BAR_WIDTH as f64).ceil() as usize;
        let class = if parser.is_squirrel() { "ours" } else { "peer" };
        shapes.extend([
            text("label", axis - 8, y, parser.label),
            format!(r#"<rect class="{class}" x="{axis}" y="{y}" width="{length}" height="15"/>"#),
            text("value", axis + length + 6, y, &figure(speed)),
        ]);
    }
    y + 2 * ROW
}

fn text(class: &str, x: usize, top: usize, content: &str) -> String {
    let content = content.replace('&', "&amp;").replace('<', "&lt;");
    format!(r#"<text class="{class}" x="{x}" y="{}">{content}</text>"#, top + 12)
}
