//! What a reading has to tell, each thing once.

use crate::advice::{Remark, Trial};
use crate::{ReadOptions, Reading};

/// With a file for each layer, remarks of one kind could fill pages.
const MOST: usize = 40;

#[derive(Default)]
pub(crate) struct Said {
    guesses: Vec<String>,
    notes: Remarks,
    warnings: Remarks,
}

#[derive(Default)]
struct Remarks {
    kept: Vec<Remark>,
    further: u64,
}

impl Remarks {
    fn add(&mut self, remark: Remark, most: usize) {
        match self.kept.iter().any(|own| own.words == remark.words) {
            true => {}
            false if self.kept.len() < most => self.kept.push(remark),
            false => self.further += 1,
        }
    }
}

impl Said {
    pub(crate) fn guess(&mut self, guess: impl Into<String>) {
        let guess = guess.into();
        if !self.guesses.contains(&guess) {
            self.guesses.push(guess);
        }
    }

    pub(crate) fn note(&mut self, note: impl Into<Remark>) {
        self.notes.add(note.into(), MOST);
    }

    /// A note on the whole network, which those on its files must not crowd out.
    pub(crate) fn sum_up(&mut self, note: impl Into<Remark>) {
        self.notes.add(note.into(), usize::MAX);
    }

    /// Says why the network may not be the one that was meant.
    pub(crate) fn warn(&mut self, warning: impl Into<Remark>) {
        self.warnings.add(warning.into(), MOST);
    }

    /// Puts it all into the reading, with the advice that works.
    pub(crate) fn settle(self, reading: &mut Reading, options: &ReadOptions, trial: Trial) {
        reading.guesses = self.guesses;
        for (remarks, lines) in [(self.notes, &mut reading.notes), (self.warnings, &mut reading.warnings)] {
            for remark in remarks.kept {
                let Remark { words, advice } = remark.settled(options, trial).0;
                lines.push(words);
                reading.advice.extend(advice);
            }
            if remarks.further > 0 {
                lines.push(format!("and {} more such; inspect a file alone to see its own", remarks.further));
            }
        }
    }
}
