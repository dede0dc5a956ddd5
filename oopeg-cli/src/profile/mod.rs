//! `oopeg profile`
//!
//! Each input is parsed as `oopeg parse` would, for its verdict, and then by the grammar
//! with probes, which a `Tally` listens to. Advice is drawn from the tally, and tried on
//! the inputs before it is given.

mod advice;
mod commits;
mod json;
mod limits;
mod progress;
mod repeats;
mod report;
mod tally;
mod text;

use std::num::NonZeroU32;
use std::path::Path;

use clap::{Args, ValueEnum};
use oopeg_gen::internal::probe::{self, Manner, Memo, Probed, Subject};
use oopeg_runtime::engine::{Grammar, Parser};
use oopeg_runtime::{ErrorKind, Source};

use crate::running::{self, Job};
use crate::terminal::{self, Failure};
use advice::Advisor;
use progress::Progress;
use report::{Inputs, Report};
use tally::Tally;

/// The default step limit of an input is this many, and `STEPS_PER_BYTE` for each of its bytes.
const BASE_STEPS: u64 = 1_000_000;
const STEPS_PER_BYTE: u64 = 200;

#[derive(Args)]
#[command(after_help = "Examples:
  oopeg profile lang.peg samples/*.txt
  oopeg profile lang.peg input.txt --no-memo --format json")]
pub(crate) struct Profile {
    #[command(flatten)]
    job: Job,
    /// How to print the profile
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// Memoize no rule, whatever its attributes say, unless it is left-recursive
    #[arg(long, conflicts_with = "window")]
    no_memo: bool,
    /// Memoize every rule in a window of N positions, whatever its attributes say
    #[arg(long, value_name = "N")]
    window: Option<NonZeroU32>,
    /// Stop an input after N calls of rules [default: 1000000, and 200 for each byte]
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,
    /// List every rule and choice in the text, and not only the busiest
    #[arg(long)]
    all: bool,
    /// Show progress on standard error even if that is no terminal
    #[arg(long)]
    progress: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// Tables and advice
    Text,
    /// One line of JSON
    Json,
}

/// The grammar or an edited one, as `oopeg parse` runs it.
struct Variant<'a> {
    grammar: Grammar,
    /// The qualified name of the rule to start from.
    rule: &'a str,
    job: &'a Job,
}

impl Variant<'_> {
    fn parser(&self) -> Parser<'_> {
        self.job.limited(self.grammar.parser(self.rule).expect("no edit removes a rule"))
    }
}

/// An input whose parse came to a verdict.
struct Sample {
    source: Source,
    /// How many steps a parse of it may take.
    max_steps: u64,
}

impl Profile {
    pub(crate) fn run(&self) -> Result<(), Failure> {
        let config = self.job.search.config();
        probe::with_subject(&config, &self.job.grammar, |subject| self.profile(subject))?
    }

    fn memo(&self) -> Memo {
        match self.window {
            Some(window) => Memo::Always(window.get()),
            None if self.no_memo => Memo::Never,
            None => Memo::Automatic,
        }
    }

    fn profile(&self, subject: &mut Subject<'_>) -> Result<(), Failure> {
        let (grammar, probed) = (subject.load(&[]), subject.probed(self.memo()));
        let parser = self.job.parser(&grammar)?;
        let rule = &parser.rule().to_owned();
        if parser.is_general() {
            return Err(Failure::Unusable.because(format!(
                "cannot profile `{rule}`: it is general, and has no memo or storage to advise on"
            )));
        }
        let written = &Variant { grammar, rule, job: &self.job };
        let (paths, progress) = (self.job.inputs(), Progress::new(self.progress));
        let mut run = Run {
            options: self,
            written,
            probed: &probed,
            entry: probed.entry(rule).expect("both grammars have the same entries"),
            progress: &progress,
            tally: Tally::new(&probed, &progress),
            inputs: Inputs::default(),
            samples: Vec::new(),
        };
        progress.begin("profiling", paths.len());
        let outcome = terminal::worst(paths.iter().map(|path| run.input(path)));
        let Run { tally, inputs, mut samples, .. } = run;
        // The longest inputs are the likeliest to refute advice, and to need the most.
        samples.sort_by_key(|sample| std::cmp::Reverse(sample.source.len()));
        let is_cut_short = inputs.stopped > 0;
        let advisor = Advisor { written, samples: &samples, is_cut_short, progress: &progress };
        let advice = advisor.advise(subject, &probed, &tally);
        progress.clear();
        let report = Report::new(rule, self.memo(), inputs, &probed, &tally, advice);
        terminal::results(|out| match self.format {
            Format::Text if report.inputs.count() == 0 => Ok(()),
            Format::Text => text::write(out, &report, self.all),
            Format::Json => writeln!(out, "{}", json::report(&report)),
        })?;
        outcome
    }
}

/// The pass over the inputs that counts.
struct Run<'a> {
    options: &'a Profile,
    written: &'a Variant<'a>,
    probed: &'a Probed,
    entry: usize,
    progress: &'a Progress,
    tally: Tally<'a>,
    inputs: Inputs,
    samples: Vec<Sample>,
}

impl Run<'_> {
    fn input(&mut self, path: &Path) -> Result<(), Failure> {
        self.progress.advance();
        if !path.is_file() {
            self.progress.clear();
        }
        let source = running::read(path)?.map_err(|error| {
            self.progress.clear();
            Failure::Rejected.because(error)
        })?;
        let default = BASE_STEPS + STEPS_PER_BYTE * source.len() as u64;
        let limit = self.options.max_steps.unwrap_or(default);
        // A low limit cuts the counting short, and still leaves a verdict to advise on.
        let max_steps = limit.max(default);
        let error = self.written.parser().max_steps(max_steps).recognize(&source).err();
        let kind = error.as_ref().map(|error| error.kind());
        let is_countable = !matches!(kind, Some(ErrorKind::TooDeep | ErrorKind::TooLarge));
        let is_finished = !is_countable || self.count(&source, limit, kind.is_none());
        let outcome = match error {
            _ if !is_finished => Err(self.stopped(&source, limit)),
            Some(error) => {
                self.progress.clear();
                terminal::error(&error.render(source.name(), &source));
                self.inputs.rejected += u64::from(is_countable);
                Err(Failure::Rejected)
            }
            None => {
                self.inputs.accepted += 1;
                Ok(())
            }
        };
        if matches!(kind, None | Some(ErrorKind::Syntax)) {
            self.samples.push(Sample { source, max_steps });
        }
        outcome
    }

    /// Runs the grammar with probes, and says whether that kept within the limit.
    fn count(&mut self, source: &Source, limit: u64, is_accepted: bool) -> bool {
        self.inputs.bytes += source.len() as u64;
        self.tally.start_input(source.len(), limit, is_accepted);
        self.probed.run(self.entry, Manner::default(), source, &mut self.tally).is_continue()
    }

    fn stopped(&mut self, source: &Source, limit: u64) -> Failure {
        self.inputs.stopped += 1;
        self.progress.clear();
        Failure::Rejected.because(format!(
            "stopped on {} after {} calls of rules\n  \
             = help: the profile counts what happened until then; raise `--max-steps` to go on",
            oopeg_runtime::__private::printable(source.name()),
            text::number(limit),
        ))
    }
}
