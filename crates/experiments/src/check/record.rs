//! Pins today's results in an experiment file. It edits the text, since a parser would drop the comments.

use std::path::Path;

use serde_json::{Value, json};

use crate::file::Experiment;
use crate::output::{Role, Stored};
use crate::results::Manifest;
use crate::{Error, Result};

/// Each recorded entry is one line that starts so, which is how the next recording finds it.
const MARK: &str = "- { source: recorded,";
const ROWS: usize = 25;
/// Well above the solvers' tolerances, so that another release's rounding does not trip the check.
const TOLERANCE: &str = "relative: 1.0e-6";

/// The file's text with its recorded entries replaced by those of the results in `folder`.
pub(crate) fn with_recorded(experiment: &Experiment, folder: &Path) -> Result<String> {
    let mut entries = Vec::new();
    for run in &experiment.runs {
        let (folder, key) = match run.name.as_str() {
            "" => (folder.to_owned(), String::new()),
            name => (folder.join("runs").join(name), format!(" run: {},", json!(name))),
        };
        let items = Manifest::read(&folder)?.map(|manifest| manifest.items).unwrap_or_default();
        // A grid pins its rankings alone, which keeps the file within its limit.
        let wanted = |role| role == Role::Ranking || role == Role::Table && key.is_empty();
        for item in items.iter().filter(|item| item.rows > 0 && (wanted(item.role) || item.name == "network")) {
            let table = Stored::read(&folder.join(format!("{}.csv", item.name)), ROWS)?;
            for (index, column) in table.columns.iter().enumerate().filter(|(_, column)| *column != "label") {
                let fractional = item.fractional.contains(&index);
                let value = |row: &Vec<String>| {
                    row[index].parse::<f64>().ok().filter(|_| fractional).map_or(json!(row[index]), Value::from)
                };
                let values = table.rows.iter().map(|row| value(row).to_string()).collect::<Vec<_>>().join(", ");
                let tolerance = if fractional { format!(", {TOLERANCE}") } else { String::new() };
                entries.push(format!(
                    "{MARK}{key} table: {}, column: {}, value: [{values}]{tolerance} }}",
                    json!(item.name),
                    json!(column)
                ));
            }
        }
    }
    insert(&experiment.text, &entries).ok_or_else(|| {
        Error::new("to record, `expect` must be a list with one `- ` entry a line, or absent")
            .within(experiment.path.display())
    })
}

fn insert(text: &str, entries: &[String]) -> Option<String> {
    let mut lines: Vec<String> =
        text.lines().filter(|line| !line.trim_start().starts_with(MARK)).map(String::from).collect();
    let is_content = |line: &String| !line.trim().is_empty() && !line.trim_start().starts_with('#');
    let heading = lines.iter().position(|line| line.starts_with("expect:")).unwrap_or_else(|| {
        let end = lines.iter().position(|line| line.trim_end() == "...").unwrap_or(lines.len());
        lines.insert(end, "expect:".into());
        end
    });
    lines[heading] = lines[heading].replacen("expect: []", "expect:", 1);
    if is_content(&lines[heading]["expect:".len()..].to_owned()) {
        return None;
    }
    let block = lines[heading + 1..].iter().take_while(|line| !is_content(line) || line.starts_with([' ', '-']));
    let content: Vec<(usize, &String)> = block.enumerate().filter(|(_, line)| is_content(line)).collect();
    let indent = content.first().map_or(2, |(_, line)| line.len() - line.trim_start().len());
    let end = heading + 1 + content.last().map_or(0, |(offset, _)| offset + 1);
    lines.splice(end..end, entries.iter().map(|entry| " ".repeat(indent) + entry));
    let line_end = if text.contains("\r\n") { "\r\n" } else { "\n" };
    Some(lines.join(line_end) + line_end)
}
