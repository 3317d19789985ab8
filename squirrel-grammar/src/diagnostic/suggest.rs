//! Finding the name that a misspelt one was meant to be.

use super::Diagnostic;
use crate::syntax::Name;

/// Comparing two names takes quadratic time, and nobody types one longer than this.
const LONGEST_NAME: usize = 64;

impl Diagnostic {
    /// If one of the `candidates` is close to `name`, makes that the help and the fix.
    pub(crate) fn or_misspelling<'a>(
        self,
        name: &Name,
        candidates: impl IntoIterator<Item = &'a str>,
    ) -> Self {
        let Some(meant) = closest(&name.text, &mut candidates.into_iter()) else { return self };
        Self { help: format!("did you mean `{meant}`?"), ..self }.with_fix(name.span, meant)
    }
}

fn closest<'a>(name: &str, candidates: &mut dyn Iterator<Item = &'a str>) -> Option<&'a str> {
    let lowercase = |text: &str| text.to_lowercase().chars().collect::<Vec<_>>();
    let name = lowercase(name);
    if name.len() > LONGEST_NAME {
        return None;
    }
    let tolerance = name.len() / 3;
    candidates
        .map(|candidate| (lowercase(candidate), candidate))
        .filter(|(folded, _)| folded.len().abs_diff(name.len()) <= tolerance)
        .map(|(folded, candidate)| (edit_distance(&name, &folded), candidate))
        .filter(|&(distance, _)| distance <= tolerance)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, candidate)| candidate)
}

/// The fewest insertions, deletions, replacements and swaps of neighbours that turn `a` into `b`.
fn edit_distance(a: &[char], b: &[char]) -> usize {
    let mut table = vec![vec![0; b.len() + 1]; a.len() + 1];
    for i in 0..=a.len() {
        for j in 0..=b.len() {
            if i == 0 || j == 0 {
                table[i][j] = i + j;
                continue;
            }
            let replaced = table[i - 1][j - 1] + usize::from(a[i - 1] != b[j - 1]);
            let mut best = replaced.min(table[i - 1][j] + 1).min(table[i][j - 1] + 1);
            if i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] {
                best = best.min(table[i - 2][j - 2] + 1);
            }
            table[i][j] = best;
        }
    }
    table[a.len()][b.len()]
}
