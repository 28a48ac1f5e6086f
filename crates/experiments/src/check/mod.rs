//! Expectations, and the verdict on each.

mod expectation;
mod record;

use std::fmt;

pub(crate) use expectation::{Expectation, Tables};
pub(crate) use record::with_recorded;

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
}

pub(crate) const CHECK_COLUMNS: [&str; 8] =
    ["experiment", "group", "source", "place", "expected", "computed", "verdict", "reason"];

pub(crate) fn check_table<'a>(checks: impl Iterator<Item = &'a Check>) -> Table {
    let mut table = Table::new(CHECK_COLUMNS);
    for Check { experiment, group, source, place, expected, computed, verdict, reason } in checks {
        table.push(row![experiment, group, source, place, expected, computed, verdict.to_string(), reason]);
    }
    table
}

/// For each group in order of appearance, the count of each verdict.
pub(crate) fn tally<'a>(checks: impl Iterator<Item = &'a Check>) -> indexmap::IndexMap<&'a str, [usize; 4]> {
    let mut groups = indexmap::IndexMap::<&str, [usize; 4]>::new();
    checks.for_each(|check| groups.entry(&check.group).or_default()[check.verdict as usize] += 1);
    groups
}
