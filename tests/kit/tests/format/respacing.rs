//! Real grammars with random spacing and comments between their tokens.

use fastrand::Rng;
use oopeg_testkit::conformance::cases;

use crate::reading::Reading;
use crate::{TIDY, checked, format, grammars};

const SPACES: [&str; 7] = [" ", "   ", "\t", "\n", " \n\t ", "\x0C", "\x0B "];
const COMMENTS: [&str; 11] = [
    "\n\n",
    "\n \n\n",
    "// plain \n",
    "//\n",
    "/// doc\n",
    "//// no doc\n",
    "// / 'a' /* ;\n",
    "/**/",
    "/* größer */",
    "/*/ two\n  // lines */",
    "/* one that is long enough to push what follows it well past the end of the line */",
];

/// Every grammar at hand that is free of errors in its syntax.
fn samples() -> Vec<String> {
    let fixtures = ["oopeg-gen/tests/front/fixtures", "tests/kit/tests/format/fixtures"];
    let files = grammars(&[&TIDY[..], &fixtures].concat()).into_iter().map(|(_, text)| text);
    let conformance = cases().into_iter().flat_map(|case| case.files).map(|(_, text)| text);
    let is_sound = |text: &String| match oopeg_gen::internal::format("", text) {
        Ok(_) => true,
        Err(error) => {
            assert!(!error.to_string().contains("more than its layout"), "{text}");
            false
        }
    };
    files.chain(conformance).filter(is_sound).collect()
}

/// `OOPEG_FORMAT_ROUNDS` asks for more than one.
fn rounds() -> u64 {
    std::env::var("OOPEG_FORMAT_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap())
}

/// `gap` gets the text before a gap, the gap and the text after it, and gives the new gap.
fn respaced(text: &str, mut gap: impl FnMut(&str, &str, &str) -> String) -> String {
    let (mut new, mut done) = (String::new(), 0);
    for at in Reading::new(text).gaps {
        new += &text[done..at.start];
        new += &gap(&text[..at.start], &text[at.clone()], &text[at.end..]);
        done = at.end;
    }
    new + &text[done..]
}

#[test]
fn comments_are_kept_wherever_they_stand() {
    let samples = samples();
    assert!(samples.len() > 150, "{}", samples.len());
    for seed in 0..rounds() {
        let rng = &mut Rng::with_seed(seed);
        for sample in &samples {
            let rarity = rng.choice([1, 4, 20]).unwrap();
            checked(&respaced(sample, |before, gap, _| {
                let count = if rng.u8(..rarity) == 0 { rng.usize(1..4) } else { 0 };
                let pieces = (0..count).map(|_| {
                    if rng.bool() { rng.choice(SPACES) } else { rng.choice(COMMENTS) }.unwrap()
                });
                // A bar must not become the start of a comment.
                let shield = if before.ends_with('/') && count > 0 { " " } else { "" };
                [shield].into_iter().chain(pieces).chain([gap]).collect()
            }));
        }
    }
}

#[test]
fn spacing_does_not_decide_the_layout() {
    let rng = &mut Rng::with_seed(1);
    for sample in samples() {
        let other = respaced(&sample, |before, gap, after| {
            let is_in_dots = gap.is_empty() && (before.ends_with('.') || after.starts_with('.'));
            if is_in_dots || gap.contains('/') || gap.matches('\n').count() > 1 {
                gap.into()
            } else if before.ends_with([';', '(', ',']) && rng.bool() {
                String::new()
            } else {
                rng.choice(SPACES).unwrap().into()
            }
        });
        assert_eq!(format(&other), format(&sample), "{other}");
    }
}
