//! `oopeg test`
//!
//! Each case is parsed as `oopeg parse` would, for its outcome, and then by the grammar with
//! probes, which a `Coverage` listens to. A file with any mistake is neither run nor changed.

mod cases;
mod coverage;
mod escapes;
mod finding;
mod outcome;
mod unreached;
mod update;
mod verdicts;

use std::ops::Range;
use std::path::{Path, PathBuf};

use clap::Args;
use oopeg_gen::internal::probe::{Memo, Subject, with_subject};
use oopeg_gen::internal::{Remark, remark};
use oopeg_runtime::engine::{Grammar, Parser};
use oopeg_runtime::{ErrorKind, Source};

use crate::terminal::{self, Failure};
use crate::{Search, running};
use cases::Case;
use coverage::Coverage;
use outcome::Outcome;
use verdicts::{Counts, Mismatch};

#[derive(Args)]
#[command(after_help = "A case in a corpus file:
  =====
  a sum
  =====
  1 + 2
  ---
  (Sum (Number \"1\") (Number \"2\"))

Examples:
  oopeg test lang.peg
  oopeg test lang.peg --update
  oopeg test lang.peg cases.txt --filter sum")]
pub(crate) struct Test {
    /// The grammar file
    grammar: PathBuf,
    /// Corpus files, or folders of `*.txt` [default: `tests/corpus` or `corpus` beside the grammar]
    #[arg(value_name = "CORPUS")]
    corpora: Vec<PathBuf>,
    /// Rewrite the expectations that differ or are missing
    #[arg(long)]
    update: bool,
    /// Run only the cases whose names contain this text
    #[arg(long, value_name = "TEXT")]
    filter: Option<String>,
    /// List every rule and alternative that no case reached, and not only the first
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    search: Search,
}

/// What is wrong with some bytes of a corpus file.
struct Mistake {
    at: Range<usize>,
    message: String,
    help: Option<String>,
}

impl Mistake {
    fn new(at: Range<usize>, message: impl Into<String>, help: impl Into<String>) -> Self {
        Self { at, message: message.into(), help: Some(help.into()) }
    }

    fn report(self, file: &Source) -> Failure {
        let Self { at, message, help } = self;
        let place = Some((file, at));
        terminal::diagnostics(&[remark(Remark { is_error: true, place, message, help })]);
        Failure::Unusable
    }
}

impl Test {
    pub(crate) fn run(&self) -> Result<(), Failure> {
        with_subject(&self.search.config(), &self.grammar, |subject| self.test(subject))?
    }

    fn test(&self, subject: &mut Subject<'_>) -> Result<(), Failure> {
        let paths = finding::files(&self.grammar, &self.corpora)?;
        let probed = self.filter.is_none().then(|| subject.outline(Memo::Always(0)));
        let mut run = Run {
            options: self,
            grammar: &subject.load(&[]),
            coverage: probed.as_ref().map(Coverage::new),
            counts: Counts::default(),
        };
        let usable = terminal::worst(paths.into_iter().map(|path| run.file(&path?)));
        let Run { coverage, counts, .. } = run;
        if counts.run() == 0 {
            return usable.and_then(|()| Err(self.nothing_ran(counts.skipped)));
        }
        terminal::results(|out| {
            if let Some(coverage) = coverage.filter(|_| usable.is_ok()) {
                unreached::write(out, &coverage, self.all)?;
            }
            writeln!(out, "{counts}")
        })?;
        usable.and(if counts.failed == 0 { Ok(()) } else { Err(Failure::Rejected) })
    }

    fn nothing_ran(&self, skipped: usize) -> Failure {
        Failure::Unusable.because(match &self.filter {
            _ if skipped > 0 => "no case ran: every one has `:skip`".into(),
            Some(text) => format!("no case has `{}` in its name", text.escape_debug()),
            None => format!("the corpus has no cases\n  = help: {}", cases::LAYOUT),
        })
    }
}

/// The pass over the corpus files.
struct Run<'a> {
    options: &'a Test,
    grammar: &'a Grammar,
    coverage: Option<Coverage<'a>>,
    counts: Counts,
}

impl<'a> Run<'a> {
    /// It fails only if the file cannot be used. Cases that fail are counted.
    fn file(&mut self, path: &Path) -> Result<(), Failure> {
        let file = &Source::read(path).map_err(|error| Failure::Unusable.because(error))?;
        let mut cases = cases::read(file).map_err(|mistake| mistake.report(file))?;
        cases.retain(|case| self.options.filter.iter().all(|text| case.name.contains(text)));
        self.counts.skipped += cases.extract_if(.., |case| case.is_skipped).count();
        let parsers: Result<Vec<_>, _> = cases.iter().map(|case| self.parser(case)).collect();
        let parsers = parsers.map_err(|mistake| mistake.report(file))?;
        let mismatches: Vec<Mismatch<'_>> =
            cases.iter().zip(parsers).filter_map(|(case, it)| self.case(case, it)).collect();
        self.counts.passed += cases.len() - mismatches.len();
        if !self.options.update {
            self.counts.failed += mismatches.len();
            return terminal::styled(|out, is_colored| {
                mismatches.iter().try_for_each(|it| it.write_failure(out, file, is_colored))
            });
        }
        update::write(path, file, &mismatches)
            .inspect_err(|_| self.counts.failed += mismatches.len())?;
        terminal::results(|out| mismatches.iter().try_for_each(|it| it.write_update(out, file)))?;
        mismatches.iter().for_each(|it| self.counts.add_update(it));
        Ok(())
    }

    fn parser(&self, case: &Case) -> Result<Parser<'a>, Mistake> {
        let (rule, at) = match &case.rule {
            Some((rule, at)) => (Some(rule.as_str()), at),
            None => (None, &case.name_at),
        };
        running::runnable(self.grammar, rule, "`:rule(…)`").map_err(|(message, help)| Mistake {
            at: at.clone(),
            message,
            help,
        })
    }

    fn case<'c>(&mut self, case: &'c Case, mut parser: Parser<'_>) -> Option<Mismatch<'c>> {
        let parsed = running::parse(&mut parser, &case.input, case.recovers);
        let met_limit = |kind| !matches!(kind, ErrorKind::Syntax | ErrorKind::Ambiguous);
        if let Some(coverage) = &mut self.coverage
            && !parsed.errors.iter().any(|error| met_limit(error.kind()))
        {
            coverage.add(parser.rule(), &case.input, case.recovers);
        }
        let actual = Outcome::of(&parsed);
        let error = parsed.errors.into_iter().next();
        (case.expectation.outcome.as_ref() != Some(&actual)).then_some(Mismatch {
            case,
            actual,
            error,
        })
    }
}
