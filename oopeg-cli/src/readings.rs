//! Prints the readings of an input, for `oopeg parse --all`.

use std::io::{self, Write};

use oopeg_runtime::ParseError;
use oopeg_runtime::general::{Count, LoadedForest};

use crate::formats::{self, Format};
use crate::pages::tree as page;

/// What to print of a forest.
pub(crate) struct Listing<'a> {
    pub(crate) format: Format,
    /// The name of the input, if there are several.
    pub(crate) name: Option<&'a str>,
    pub(crate) most: usize,
}

impl Listing<'_> {
    /// Writes each reading as it is made. A limit that ends the list goes to `errors`.
    pub(crate) fn write(
        &self,
        out: &mut dyn Write,
        forest: &mut LoadedForest<'_>,
        errors: &mut Vec<ParseError>,
    ) -> io::Result<()> {
        let is_cut = forest.count() > Count::Exactly(self.most as u128);
        self.write_count(out, forest.count(), is_cut)?;
        let trees = forest.flat_trees().take(self.most);
        for (index, tree) in
            trees.filter_map(|it| it.map_err(|it| errors.push(it)).ok()).enumerate()
        {
            match self.format {
                Format::Tree => writeln!(out, "--- reading {}", index + 1)?,
                Format::Sexp | Format::Html => {}
                Format::Json => write!(out, "{}{{", if index == 0 { "" } else { "," })?,
            }
            self.format.write_tree(out, &tree)?;
            if self.format == Format::Json {
                write!(out, "}}")?;
            }
        }
        if self.format == Format::Json {
            write!(out, "],\"truncated\":{}", is_cut || !errors.is_empty())?;
        }
        self.format.write_end(out, true, errors)
    }

    fn write_count(&self, out: &mut dyn Write, count: Count, is_cut: bool) -> io::Result<()> {
        let plural = if count == Count::Exactly(1) { "" } else { "s" };
        let cut = if is_cut {
            format!(", {} shown (`--max-readings`)", self.most)
        } else {
            String::new()
        };
        self.format.write_heading(out, self.name)?;
        match self.format {
            Format::Tree => writeln!(out, "{count} reading{plural}{cut}"),
            Format::Sexp => writeln!(out, "; {count} reading{plural}{cut}"),
            Format::Html => page::write_count(out, &format!("{count} reading{plural}{cut}")),
            Format::Json => write!(
                out,
                r#"{{{}"count":{},"infinite":{},"readings":["#,
                formats::json_input(self.name),
                if let Count::Exactly(count) = count { count.to_string() } else { "null".into() },
                count == Count::Infinite,
            ),
        }
    }
}
