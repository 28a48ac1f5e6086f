//! Settings that a message suggests. Readers only propose them: each is tried on the start of the input, and the
//! message keeps those that read it.

use std::fmt;

use serde_json::{Value, json};

use crate::{Error, ReadOptions};

/// How many further faults may be mended on the way, such as unequal directions once the columns are right.
const FURTHER_STEPS: usize = 2;

/// Settings that would help, which print as flags.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Advice {
    /// A key of [`ReadOptions`] and its value. A switch has an empty one.
    settings: Vec<(&'static str, String)>,
    /// Ends the sentence "use …".
    purpose: String,
}

impl Advice {
    pub(crate) fn new(key: &'static str, value: impl Into<String>, purpose: impl Into<String>) -> Self {
        Self { settings: vec![(key, value.into())], purpose: purpose.into() }
    }

    pub(crate) fn switch(key: &'static str, purpose: &str) -> Self {
        Self::new(key, "", purpose)
    }

    pub(crate) fn and(mut self, key: &'static str, value: impl Into<String>) -> Self {
        self.settings.push((key, value.into()));
        self
    }

    /// The rest of the advice, if it sets this key.
    pub(crate) fn without(mut self, key: &str) -> Option<Self> {
        self.settings.remove(self.settings.iter().position(|own| own.0 == key)?);
        Some(self)
    }

    /// The options with this advice taken, unless the two contradict each other.
    pub fn applied_to(&self, options: &ReadOptions) -> Option<ReadOptions> {
        let mut keys = options.settings();
        for (key, value) in &self.settings {
            let value = match (*key, value.as_str()) {
                (_, "") | ("header", "yes") => json!(true),
                ("header", _) => json!(false),
                _ => json!(value),
            };
            keys.insert((*key).into(), value);
        }
        serde_json::from_value(Value::Object(keys)).ok().filter(|options: &ReadOptions| options.validate().is_ok())
    }

    /// This advice with whatever else it takes to read the input, or the fault that remains.
    fn tried(self, options: &ReadOptions, trial: Trial, steps: usize) -> Result<Self, Option<Error>> {
        let changed =
            self.applied_to(options).filter(|changed| changed.settings() != options.settings()).ok_or(None)?;
        let Err(error) = trial(&changed) else { return Ok(self) };
        let is_new = |key: &str| self.settings.iter().all(|own| own.0 != key) && key != "input_format";
        let further = error.advice.iter().filter(|next| steps > 0 && next.settings.iter().all(|own| is_new(own.0)));
        let mut joined = further.map(|next| Self {
            settings: [self.settings.clone(), next.settings.clone()].concat(),
            purpose: self.purpose.clone(),
        });
        joined.find_map(|advice| advice.tried(options, trial, steps - 1).ok()).ok_or(Some(error))
    }
}

impl fmt::Display for Advice {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let flag = |(key, value): &(&str, String)| {
            let flag = format!("--{}", key.replace('_', "-"));
            let needs_no_quotes = value.chars().all(|letter| letter.is_alphanumeric() || "_,=.-".contains(letter));
            match value.as_str() {
                "" => flag,
                _ if needs_no_quotes => format!("{flag} {value}"),
                _ => format!("{flag} '{}'", value.replace('\'', r"'\''")),
            }
        };
        out.write_str(&self.settings.iter().map(flag).collect::<Vec<_>>().join(" "))
    }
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
            match advice.tried(options, trial, FURTHER_STEPS) {
                Ok(advice) if working.iter().any(|other| other.settings == advice.settings) => {}
                Ok(advice) => working.push(advice),
                Err(error) => obstacle = obstacle.or(error),
            }
        }
        if working.is_empty() {
            return (self.words.into(), obstacle);
        }
        let ways: Vec<String> = working.iter().map(|advice| format!("{advice} {}", advice.purpose)).collect();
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
