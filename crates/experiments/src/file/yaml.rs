//! The one module that knows the YAML parser. All else works on JSON values, and asks here for a line.

use std::fmt;
use std::io::Read;
use std::path::Path;

use schemars::JsonSchema;
use serde::de::{self, DeserializeOwned, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::Value;

use super::{Misfit, from_value};
use crate::{Error, Result};

/// The `version` of experiment files, catalogues and manifests.
pub(crate) const FORMAT_VERSION: u64 = 1;
const MAX_SIZE: u64 = 1 << 20;
const TOO_LARGE: &str = "the file is past the limit of 1 MiB for settings";
/// The parser takes quadratic time in the depth of brackets.
const MAX_DEPTH: i64 = 200;

/// Reads a YAML file into a type. An error names the file, the line and the nearest valid word.
pub fn read_yaml<T: DeserializeOwned + JsonSchema>(path: &Path) -> Result<T> {
    Document::parse(&path.display().to_string(), read_small_file(path)?)?.read()
}

/// A file of settings as text: UTF-8, or UTF-16 behind its mark.
pub(crate) fn read_small_file(path: &Path) -> Result<String> {
    let mut bytes = Vec::new();
    std::fs::File::open(path)
        .and_then(|file| file.take(MAX_SIZE + 1).read_to_end(&mut bytes))
        .map_err(Error::io(path))?;
    if bytes.len() as u64 > MAX_SIZE {
        return Err(Error::new(TOO_LARGE).within(path.display()));
    }
    let (text, _, damaged) = encoding_rs::UTF_8.decode(&bytes);
    match text.lines().position(|line| damaged && line.contains('\u{fffd}') || line.contains('\0')) {
        Some(line) => Err(Error::new(format!(
            "{}, line {}: the text is not UTF-8; save the file as UTF-8",
            path.display(),
            line + 1
        ))),
        None if text.contains('\n') => Ok(text.into()),
        None => Ok(text.replace('\r', "\n")),
    }
}

pub(crate) struct Document {
    name: String,
    pub(crate) text: String,
    pub(crate) value: Value,
}

impl Document {
    pub(crate) fn parse(name: &str, text: String) -> Result<Self> {
        if text.len() as u64 > MAX_SIZE {
            return Err(Error::new(TOO_LARGE).within(name));
        }
        let step =
            |depth: i64, letter| (depth + i64::from("[{".contains(letter)) - i64::from("]}".contains(letter))).max(0);
        if text
            .chars()
            .try_fold(0, |depth, letter| Some(step(depth, letter)).filter(|&depth| depth <= MAX_DEPTH))
            .is_none()
        {
            return Err(Error::new(format!("{name}: brackets are nested past the limit of {MAX_DEPTH}")));
        }
        let failed = |error: serde_yaml::Error| match error.location() {
            Some(at) => Error::new(format!("{name}, line {}: this is not valid YAML: {error}", at.line())),
            None => Error::new(format!("{name}: this is not valid YAML: {error}")),
        };
        let mut value: serde_yaml::Value = serde_yaml::from_str(&text).map_err(failed)?;
        value.apply_merge().map_err(failed)?;
        Ok(Self { name: name.into(), text, value: to_json(value) })
    }

    /// Comes before any other check, since a later version may have keys that this one does not know.
    pub(crate) fn check_version(&self) -> Result<()> {
        let message = match self.value.get("version").map(|version| (version.as_u64(), version)) {
            Some((Some(FORMAT_VERSION), _)) => return Ok(()),
            Some((Some(later @ 2..), _)) => format!(
                "version {later} is later than this plexrank reads, which is version {FORMAT_VERSION}; upgrade plexrank"
            ),
            Some((_, other)) => format!("version must be {FORMAT_VERSION}, not {other}"),
            // The check of the keys will name a misspelt one.
            None if self.value.is_object() => return Ok(()),
            None => format!("expected keys, starting with `version: {FORMAT_VERSION}`"),
        };
        Err(self.error(Misfit::at("version", message)))
    }

    pub(crate) fn read<T: DeserializeOwned + JsonSchema>(&self) -> Result<T> {
        from_value(&self.value).map_err(|misfit| self.error(misfit))
    }

    /// The error, at the line of as much of its path as the file has.
    pub(crate) fn error(&self, misfit: Misfit) -> Error {
        let line_of = |depth| {
            let error =
                Seek(&misfit.path[..depth]).deserialize(serde_yaml::Deserializer::from_str(&self.text)).err()?;
            error.location().filter(|_| error.to_string().contains(FOUND)).map(|at| at.line())
        };
        let line = (0..=misfit.path.len()).rev().find_map(line_of).unwrap_or(1);
        Error::new(format!("{}, line {line}: {}", self.name, misfit.message))
    }
}

fn to_json(value: serde_yaml::Value) -> Value {
    use serde_yaml::Value as Yaml;
    match value {
        Yaml::Null => Value::Null,
        Yaml::Bool(value) => value.into(),
        Yaml::Number(number) if number.is_finite() => serde_json::json!(number),
        Yaml::Number(number) => number.to_string().into(),
        Yaml::String(text) => text.into(),
        Yaml::Sequence(items) => items.into_iter().map(to_json).collect(),
        Yaml::Mapping(entries) => entries
            .into_iter()
            .map(|(key, value)| (super::settings::plain_text(&to_json(key)), to_json(value)))
            .collect(),
        Yaml::Tagged(tagged) => to_json(tagged.value),
    }
}

const FOUND: &str = "the place that was sought";

/// Walks down a path and fails at its end, because the parser gives a line only with an error.
struct Seek<'a>(&'a [String]);

/// Reads a key, and says whether it is the first of the path. If it is also the last, it fails there.
struct Key<'a>(&'a [String]);

impl<'de> DeserializeSeed<'de> for Seek<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Seek<'_> {
    type Value = ();

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(if self.0.is_empty() { FOUND } else { "more" })
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        let rest = self.0.get(1..).ok_or_else(|| de::Error::custom(FOUND))?;
        while let Some(matches) = map.next_key_seed(Key(self.0))? {
            if matches { map.next_value_seed(Seek(rest))? } else { map.next_value::<IgnoredAny>().map(drop)? }
        }
        Ok(())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        let (index, rest) = self.0.split_first().ok_or_else(|| de::Error::custom(FOUND))?;
        for _ in 0..index.parse::<usize>().map_err(de::Error::custom)? {
            items.next_element::<IgnoredAny>()?;
        }
        items.next_element_seed(Seek(rest)).map(drop)
    }
}

impl<'de> DeserializeSeed<'de> for Key<'_> {
    type Value = bool;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<bool, D::Error> {
        deserializer.deserialize_str(self)
    }
}

impl Visitor<'_> for Key<'_> {
    type Value = bool;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("a key")
    }

    fn visit_str<E: de::Error>(self, key: &str) -> Result<bool, E> {
        if self.0 == [key] { Err(E::custom(FOUND)) } else { Ok(self.0[0] == key) }
    }
}
