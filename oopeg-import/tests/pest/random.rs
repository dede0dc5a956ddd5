//! Random pest grammars. Many are ones that pest refuses.

use fastrand::Rng;

/// Rust's names for some of these meet: as plurals, as keywords and as a node's own fields.
const NAMES: [&str; 6] = ["item", "items", "type", "span", "Word", "x1"];

pub fn grammar(rng: &mut Rng) -> String {
    let (rules, has_stack, has_tags) =
        (rng.usize(1..=NAMES.len()), rng.u8(..3) == 0, rng.u8(..5) == 0);
    let mut maker = Maker { rng, rules, has_stack, has_tags, current: 0 };
    let mut text = String::new();
    for (index, name) in NAMES[..rules].iter().enumerate() {
        maker.current = index;
        let modifier = maker.pick(&["", "", "", "_", "_", "@", "$", "!"]);
        text += &format!("{name} = {modifier}{{ {} }}\n", maker.body());
    }
    let whitespace = [r#"" ""#, r#"" " | NEWLINE"#, r#"" " ~ "-"?"#];
    let comment = [r##""#""##, r##""#" ~ "a"* ~ "#""##, r##""#" ~ (!" " ~ ANY)*"##];
    for (name, bodies, odds) in [("WHITESPACE", whitespace, 5), ("COMMENT", comment, 2)] {
        let modifier = maker.pick(&["_", "_", "", "@", "$"]);
        let call = if modifier == "_" { "" } else { maker.pick(&["", "", " ~ item?"]) };
        if maker.rng.u8(..odds) > 0 {
            text += &format!("{name} = {modifier}{{ {}{call} }}\n", maker.pick(&bodies));
        }
    }
    text
}

struct Maker<'a> {
    rng: &'a mut Rng,
    rules: usize,
    has_stack: bool,
    has_tags: bool,
    current: usize,
}

impl Maker<'_> {
    fn pick(&mut self, options: &[&'static str]) -> &'static str {
        options[self.rng.usize(..options.len())]
    }

    fn body(&mut self) -> String {
        match self.rng.u8(..10) {
            0 => self.several(" | ", Self::call),
            1 | 2 if self.has_stack => format!("PUSH({}) ~ {}", self.expr(1), self.expr(3)),
            3 => format!("{} ~ ({} ~ {})?", self.expr(1), self.leaf(), NAMES[self.current]),
            _ => self.expr(3),
        }
    }

    fn several(&mut self, between: &str, item: impl Fn(&mut Self) -> String) -> String {
        (0..self.rng.usize(2..4)).map(|_| item(self)).collect::<Vec<_>>().join(between)
    }

    fn expr(&mut self, depth: usize) -> String {
        let Some(depth) = depth.checked_sub(1) else { return self.leaf() };
        match self.rng.u8(..20) {
            0..=5 => format!("({})", self.several(" ~ ", |it| it.expr(depth))),
            6..=8 => format!("({})", self.several(" | ", |it| it.expr(depth))),
            9..=12 => format!("({}){}", self.expr(depth), self.count()),
            13 => format!("({}({}) ~ {})", self.pick(&["!", "&"]), self.expr(depth), self.leaf()),
            14 => self.list(),
            15 | 16 if self.has_stack => format!("PUSH({})", self.expr(depth)),
            17 | 18 if self.has_tags => {
                // Over a bare sequence, a tag would keep pest from flattening that.
                let body = format!("{} | {}", self.expr(depth), self.call());
                format!("(#{} = ({body}){})", self.pick(&["a", "item", "_"]), self.pick(&["", "*"]))
            }
            _ => self.leaf(),
        }
    }

    /// What pest's optimiser takes for a list, or nearly does.
    fn list(&mut self) -> String {
        let (item, before) = (self.leaf(), self.pick(&["", "\"c\" ~ "]));
        let body = match self.rng.bool() {
            true => format!("{item} ~ {}", self.leaf()),
            false => format!("{item}{}", self.count()),
        };
        let start = format!("{before}({body})*");
        match self.rng.u8(..6) {
            0 => format!("({start} ~ {item} | {start} ~ {})", self.leaf()),
            1 => format!("({start} ~ {item} | {start})"),
            _ => format!("({start} ~ {item})"),
        }
    }

    /// A grammar with tags has the `+` of `grammar-extras`, which this build of pest has not.
    fn count(&mut self) -> &'static str {
        let plus = if self.has_tags { "*" } else { "+" };
        self.pick(&[
            "?", "?", "*", "*", plus, plus, "{1}", "{2}", "{0,}", "{2,}", "{,2}", "{1,3}", "{3,2}",
        ])
    }

    fn call(&mut self) -> String {
        // Mostly a later rule, so that few grammars are left-recursive.
        let first = if self.rng.u8(..6) == 0 { 0 } else { self.current + 1 };
        self.rng.choice(&NAMES[first..self.rules]).unwrap_or(&"\"b\"").to_string()
    }

    fn leaf(&mut self) -> String {
        match self.rng.u8(..12) {
            0..=3 => return self.call(),
            4 | 5 if self.has_stack => self.pick(&[
                "PEEK",
                "POP",
                "DROP",
                "PEEK_ALL",
                "POP_ALL",
                "PEEK[..]",
                "PEEK[1..]",
                "PEEK[-2..-1]",
            ]),
            6 => self.pick(&[
                "ANY",
                "SOI",
                "EOI",
                "NEWLINE",
                "ASCII_DIGIT",
                "ASCII_ALPHA",
                "\"\"",
                "'b'..'a'",
            ]),
            7 => self.pick(&[
                "^\"a\"",
                "^\"ab\"",
                "^\"sk\"",
                "^\"é s\"",
                "'a'..'c'",
                "\" \"",
                "\"]\"",
            ]),
            _ => self.pick(&["\"a\"", "\"a\"", "\"b\"", "\"c\"", "\"ab\""]),
        }
        .into()
    }
}
