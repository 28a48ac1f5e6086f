//! Settings that would help, and how each front end writes them.

use std::fmt;

/// Settings that would help. It prints as flags.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Advice {
    settings: Vec<(&'static str, String)>,
    purpose: String,
}

impl Advice {
    /// One key with its value as a flag takes it. `purpose` ends the sentence "use …".
    pub fn new(key: &'static str, value: impl Into<String>, purpose: impl Into<String>) -> Self {
        Self { settings: vec![(key, value.into())], purpose: purpose.into() }
    }

    /// A key that is turned on.
    pub fn switch(key: &'static str, purpose: &str) -> Self {
        Self::new(key, "", purpose)
    }

    /// With a further key.
    pub fn and(mut self, key: &'static str, value: impl Into<String>) -> Self {
        self.settings.push((key, value.into()));
        self
    }

    /// The rest of the advice, if it sets this key.
    pub fn without(mut self, key: &str) -> Option<Self> {
        self.settings.remove(self.settings.iter().position(|own| own.0 == key)?);
        Some(self)
    }

    /// Each key with its value. A switch has an empty one.
    pub fn settings(&self) -> impl Iterator<Item = (&'static str, &str)> {
        self.settings.iter().map(|(key, value)| (*key, value.as_str()))
    }

    /// What it is for.
    pub fn purpose(&self) -> &str {
        &self.purpose
    }

    /// Whether a setting is on, if it is one that is on or off.
    pub fn as_switch(key: &str, value: &str) -> Option<bool> {
        (value.is_empty() || key == "header").then_some(value != "no")
    }
}

impl fmt::Display for Advice {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&Dialect::Flags.spell(self))
    }
}

/// A front end's way to write a setting. Messages are made in the first, and reworded into the others.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dialect {
    /// `--directed`, on the command line.
    Flags,
    /// `directed: true`, in an experiment file.
    Keys,
    /// `directed=True`, in Python.
    Keywords,
}

impl Dialect {
    fn spell(self, advice: &Advice) -> String {
        let setting = |(key, value): (&str, &str)| {
            let is_plain = value.chars().all(|letter| letter.is_alphanumeric() || "_,=.-".contains(letter));
            match (self, Advice::as_switch(key, value)) {
                (Self::Flags, _) if is_plain => format!("--{} {value}", key.replace('_', "-")).trim_end().to_owned(),
                (Self::Flags, _) => format!("--{} '{}'", key.replace('_', "-"), value.replace('\'', r"'\''")),
                (Self::Keys, Some(on)) => format!("{key}: {on}"),
                (Self::Keys, None) => format!("{key}: {value:?}"),
                (Self::Keywords, Some(on)) => format!("{key}={}", if on { "True" } else { "False" }),
                (Self::Keywords, None) => format!("{key}={value:?}"),
            }
        };
        advice.settings().map(setting).collect::<Vec<_>>().join(if self == Self::Flags { " " } else { ", " })
    }

    /// A message in this dialect. Its `advice` is spelled with values, and any other flag becomes the name of its key.
    /// What stands in quotes or backticks stays as it is.
    ///
    /// ```
    /// use plexrank_error::{Advice, Dialect};
    ///
    /// let message = "\"a --b\" is odd; use --directed to go on, or raise --max-iterations";
    /// let worded = Dialect::Keywords.word(message, &[Advice::switch("directed", "to go on")]);
    /// assert_eq!(worded, "\"a --b\" is odd; use directed=True to go on, or raise `max_iterations`");
    /// ```
    pub fn word(self, message: &str, advice: &[Advice]) -> String {
        if self == Self::Flags {
            return message.into();
        }
        let spelled: Vec<(String, String)> =
            advice.iter().map(|advice| (advice.to_string(), self.spell(advice))).collect();
        let (mut worded, mut rest, mut quote) = (String::new(), message, None);
        while let Some(letter) = rest.chars().next() {
            let starts_word = quote.is_none() && worded.chars().next_back().is_none_or(|before| " (".contains(before));
            let flag = rest
                .strip_prefix("--")
                .filter(|name| starts_word && name.starts_with(|first: char| first.is_ascii_lowercase()));
            let fitting = spelled.iter().filter(|(flags, _)| flag.is_some() && rest.starts_with(flags));
            if let Some((flags, own)) = fitting.max_by_key(|(flags, _)| flags.len()) {
                worded += own;
                rest = &rest[flags.len()..];
            } else if let Some(name) = flag {
                rest = name.trim_start_matches(|letter: char| letter.is_ascii_lowercase() || letter == '-');
                worded += &format!("`{}`", name[..name.len() - rest.len()].replace('-', "_"));
            } else {
                if ['"', '`'].contains(&letter) && !worded.ends_with('\\') && quote.is_none_or(|open| open == letter) {
                    quote = quote.xor(Some(letter));
                }
                worded.push(letter);
                rest = &rest[letter.len_utf8()..];
            }
        }
        worded
    }
}
