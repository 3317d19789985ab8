//! From the text of a case file to its cases.

use super::{Case, Part, PartKind, Settings};
use crate::failure::Problem;
use crate::policy::Policy;
use crate::source::Source;

const HEADING: &str = "===";
const INPUT: &str = "--- input";
const QUOTED_INPUT: &str = "--- quoted input";

/// The cases in a file, or its first mistake.
pub fn read(source: &Source) -> Result<Vec<Case<'_>>, Problem> {
    let mut reader = Reader { name: &source.name, lines: lines(&source.text), next: 0 };
    if let Some(&line) = reader.lines.iter().find(|line| line.text.contains('\r')) {
        let help = "end lines with LF or CRLF, and write `\\r` in a `--- quoted input`";
        return Err(reader.mistake(line, "this line holds a carriage return").help(help));
    }
    let defaults = reader.settings(Settings::default())?;
    let mut cases = Vec::new();
    while let Some(heading) = reader.take_if(|_| true) {
        cases.push(reader.case(heading, defaults)?);
    }
    Ok(cases)
}

struct Reader<'t> {
    name: &'t str,
    lines: Vec<Line<'t>>,
    next: usize,
}

/// A line without its line break.
#[derive(Clone, Copy)]
struct Line<'t> {
    text: &'t str,
    number: usize,
    end: usize,
}

fn lines(text: &str) -> Vec<Line<'_>> {
    let content = text.strip_prefix('\u{feff}').unwrap_or(text);
    let mut start = text.len() - content.len();
    let line = |((whole, text), number): ((&str, _), _)| {
        let line = Line { text, number, end: start + str::len(text) };
        start += whole.len();
        line
    };
    content.split_inclusive('\n').zip(content.lines()).zip(1..).map(line).collect()
}

impl<'t> Reader<'t> {
    fn case(&mut self, heading: Line<'t>, defaults: Settings<'t>) -> Result<Case<'t>, Problem> {
        let Some(name) = heading.case_name() else {
            let help = "a case starts with `=== its name`, and an expected part has no blank line";
            return Err(self.mistake(heading, "this line is in no case").help(help));
        };
        let settings = self.settings(defaults)?;
        let input = self.input(heading)?;
        let parts = self.parts()?;
        if parts.is_empty() {
            let help = "end its input with `--- tree` or `--- errors`, which `--update` fills; \
                        an input with a line that starts with `=== ` has to be quoted";
            return Err(self.mistake(heading, "this case expects nothing").help(help));
        }
        Ok(Case { name, line: heading.number, settings, input, parts })
    }

    fn settings(&mut self, mut settings: Settings<'t>) -> Result<Settings<'t>, Problem> {
        self.skip_remarks();
        while let Some(line) = self.take_if(|line| !line.is_marker()) {
            match line.text.split_once(':').map(|(key, value)| (key.trim(), value.trim())) {
                Some(("start", rule)) => settings.start = Some(rule),
                Some(("recovery", name)) => {
                    settings.policy = Policy::named(name).ok_or_else(|| {
                        self.mistake(line, &format!("there is no recovery policy `{name}`"))
                            .help("write `skip`, `repair` or `strict`")
                    })?;
                }
                _ => {
                    let help = "the settings are `start: RULE` and `recovery: POLICY`, a comment \
                                starts with `#`, and an input follows `--- input`";
                    return Err(self.mistake(line, "this line is not a setting").help(help));
                }
            }
            self.skip_remarks();
        }
        Ok(settings)
    }

    fn input(&mut self, heading: Line<'t>) -> Result<String, Problem> {
        let marker = self.take_if(|line| line.is(INPUT) || line.is(QUOTED_INPUT));
        let lines = self.take_while(|line| !line.is_marker());
        match marker {
            None => Err(self.mistake(heading, "this case has no input").help("add `--- input`")),
            Some(marker) if marker.is(INPUT) => {
                Ok(lines.iter().map(|line| line.text).collect::<Vec<_>>().join("\n"))
            }
            Some(_) => {
                let strings = lines.into_iter().filter(|line| !line.is_remark());
                strings.map(|line| self.unquote(line)).collect()
            }
        }
    }

    fn unquote(&self, line: Line<'t>) -> Result<String, Problem> {
        serde_json::from_str(line.text).map_err(|_| {
            let help = r#"each line of a quoted input is one JSON string, such as "a\r\n""#;
            self.mistake(line, "this line is not a string").help(help)
        })
    }

    fn parts(&mut self) -> Result<Vec<Part<'t>>, Problem> {
        let mut parts = Vec::<Part<'t>>::new();
        while let Some(marker) = self.take_if(|line| line.text.starts_with("---")) {
            let is_new = |kind: &PartKind| parts.iter().all(|part| part.kind != *kind);
            let Some(kind) = marker.part_kind().filter(is_new) else {
                let help = "after its input, a case has `--- tree`, `--- errors` or one of each";
                return Err(self.mistake(marker, "this part does not belong here").help(help));
            };
            let lines = self.take_while(|line| {
                !(line.is_remark() || line.is_marker() || line.text.starts_with("---"))
            });
            let span = marker.end..lines.last().unwrap_or(&marker).end;
            let lines = lines.iter().map(|line| line.text.trim_end()).collect();
            parts.push(Part { kind, lines, span });
            self.skip_remarks();
        }
        Ok(parts)
    }

    fn skip_remarks(&mut self) {
        self.take_while(Line::is_remark);
    }

    fn take_while(&mut self, is_wanted: fn(Line<'t>) -> bool) -> Vec<Line<'t>> {
        std::iter::from_fn(|| self.take_if(is_wanted)).collect()
    }

    fn take_if(&mut self, is_wanted: fn(Line<'t>) -> bool) -> Option<Line<'t>> {
        let line = self.lines.get(self.next).copied().filter(|&line| is_wanted(line))?;
        self.next += 1;
        Some(line)
    }

    fn mistake(&self, line: Line<'t>, message: &str) -> Problem {
        Problem::new(format!("{}:{}: {message}", self.name, line.number))
    }
}

impl<'t> Line<'t> {
    fn is(self, marker: &str) -> bool {
        self.text.trim_end() == marker
    }

    fn is_remark(self) -> bool {
        self.text.trim_start().chars().next().is_none_or(|first| first == '#')
    }

    fn is_marker(self) -> bool {
        self.case_name().is_some()
            || self.part_kind().is_some()
            || self.is(INPUT)
            || self.is(QUOTED_INPUT)
    }

    fn case_name(self) -> Option<&'t str> {
        Some(self.text.trim_end().strip_prefix(HEADING)?.strip_prefix(' ')?.trim_start())
    }

    fn part_kind(self) -> Option<PartKind> {
        PartKind::ALL.into_iter().find(|kind| self.is(kind.marker()))
    }
}
