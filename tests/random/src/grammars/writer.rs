//! Random grammars that use the whole notation, over a few characters.

use fastrand::Rng;

use super::{IMPORTED, Sample, fixtures, pick};

/// What a grammar uses beyond plain rules, trivia and parameters.
#[derive(Clone, Copy, Default)]
pub struct Features {
    pub longest: bool,
    pub words: bool,
    pub spacing: bool,
    pub layout: bool,
    pub passed_captures: bool,
    pub imports: bool,
    pub functions: bool,
}

impl Features {
    /// Each by a small chance, so that any two meet now and then.
    pub fn rare(rng: &mut Rng) -> Self {
        let [longest, words, spacing, layout, passed_captures, imports] =
            std::array::from_fn(|_| rng.u8(..7) == 0);
        Self { longest, words, spacing, layout, passed_captures, imports, functions: false }
    }
}

pub fn sample(features: Features, mut rng: Rng) -> Sample {
    let mut writer = Writer::new(features, rng.fork());
    if !features.imports {
        return Sample { main: writer.rules().concat(), ..Sample::default() };
    }
    if rng.u8(..3) == 0 {
        let mut rules = writer.rules();
        let imported = rules.split_off(rng.usize(1..=writer.names.len())).concat();
        return Sample { main: format!("@import '{IMPORTED}' ;\n{}", rules.concat()), imported };
    }
    writer.extras.extend(["other::A", "other::A", "~other::A"]);
    let embedded = Features { words: rng.bool(), longest: false, ..features };
    Sample {
        main: format!("@import '{IMPORTED}' as other ;\n{}", writer.rules().concat()),
        imported: Writer { names: &["A", "B"], ..Writer::new(embedded, rng) }.rules().concat(),
    }
}

struct Writer {
    rng: Rng,
    features: Features,
    names: &'static [&'static str],
    /// What else than the random rules those may hold.
    extras: Vec<&'static str>,
    captures: usize,
    is_in_lookahead: bool,
}

impl Writer {
    fn new(features: Features, mut rng: Rng) -> Self {
        let names = &["A", "B", "C", "D", "E"][..rng.usize(1..=5)];
        Self { rng, features, names, extras: Vec::new(), captures: 0, is_in_lookahead: false }
    }

    /// The random rules, and then all the fixed ones.
    fn rules(&mut self) -> Vec<String> {
        let fixed = self.trivia() + &self.words() + &self.helpers();
        self.names.iter().map(|name| self.rule(name)).chain([fixed]).collect()
    }

    fn trivia(&mut self) -> String {
        let Features { layout, spacing, words, .. } = self.features;
        let usual = match self.rng.u8(..8) {
            _ if layout => self.pick(fixtures::TRIVIA_FOR_LINES),
            3..6 if spacing || words => self.pick(fixtures::TRIVIA),
            0..3 => self.pick(fixtures::TRIVIA),
            3 | 4 => {
                self.extras.extend(["_", "_", "_"]);
                self.pick(fixtures::WRITTEN_SPACING)
            }
            _ => "",
        };
        [usual, if spacing { fixtures::SPACING_RULES } else { "" }].concat()
    }

    fn words(&mut self) -> String {
        let mut rules = String::new();
        if self.features.words && self.rng.u8(..5) > 0 {
            let body = match self.features.functions && self.rng.bool() {
                true => fixtures::FUNCTIONS[0],
                false => self.pick(fixtures::IDENTIFIERS),
            };
            rules +=
                &format!("@identifier {}Word <- {body} ;\n", self.pick(fixtures::RESERVATIONS));
            self.extras.extend(["Word", "Word", "Word", "'ks'i", "'a,'"]);
        }
        if self.features.words && (rules.is_empty() || self.rng.u8(..3) == 0) {
            rules += &format!("@operator Op <- {} ;\n", self.pick(fixtures::OPERATORS));
            self.extras.extend(["'&'", "'&'", "'&&'", "Op"]);
        }
        rules
    }

    fn helpers(&mut self) -> String {
        let mut rules = String::new();
        if self.rng.u8(..6) == 0 {
            rules += "Pair(X, Y) <- X Y? ;\n";
            self.extras.extend(["Pair(A, 'b')", "~Pair('a', A)"]);
        }
        if self.features.passed_captures {
            rules += fixtures::CAPTURE_RULES;
        }
        if self.features.functions {
            self.extras.extend(fixtures::FUNCTIONS);
        }
        rules
    }

    fn rule(&mut self, name: &str) -> String {
        let Features { longest, spacing, .. } = self.features;
        let is_marked = longest && (name == "A" || self.rng.u8(..4) == 0);
        let mark = if is_marked { "@longest " } else { "" };
        let memo = self.pick(&["", "", "", "", "@memo(always) ", "@memo(never) "]);
        let kind = self.pick(&["", "", "", "~", "~", "@collapse ", "@collapse ", "@token "]);
        let is_spaced = spacing && kind != "@token " && self.rng.bool();
        let spacing = if is_spaced { self.pick(fixtures::SPACINGS) } else { "" };
        // Left recursion in its usual forms would be rare by chance.
        let mut alternatives: Vec<_> =
            (0..self.rng.usize(usize::from(is_marked)..3)).map(|_| self.step(name)).collect();
        for _ in 0..self.rng.usize(1..3) {
            // `@longest` refuses most of what chance would start a base case with.
            let first = if longest && self.rng.u8(..4) > 0 { self.terminal() } else { "" };
            let rest =
                if first.is_empty() || self.rng.bool() { self.sequence(2) } else { String::new() };
            alternatives.push(format!("{first} {rest}"));
        }
        if self.rng.u8(..if longest { 2 } else { 6 }) == 0 {
            self.rng.shuffle(&mut alternatives);
        }
        let body = alternatives.join(" / ");
        format!("@allow(empty_loop) {mark}{spacing}{memo}{kind}{name} <- {body} ;\n")
    }

    /// An alternative that starts with a rule, often the one called `name`.
    fn step(&mut self, name: &str) -> String {
        let (other, terminal) = (self.pick(self.names), self.terminal());
        let callee = self.pick(&[name, name, other]);
        let head = match self.rng.u8(..if self.features.longest { 12 } else { 40 }) {
            0 => format!("({callee} / {other} {terminal})"),
            1 => format!("({terminal} / y:{callee})"),
            2 => format!("({callee} {terminal}){}", self.pick(&["?", "*", "+", "{2}"])),
            3 => format!("{callee}{}", self.pick(&["?", "+", "+ % ','", "{2,3} %% ','"])),
            _ => callee.to_owned(),
        };
        let tail = match self.rng.u8(..10) {
            0 | 1 => String::new(),
            2..6 if self.features.longest => self.terminal().to_owned(),
            _ => self.sequence(1),
        };
        format!("{}{head} {tail}", self.pick(&["", "", "x:"]))
    }

    fn sequence(&mut self, depth: usize) -> String {
        let outer_captures = self.captures;
        let length = self.rng.usize(1..=3);
        let items: Vec<String> =
            (0..length).map(|index| self.item(depth, index + 1 < length)).collect();
        self.captures = outer_captures;
        items.join(" ")
    }

    fn item(&mut self, depth: usize, may_capture: bool) -> String {
        match self.rng.u8(..20) {
            0 | 1 => {
                let was_inside = std::mem::replace(&mut self.is_in_lookahead, true);
                let inner = self.repeated(depth);
                self.is_in_lookahead = was_inside;
                format!("{}{inner}", self.pick(&["!", "!", "&"]))
            }
            2..5 if !self.is_in_lookahead => {
                format!("{}:{}", self.pick(&["x", "y"]), self.repeated(depth))
            }
            12..16 if self.features.passed_captures && self.captures > 0 => {
                let capture = self.rng.usize(1..=self.captures);
                format!("{}($c{capture})", self.pick(fixtures::CAPTURE_TAKERS))
            }
            16 | 17 if self.features.layout => {
                self.pick(&["@newline", "!@newline", "@nextline", "@deeper"]).to_owned()
            }
            18 | 19 if self.features.layout => {
                format!("{}({})", self.pick(&["@indented", "@aligned"]), self.primary(depth))
            }
            choice @ 5..12
                if may_capture
                    && (choice == 5 || self.features.passed_captures && self.captures == 0) =>
            {
                let value = self.repeated(depth);
                self.captures += 1;
                format!("$c{}:{value}", self.captures)
            }
            6..12 if self.captures > 0 => format!("$c{}", self.rng.usize(1..=self.captures)),
            _ => self.repeated(depth),
        }
    }

    fn repeated(&mut self, depth: usize) -> String {
        let primary = self.primary(depth);
        match self.rng.u8(..16) {
            0..5 => primary + self.pick(&["*", "+", "?", "?"]),
            5 => primary + self.pick(&["{2}", "{2,}", "{1,3}", "{,2}", "{1}"]),
            6 => {
                let (count, joint) = (self.pick(&["*", "+", "{2,3}"]), self.pick(&["%", "%%"]));
                format!("{primary}{count} {joint} {}", self.primary(0))
            }
            7 | 8 if self.extras.contains(&"_") => {
                format!("(_ {primary}){} _", self.pick(&["*", "+", "?", "{1,3}"]))
            }
            _ => primary,
        }
    }

    fn primary(&mut self, depth: usize) -> String {
        match self.rng.u8(..20) {
            0..3 if depth > 0 => {
                let alternatives: Vec<_> =
                    (0..self.rng.usize(1..=3)).map(|_| self.sequence(depth - 1)).collect();
                format!("({})", alternatives.join(" / "))
            }
            3..7 => format!("{}{}", self.pick(&["", "", "", "", "~"]), self.pick(self.names)),
            7..10 if !self.extras.is_empty() => self.pick(&self.extras.clone()).to_owned(),
            10..13 => self
                .pick(&["[ab]", "[^a]", "[a-c]", ".", "[bé]", "[^é ]", "\"AB\"i", "\"É\"i", "()"])
                .to_owned(),
            _ => self.terminal().to_owned(),
        }
    }

    fn terminal(&mut self) -> &'static str {
        self.pick(&["'a'", "'a'", "'b'", "'b'", "'c'", "\"ab\"", "'('", "')'", "'é'", "','"])
    }

    fn pick<'a>(&mut self, options: &[&'a str]) -> &'a str {
        pick(&mut self.rng, options)
    }
}
