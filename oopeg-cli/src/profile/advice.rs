//! Turns a tally into edits of the grammar, and limits for its parser.

use oopeg_gen::internal::probe::{Edit, Memo, Probed, Rule, Subject};

use super::limits::Limits;
use super::progress::Progress;
use super::tally::Tally;
use super::{Sample, Variant};

/// The work that a memo has to save for each entry. It is high because compiled tokens are
/// cheap, and low for a recursive rule because its repeats multiply.
const PRICE: u64 = 256;
const RECURSIVE_PRICE: u64 = 8;
/// A memo is advised only if it saves one part in this many of all the work.
const LEAST_SHARE: u64 = 100;
/// Beyond this, a window is no better than all positions.
const LARGEST_WINDOW: u32 = 4096;
/// How many `$` are tried, and how many are advised.
const MOST_TRIALS: usize = 12;
const MOST_COMMITS: usize = 3;

pub(super) struct Advice {
    pub(super) attributes: Vec<Attribute>,
    pub(super) commits: Vec<Commit>,
    /// `None` if no input came to a verdict.
    pub(super) limits: Option<Limits>,
}

/// Another memo attribute for a rule.
pub(super) struct Attribute {
    pub(super) rule: String,
    pub(super) edit: Edit,
    pub(super) memo: Memo,
    /// What its attributes ask for now.
    pub(super) replaces: Memo,
}

/// A `$` to add.
pub(super) struct Commit {
    pub(super) rule: String,
    pub(super) edit: Edit,
    /// The most entries that a full memo holds without it, and with it.
    pub(super) entries: [u64; 2],
}

/// What advice is tried on.
pub(super) struct Advisor<'a> {
    /// The grammar as it is written.
    pub(super) written: &'a Variant<'a>,
    pub(super) samples: &'a [Sample],
    /// Whether the counting of some input stopped before its end.
    pub(super) is_cut_short: bool,
    pub(super) progress: &'a Progress,
}

impl Advisor<'_> {
    pub(super) fn advise(
        &self,
        subject: &mut Subject<'_>,
        probed: &Probed,
        tally: &Tally<'_>,
    ) -> Advice {
        let attributes = attributes(subject, probed, tally, self.is_cut_short);
        let commits = self.commits(subject, probed, tally);
        let edits = attributes.iter().map(|it| &it.edit).chain(commits.iter().map(|it| &it.edit));
        let edits: Vec<Edit> = edits.cloned().collect();
        let edited = (!edits.is_empty()).then(|| self.variant(subject, &edits));
        let variants: Vec<_> = std::iter::once(self.written).chain(&edited).collect();
        Advice { attributes, commits, limits: Limits::find(&variants, self.samples, self.progress) }
    }

    fn variant(&self, subject: &mut Subject<'_>, edits: &[Edit]) -> Variant<'_> {
        Variant { grammar: subject.load(edits), ..*self.written }
    }

    fn commits(
        &self,
        subject: &mut Subject<'_>,
        probed: &Probed,
        tally: &Tally<'_>,
    ) -> Vec<Commit> {
        let (mut ranking, mut found) = (tally.commits.ranking(), Vec::<Commit>::new());
        for _ in 0..MOST_TRIALS {
            let Some(proposal) = ranking.propose().filter(|_| found.len() < MOST_COMMITS) else {
                break;
            };
            let item = &probed.probes[proposal.probe];
            let edit = subject.commit_edit(item);
            let edits: Vec<Edit> =
                found.iter().map(|it| &it.edit).chain([&edit]).cloned().collect();
            let is_apart = found.iter().all(|other| !other.edit.overlaps(&edit));
            if is_apart && self.agrees(&self.variant(subject, &edits)) {
                let rule = probed.rules[item.rule].name.clone();
                found.push(Commit { rule, edit, entries: proposal.entries });
                ranking.accept(proposal);
            }
        }
        found
    }

    /// Whether an edited grammar gives every input the same tree and the same errors.
    fn agrees(&self, edited: &Variant<'_>) -> bool {
        self.progress.begin("trying a `$`", self.samples.len());
        self.samples.iter().all(|sample| {
            self.progress.advance();
            let result = |variant: &Variant<'_>| {
                let parsed =
                    variant.parser().max_steps(sample.max_steps).parse_recovering(&sample.source);
                (parsed.tree.map(|tree| tree.to_string()), parsed.errors)
            };
            result(self.written) == result(edited)
        })
    }
}

/// The rules that are declared by one text get one attribute, which suits them all.
/// Counts that are cut short can show that a memo pays, but not that a smaller one will do.
fn attributes(
    subject: &Subject<'_>,
    probed: &Probed,
    tally: &Tally<'_>,
    is_cut_short: bool,
) -> Vec<Attribute> {
    let called = || probed.rules.iter().zip(&tally.rules).filter(|(_, counts)| counts.calls > 0);
    let mut found: Vec<Attribute> = Vec::new();
    for (rule, _) in called().filter(|(rule, _)| can_be_tuned(rule)) {
        let twins = || called().filter(|(other, _)| other.spot == rule.spot).map(|(_, it)| it);
        let (stored, saved) =
            twins().fold((0, 0), |(stored, saved), it| (stored + it.stored, saved + it.saved));
        let price = if rule.is_recursive { RECURSIVE_PRICE } else { PRICE };
        let pays = saved >= price * stored && saved >= tally.work / LEAST_SHARE;
        let is_memoized = matches!(rule.memo, Memo::Always(_));
        let memo = match twins().map(|counts| counts.window).max().unwrap_or(0) {
            1.. if is_cut_short && pays => Memo::Always(0),
            _ if is_cut_short => rule.memo,
            0 if is_memoized => Memo::Never,
            window @ 1.. if pays || is_memoized => {
                Memo::Always(if window > LARGEST_WINDOW { 0 } else { window })
            }
            _ => rule.memo,
        };
        if memo != rule.memo && found.iter().all(|other| other.edit.spot != rule.spot) {
            let edit = subject.memo_edit(rule, memo);
            found.push(Attribute { rule: rule.name.clone(), edit, memo, replaces: rule.memo });
        }
    }
    found
}

/// A window holds one result for each position, which is too few where the result also
/// depends on the context or on a left recursion.
fn can_be_tuned(rule: &Rule) -> bool {
    !rule.is_inline && !rule.is_contextual && rule.cycle.is_none()
}
