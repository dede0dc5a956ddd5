//! Times parsers in turn on the same inputs.
//!
//! Noise only ever adds time, so the best of many runs is kept. The parsers alternate, so that a
//! busy spell of the machine does not fall on one alone.

use std::hint::black_box;
use std::time::{Duration, Instant};

use crate::Result;
use crate::inputs::Input;

/// How long a case keeps running before the next has its turn.
const TURN: Duration = Duration::from_millis(25);
/// The bytes of a corpus that are timed in one piece.
const BATCH: usize = 1 << 20;

/// A named way to parse a text and drop the result.
pub struct Case {
    pub name: String,
    /// Whether its memory comes from Rust's allocator, where it can be counted.
    pub counted: bool,
    parse: Box<dyn FnMut(&str) -> bool>,
}

impl Case {
    /// `parse` says whether it accepted the text.
    pub fn new(name: impl Into<String>, parse: impl FnMut(&str) -> bool + 'static) -> Self {
        Self { name: name.into(), counted: true, parse: Box::new(parse) }
    }

    /// Marks a parser that allocates through C.
    #[cfg(feature = "java")]
    pub fn uncounted(self) -> Self {
        Self { counted: false, ..self }
    }

    /// Parses each input once. A rejection is an error, since giving up early would look fast.
    pub fn run(&mut self, inputs: &[Input]) -> Result {
        match inputs.iter().find(|input| !(self.parse)(black_box(&input.text))) {
            Some(input) => Err(format!("{} rejects {}", self.name, input.path.display()).into()),
            None => Ok(()),
        }
    }

    fn best_of_turn(&mut self, inputs: &[Input]) -> Result<Duration> {
        let (mut best, mut spent) = (Duration::MAX, Duration::ZERO);
        while spent < TURN {
            let start = Instant::now();
            self.run(inputs)?;
            let time = start.elapsed();
            best = best.min(time);
            spent += time;
        }
        Ok(best)
    }
}

/// What a parser returns.
pub trait Output {
    /// Whether it is a success. The value is dropped, but not optimised away.
    fn accepted(self) -> bool;
}

impl<T> Output for Option<T> {
    #[inline]
    fn accepted(self) -> bool {
        black_box(&self).is_some()
    }
}

impl<T, E> Output for std::result::Result<T, E> {
    #[inline]
    fn accepted(self) -> bool {
        black_box(&self).is_ok()
    }
}

/// The seconds that each case takes for all the inputs.
pub fn race(cases: &mut [Case], inputs: &[Input], rounds: usize) -> Result<Vec<f64>> {
    let batches = batches(inputs);
    let mut best = vec![vec![Duration::MAX; batches.len()]; cases.len()];
    let mut order: Vec<_> = (0..cases.len()).collect();
    for _ in 0..rounds {
        for (index, batch) in batches.iter().enumerate() {
            for &case in &order {
                best[case][index] = best[case][index].min(cases[case].best_of_turn(batch)?);
            }
        }
        // A case inherits the heap that the one before it leaves, so that is not always the same.
        order.reverse();
    }
    Ok(best.iter().map(|times| times.iter().sum::<Duration>().as_secs_f64()).collect())
}

fn batches(inputs: &[Input]) -> Vec<&[Input]> {
    let mut bytes = 0;
    let ends_batch = |input: &Input| {
        bytes += input.text.len();
        let is_full = bytes >= BATCH;
        if is_full {
            bytes = 0;
        }
        is_full
    };
    inputs.split_inclusive(ends_batch).collect()
}
