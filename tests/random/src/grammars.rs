//! Random grammars that use the whole notation, over a few characters.

use fastrand::Rng;

/// An endless supply of grammars that load. The variable `SQUIRREL_SEED` gives another.
pub fn valid_grammars(stream: u64) -> impl Iterator<Item = String> {
    let seed: u64 =
        std::env::var("SQUIRREL_SEED").map_or(0, |seed| seed.parse().expect("a number"));
    let mut rng = Rng::with_seed(seed << 8 | stream);
    std::iter::repeat_with(move || Writer::new(rng.fork()).grammar())
        .filter(|text| squirrel_grammar::load_text(text).grammar.is_some())
}

struct Writer {
    rng: Rng,
    names: &'static [&'static str],
    /// Rules beside the random ones that those may call.
    extras: Vec<&'static str>,
    captures: usize,
    is_in_lookahead: bool,
}

impl Writer {
    fn new(mut rng: Rng) -> Self {
        let names = &["A", "B", "C", "D", "E"][..rng.usize(1..=5)];
        Self { rng, names, extras: Vec::new(), captures: 0, is_in_lookahead: false }
    }

    fn grammar(mut self) -> String {
        let mut fixed = String::new();
        match self.rng.u8(..8) {
            0 => fixed += "@trivia ~Space <- ' '+ ;\n",
            1 => fixed += "@trivia ~Space <- ' '* ;\n@trivia Note <- '#' 'c'* ;\n",
            2 => fixed += "@trivia ~Space <- ' '+ ;\n@trivia Note <- '#' [^ ]* ;\n",
            3 | 4 => {
                fixed += self.pick(&[
                    "~_ <- ' '* ;\n",
                    "~_ <- [ \\n]* ;\n",
                    "~_ <- (' ' / Note)* ;\nNote <- '#' 'c'* ;\n",
                ]);
                self.extras.extend(["_", "_", "_"]);
            }
            _ => {}
        }
        if self.rng.u8(..5) == 0 {
            fixed += self.pick(&["@identifier", "@identifier @reserved(\"ab\", \"a\")"]);
            fixed += " Word <- [a-z]+ ;\n";
            self.extras.push("Word");
        }
        if self.rng.u8(..6) == 0 {
            fixed += "Pair(X, Y) <- X Y? ;\n";
            self.extras.extend(["Pair(A, 'b')", "~Pair('a', A)"]);
        }
        let rules: String = self.names.iter().map(|name| self.rule(name)).collect();
        rules + &fixed
    }

    fn rule(&mut self, name: &str) -> String {
        let memo = self.pick(&["", "", "", "", "@memo(always) ", "@memo(never) "]);
        let kind = self.pick(&["", "", "", "~", "~", "@collapse ", "@collapse ", "@token "]);
        let mut alternatives = Vec::new();
        // Left recursion in its usual forms would be rare by chance.
        for _ in 0..self.rng.usize(..3) {
            let other = self.pick(self.names);
            let head = self.pick(&[name, name, other]);
            let label = self.pick(&["", "", "x:"]);
            let tail = if self.rng.u8(..5) == 0 { String::new() } else { self.sequence(1) };
            alternatives.push(format!("{label}{head} {tail}"));
        }
        for _ in 0..self.rng.usize(1..3) {
            alternatives.push(self.sequence(2));
        }
        if self.rng.u8(..6) == 0 {
            self.rng.shuffle(&mut alternatives);
        }
        format!("@allow(empty_loop) {memo}{kind}{name} <- {} ;\n", alternatives.join(" / "))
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
            5 if may_capture => {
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
            _ => self
                .pick(&["'a'", "'a'", "'b'", "'b'", "'c'", "\"ab\"", "'('", "')'", "'é'", "','"])
                .to_owned(),
        }
    }

    fn pick<'a>(&mut self, options: &[&'a str]) -> &'a str {
        options[self.rng.usize(..options.len())]
    }
}
