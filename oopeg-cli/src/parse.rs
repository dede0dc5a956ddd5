//! `oopeg parse`

use std::path::Path;

use clap::Args;
use oopeg_gen::internal::probe::{Subject, with_subject};
use oopeg_gen::internal::why::Question;
use oopeg_runtime::engine::{Grammar, Parser};
use oopeg_runtime::{ErrorKind, FlatTree, ParseError, Recovered, Source};

use crate::formats::Format;
use crate::pages::tree::Page;
use crate::readings::Listing;
use crate::running::{self, Job, rejection};
use crate::terminal::{self, Failure};
use crate::trace::Tracer;

#[derive(Args)]
#[command(after_help = "Examples:
  echo '1 + 2' | oopeg parse lang.peg
  oopeg parse lang.peg input.txt --rule Statement --format json
  oopeg parse lang.peg input.txt --format html > tree.html
  oopeg parse lang.peg rejected.txt --why
  oopeg parse lang.peg input.txt --trace Sum Product")]
pub(crate) struct Parse {
    #[command(flatten)]
    job: Job,
    /// How to print the tree
    #[arg(long, value_enum, default_value = "tree")]
    format: Format,
    /// Go on after errors as `#[recover]` allows, and print the tree of what was sound
    #[arg(long)]
    recover: bool,
    /// Count the readings of an ambiguous input, and print the tree of each
    #[arg(long, conflicts_with = "recover")]
    all: bool,
    /// How many readings `--all` prints at most
    #[arg(long, value_name = "N", default_value_t = 10, requires = "all")]
    max_readings: usize,
    /// If an input is rejected, name the choice or repetition that took the wrong way
    #[arg(long)]
    why: bool,
    /// How many entries the chart of a general rule, or of `--why`, may have
    /// [default: 4000000, and 64 more for each byte]
    #[arg(long, value_name = "N")]
    max_chart: Option<usize>,
    /// Log what is tried where on standard error: all rules, or only those named
    #[arg(long, value_name = "RULE", num_args = 0.., value_delimiter = ',')]
    trace: Option<Vec<String>>,
}

impl Parse {
    pub(crate) fn run(&self) -> Result<(), Failure> {
        let (config, path) = (self.job.search.config(), &self.job.grammar);
        if !self.why && self.trace.is_none() {
            return self.parse_each(&config.load(path)?, None, None);
        }
        with_subject(&config, path, |it| {
            let manner = self.job.manner(self.recover, self.max_chart);
            let tracer = self.trace.as_ref().map(|rules| Tracer::new(it, rules, manner));
            self.parse_each(&it.load(&[]), self.why.then_some(it), tracer.transpose()?)
        })?
    }

    /// With a `subject`, it says why inputs are rejected.
    fn parse_each(
        &self,
        grammar: &Grammar,
        mut subject: Option<&mut Subject<'_>>,
        tracer: Option<Tracer>,
    ) -> Result<(), Failure> {
        let mut parser = self.limited(self.job.parser(grammar)?);
        let mut page = Page::default();
        let outcome = terminal::worst(self.job.inputs().into_iter().map(|path| {
            let (source, name) = (&self.read(path, &mut page)?, path.to_string_lossy());
            tracer.iter().for_each(|it| it.trace(parser.rule(), source, self.label(&name)));
            let errors = match self.all {
                true => self.list(self.limited(self.job.parser(grammar)?), source, &name)?,
                false => self.print(running::parse(&mut parser, source, self.recover), &name)?,
            };
            errors.iter().for_each(|error| report(error, source));
            let Some(first) = errors.first() else { return Ok(()) };
            if let Some(subject) = subject.as_mut().filter(|_| first.kind() == ErrorKind::Syntax) {
                self.explain(subject, parser.rule(), source, first);
            }
            Err(Failure::Rejected)
        }));
        terminal::results(|out| page.finish(out)).and(outcome)
    }

    fn limited<'g>(&self, parser: Parser<'g>) -> Parser<'g> {
        self.max_chart.into_iter().fold(self.job.limited(parser), Parser::max_chart)
    }

    /// An input is named in the output only if there are others to tell it from.
    fn label<'a>(&self, name: &'a str) -> Option<&'a str> {
        (self.job.inputs.len() > 1).then_some(name)
    }

    /// Reads an input, and puts it on the page if that is the format.
    fn read(&self, path: &Path, page: &mut Page) -> Result<Source, Failure> {
        let source = running::read(path)?;
        if self.format == Format::Html {
            let stand_in = || Source::new(path.to_string_lossy(), "");
            terminal::results(|out| page.write_input(out, source.as_ref().unwrap_or(&stand_in())))?;
        }
        source.or_else(|error| {
            terminal::results(|out| {
                self.format.write_undecodable(out, self.label(&path.to_string_lossy()), &error)
            })?;
            Err(Failure::Rejected.because(error))
        })
    }

    /// Prints a result, and returns its errors.
    fn print(
        &self,
        parsed: Recovered<FlatTree<'_>>,
        name: &str,
    ) -> Result<Vec<ParseError>, Failure> {
        terminal::results(|out| self.format.write(out, self.label(name), &parsed))?;
        Ok(parsed.errors)
    }

    /// Prints the readings of an input, and returns its errors.
    fn list(
        &self,
        parser: Parser<'_>,
        source: &Source,
        name: &str,
    ) -> Result<Vec<ParseError>, Failure> {
        let mut forest = match parser.parse_forest(source) {
            Ok(forest) => forest,
            Err(error) => return self.print(rejection(error), name),
        };
        let listing =
            Listing { format: self.format, name: self.label(name), most: self.max_readings };
        let mut errors = Vec::new();
        terminal::results(|out| listing.write(out, &mut forest, &mut errors))?;
        Ok(errors)
    }

    fn explain(&self, subject: &mut Subject<'_>, rule: &str, input: &Source, error: &ParseError) {
        let answer = subject.why(&Question {
            rule,
            input,
            offset: error.span().start,
            limits: &|parser| self.limited(parser),
        });
        terminal::report("\n");
        terminal::diagnostics(&answer.notes);
    }
}

/// Shows an error, with the flag that helps against it.
fn report(error: &ParseError, source: &Source) {
    let help = match error.kind() {
        ErrorKind::Ambiguous => "  = help: `--all` lists the readings\n",
        ErrorKind::TooLarge if error.message().contains("`max_chart`") => {
            "  = help: `--max-chart` raises the limit\n"
        }
        _ => "",
    };
    terminal::error(&(error.render(source.name(), source) + help));
}
