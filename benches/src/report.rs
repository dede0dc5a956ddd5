//! Prints results as Markdown tables, and counts the targets that are met.

/// The figures so far that have a target.
#[derive(Default)]
pub struct Report {
    met: usize,
    missed: usize,
}

/// A bound on a figure.
#[derive(Clone, Copy)]
pub enum Target {
    AtLeast(f64),
    AtMost(f64),
}

impl Report {
    /// The cells for a figure, its target and the verdict, with the unit after both numbers.
    pub fn judge(&mut self, figure: f64, target: Target, unit: &str) -> [String; 3] {
        let (is_met, target) = match target {
            Target::AtLeast(bound) => (figure >= bound, format!("≥ {bound}{unit}")),
            Target::AtMost(bound) => (figure <= bound, format!("≤ {bound}{unit}")),
        };
        *if is_met { &mut self.met } else { &mut self.missed } += 1;
        [format!("{figure:.2}{unit}"), target, if is_met { "met" } else { "MISSED" }.to_owned()]
    }

    pub fn print_summary(&self) {
        if self.met + self.missed > 0 {
            println!("\nTargets: {} met, {} missed.", self.met, self.missed);
        }
    }
}

/// Rows of cells. The first column is set left, and the others right.
pub struct Table {
    rows: Vec<Vec<String>>,
}

impl Table {
    pub fn new(header: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { rows: vec![header.into_iter().map(Into::into).collect()] }
    }

    /// Adds a row. Cells that it lacks at the end are blank.
    pub fn row(&mut self, name: impl Into<String>, cells: impl IntoIterator<Item = String>) {
        let mut row: Vec<_> = [name.into()].into_iter().chain(cells).collect();
        row.resize(self.rows[0].len(), String::new());
        self.rows.push(row);
    }

    pub fn print(mut self, title: &str) {
        let width = |column: usize| {
            self.rows.iter().map(|row| row[column].chars().count()).fold(3, usize::max)
        };
        let widths: Vec<_> = (0..self.rows[0].len()).map(width).collect();
        let rule = widths.iter().enumerate().map(|(column, &width)| match column {
            0 => "-".repeat(width),
            _ => format!("{:->width$}", ":"),
        });
        self.rows.insert(1, rule.collect());
        println!("\n{title}\n");
        for row in &self.rows {
            print!("| {:1$} |", row[0], widths[0]);
            row.iter().zip(&widths).skip(1).for_each(|(cell, width)| print!(" {cell:>width$} |"));
            println!();
        }
    }
}
