//! Expectations, and the verdict on each.

mod judge;
mod record;
mod tables;

use std::collections::HashMap;
use std::fmt;
use std::path::Path;

pub(crate) use record::with_recorded;
pub(crate) use tables::Tables;

use crate::output::Stored;
use crate::{Table, row};

/// What became of one expectation.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Verdict {
    /// Our value rounds to the expected one, or the lists are equal.
    Reproduced,
    /// It differs for a reason that the file gives, and our own value is where the file pins it.
    KnownDifference,
    /// Neither.
    Failed,
    /// There is no value to compare.
    NotRun,
}

impl Verdict {
    pub(crate) const ALL: [Self; 4] = [Self::Reproduced, Self::KnownDifference, Self::Failed, Self::NotRun];
}

impl fmt::Display for Verdict {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(["reproduced", "known difference", "failed", "not run"][*self as usize])
    }
}

/// One expectation beside what was computed.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Check {
    /// The experiment's name.
    pub experiment: String,
    /// The heading under which the summary counts it.
    pub group: String,
    /// Where the expected value comes from.
    pub source: String,
    /// The table, row and column.
    pub place: String,
    /// The expected value.
    pub expected: String,
    /// Ours.
    pub computed: String,
    /// The verdict.
    pub verdict: Verdict,
    /// Why they differ, or why there is nothing to compare.
    pub reason: String,
    /// If it did not run, the value and the verdict from when it last did.
    pub earlier: Option<(String, Verdict)>,
    pub(crate) parts: Vec<Part>,
}

/// One of the values that an expectation lists.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Part {
    pub(crate) name: String,
    pub(crate) expected: String,
    pub(crate) computed: String,
    pub(crate) agrees: bool,
}

pub(crate) const CHECK_FILE: &str = "check.csv";
/// Every release's file starts with these, by which it is known to be ours.
pub(crate) const CHECK_COLUMNS: [&str; 8] =
    ["experiment", "group", "source", "place", "expected", "computed", "verdict", "reason"];

pub(crate) fn check_table<'a>(checks: impl Iterator<Item = &'a Check>) -> Table {
    let mut table = Table::new(CHECK_COLUMNS.into_iter().chain(["earlier_computed", "earlier_verdict"]));
    for Check { experiment, group, source, place, expected, computed, verdict, reason, earlier, .. } in checks {
        let (value, then) = earlier.as_ref().map(|(value, verdict)| (value, verdict.to_string())).unzip();
        table.push(row![
            experiment,
            group,
            source,
            place,
            expected,
            computed,
            verdict.to_string(),
            reason,
            value,
            then
        ]);
    }
    table
}

/// Gives each check that did not run what the stored table says of the same expectation.
pub(crate) fn recall_earlier<'a>(checks: impl Iterator<Item = &'a mut Check>, path: &Path) {
    let Ok(stored) = Stored::read(path, usize::MAX) else { return };
    let mut earlier = HashMap::new();
    for row in &stored.rows {
        let cell = |name: &str| stored.columns.iter().position(|own| own == name).map_or("", |column| &row[column]);
        let outcome = |value: &str, verdict: &str| {
            let ran = Verdict::ALL.into_iter().find(|own| *own != Verdict::NotRun && own.to_string() == cell(verdict));
            Some((cell(value).to_owned(), ran?))
        };
        let last = outcome("computed", "verdict").or_else(|| outcome("earlier_computed", "earlier_verdict"));
        earlier.insert(expectation_key(["experiment", "source", "place", "expected"].map(cell)), last);
    }
    for check in checks.filter(|check| check.verdict == Verdict::NotRun) {
        let key = expectation_key([&check.experiment, &check.source, &check.place, &check.expected]);
        check.earlier = earlier.get(&key).cloned().flatten();
    }
}

/// The same whichever way a number in it was spelled.
fn expectation_key(parts: [&str; 4]) -> Vec<String> {
    let word = |word: &str| word.parse::<f64>().map_or(word.to_owned(), |number| number.to_string());
    parts.into_iter().flat_map(|part| part.split(' ')).map(word).collect()
}

/// For each group in order of appearance, the count of each verdict.
pub(crate) fn tally<'a>(checks: impl Iterator<Item = &'a Check>) -> indexmap::IndexMap<&'a str, [usize; 4]> {
    let mut groups = indexmap::IndexMap::<&str, [usize; 4]>::new();
    checks.for_each(|check| groups.entry(&check.group).or_default()[check.verdict as usize] += 1);
    groups
}
