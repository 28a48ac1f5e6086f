//! The measures' flags, made from the schemas of their settings, so that each is defined once.

use anyhow::{Result, bail};
use clap::{Arg, ArgAction, ArgMatches, Command};
use plexrank_settings::{accepts, branches};
use serde_json::{Map, Value};

use crate::Registry;
use crate::cli::terminal::say;

pub(super) struct Settings {
    pub(super) measure: String,
    given: Map<String, Value>,
}

/// One key, with the schema that each measure has for it.
struct Flag {
    key: String,
    by_measure: Vec<(String, Value)>,
}

fn flags(registry: &Registry) -> Vec<Flag> {
    let mut flags: Vec<Flag> = Vec::new();
    for (kind, schema) in registry.measures().kinds().schemas() {
        for (key, own) in schema["properties"].as_object().into_iter().flatten() {
            let own = (kind.to_owned(), own.clone());
            match flags.iter_mut().find(|flag| flag.key == *key) {
                Some(flag) => flag.by_measure.push(own),
                None => flags.push(Flag { key: key.clone(), by_measure: vec![own] }),
            }
        }
    }
    flags
}

impl Flag {
    fn takes(&self, kind: &str) -> bool {
        accepts(&self.by_measure[0].1, kind)
    }

    fn is_list(&self) -> bool {
        self.takes("array") && !self.takes("string")
    }

    /// Each meaning once, after the measures that have it.
    fn help(&self) -> String {
        let meaning = |schema: &Value| {
            let description =
                schema["description"].as_str().unwrap_or_default().trim_end_matches('.').replace('\n', " ");
            match &schema["default"] {
                Value::String(word) => format!("{description} [default: {word}]"),
                Value::Number(number) => format!("{description} [default: {number}]"),
                _ => description,
            }
        };
        let mut groups: Vec<(String, Vec<&str>)> = Vec::new();
        for (kind, meaning) in self.by_measure.iter().map(|(kind, schema)| (kind, meaning(schema))) {
            match groups.iter_mut().find(|group| group.0 == meaning) {
                Some(group) => group.1.push(kind),
                None => groups.push((meaning, vec![kind])),
            }
        }
        groups.iter().map(|(meaning, kinds)| format!("{}: {meaning}", kinds.join(", "))).collect::<Vec<_>>().join("\n")
    }

    fn argument(&self) -> Arg {
        let argument = Arg::new(&self.key).long(self.key.replace('_', "-")).help(self.help()).help_heading("Measure");
        let listed =
            |branch: &Value| branch["enum"].as_array().cloned().unwrap_or_else(|| vec![branch["const"].clone()]);
        let words: Vec<String> = branches(&self.by_measure[0].1)
            .flat_map(listed)
            .filter_map(|word| word.as_str().map(String::from))
            .collect();
        if self.takes("boolean") {
            argument.action(ArgAction::SetTrue)
        } else if self.is_list() {
            argument.value_name("LIST").value_delimiter(',').action(ArgAction::Append)
        } else if words.is_empty() {
            argument.value_name(if self.takes("string") || self.takes("object") { "TEXT" } else { "NUMBER" })
        } else {
            argument.value_name("WORD").value_parser(words)
        }
    }

    /// As text, which gets its type where a YAML file's does.
    fn value(&self, matches: &ArgMatches) -> Option<Value> {
        if self.takes("boolean") {
            return matches.get_flag(&self.key).then_some(true.into());
        }
        let mut words = matches.get_many::<String>(&self.key)?.map(String::as_str);
        Some(if self.is_list() { words.collect() } else { words.next()?.into() })
    }
}

impl clap::Args for Settings {
    fn augment_args(command: Command) -> Command {
        let registry = Registry::standard();
        let kinds: Vec<&str> = registry.measure_kinds().collect();
        let measure = Arg::new("measure").long("measure").value_name("MEASURE").default_value(kinds[0].to_owned());
        command
            .arg(measure.help(kinds.join(", ")).help_heading("Measure"))
            .args(flags(&registry).iter().map(Flag::argument))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for Settings {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let given = flags(&Registry::standard())
            .into_iter()
            .filter_map(|flag| flag.value(matches).map(|value| (flag.key, value)));
        Ok(Self { measure: matches.get_one::<String>("measure").cloned().unwrap_or_default(), given: given.collect() })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|settings| *self = settings)
    }
}

impl Settings {
    /// Those that the measure has. Of the others it warns.
    pub(super) fn that_apply(&self, registry: &Registry) -> Result<Value> {
        let mut settings = Map::new();
        for (key, value) in &self.given {
            if registry.measure_takes(&self.measure, key)? {
                settings.insert(key.clone(), value.clone());
            } else if key == "layer_weights" {
                bail!("{} takes no --layer-weights", self.measure);
            } else {
                say(
                    "warning",
                    &format!("--{} does not apply to {}, and was ignored", key.replace('_', "-"), self.measure),
                );
            }
        }
        Ok(settings.into())
    }
}
