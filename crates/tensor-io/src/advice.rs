//! Settings that a message suggests. Readers only propose them: each is tried on the start of the input, and the
//! message keeps those that read it.

pub use plexrank_error::Advice;
use serde_json::{Value, json};

use crate::{Error, ReadOptions};

/// How many further faults may be mended on the way, such as unequal directions once the columns are right.
const FURTHER_STEPS: usize = 2;

impl ReadOptions {
    /// These options with the advice taken, unless the two contradict each other.
    pub fn with_advice(&self, advice: &Advice) -> Option<Self> {
        let mut keys = self.settings();
        keys.extend(
            advice
                .settings()
                .map(|(key, value)| (key.to_owned(), Advice::as_switch(key, value).map_or(json!(value), Value::Bool))),
        );
        serde_json::from_value(Value::Object(keys)).ok().filter(|options: &Self| options.validate().is_ok())
    }
}

/// The advice with whatever else it takes to read the input, or the fault that remains.
fn tried(advice: Advice, options: &ReadOptions, trial: Trial, steps: usize) -> Result<Advice, Option<Error>> {
    let changed =
        options.with_advice(&advice).filter(|changed| changed.settings() != options.settings()).ok_or(None)?;
    let Err(error) = trial(&changed) else { return Ok(advice) };
    let is_new = |key: &str| advice.settings().all(|own| own.0 != key) && key != "input_format";
    let further = error.advice.iter().filter(|next| steps > 0 && next.settings().all(|own| is_new(own.0)));
    let mut joined =
        further.map(|next| next.settings().fold(advice.clone(), |so_far, (key, value)| so_far.and(key, value)));
    joined.find_map(|advice| tried(advice, options, trial, steps - 1).ok()).ok_or(Some(error))
}

/// Reads the start of the input with other options.
pub(crate) type Trial<'a> = &'a dyn Fn(&ReadOptions) -> Result<(), Error>;

/// A fault, a doubt or a note, with the settings that might help.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Remark {
    pub(crate) words: String,
    pub(crate) advice: Vec<Advice>,
}

impl From<String> for Remark {
    fn from(words: String) -> Self {
        Self { words, advice: Vec::new() }
    }
}

impl From<&str> for Remark {
    fn from(words: &str) -> Self {
        words.to_owned().into()
    }
}

impl Remark {
    pub(crate) fn new(words: impl Into<String>, advice: impl IntoIterator<Item = Advice>) -> Self {
        Self { words: words.into(), advice: advice.into_iter().collect() }
    }

    /// Keeps the advice that works, and puts it into the words. If none does, also gives the first fault in its way.
    pub(crate) fn settled(self, options: &ReadOptions, trial: Trial) -> (Self, Option<Error>) {
        let (mut working, mut obstacle) = (Vec::<Advice>::new(), None);
        for advice in self.advice {
            match tried(advice, options, trial, FURTHER_STEPS) {
                Ok(advice) if working.iter().any(|other| other.settings().eq(advice.settings())) => {}
                Ok(advice) => working.push(advice),
                Err(error) => obstacle = obstacle.or(error),
            }
        }
        if working.is_empty() {
            return (self.words.into(), obstacle);
        }
        let ways: Vec<String> = working.iter().map(|advice| format!("{advice} {}", advice.purpose())).collect();
        (Self::new(format!("{}; use {}", self.words, ways.join(", or ")), working), None)
    }
}

impl Error {
    pub(crate) fn settled(self, options: &ReadOptions, trial: Trial) -> Self {
        let (Remark { mut words, advice }, obstacle) = Remark::new(self.message, self.advice).settled(options, trial);
        if let Some(Error { line: Some(line), message, .. }) = obstacle.filter(|other| other.line > self.line) {
            words = format!("{words}; first mend line {line}: {message}");
        }
        Self { message: words, advice, ..self }
    }
}
