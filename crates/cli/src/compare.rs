//! `plexrank compare`: writes an experiment file for the user's network, and runs it.

use std::fs::{self, File};
use std::hash::Hasher;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use plexrank_experiments::{RunOptions, read_yaml};
use plexrank_tensor::Network;
use serde_json::{Map, Value, json};
use siphasher::sip::SipHasher13;

use crate::input::Source;
use crate::project::path_from;
use crate::terminal::say;

const EXAMPLES: &str = "Examples:
  plexrank compare my-network.csv --out study       then open study/report.html
  plexrank run study/my-network.yaml --out study    after editing the file that it wrote";

/// The file's first line starts so, and ends in a checksum of the rest.
const SEAL: &str = "# Written by plexrank compare, which replaces it only while it is unedited: ";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Arguments {
    /// The folder for the experiment file, the results and the report
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    #[command(flatten)]
    source: Source,
}

pub(crate) fn run(mut arguments: Arguments, out: &mut dyn Write) -> Result<u8> {
    let folder = arguments.out.as_path();
    let make_folder = || fs::create_dir_all(folder).with_context(|| folder.display().to_string());
    for input in arguments.source.inputs.iter_mut().filter(|input| *input == Path::new("-")) {
        // The experiment file must be able to name its input.
        make_folder()?;
        *input = folder.join("input.txt");
        let mut copy = File::create_new(&input)
            .with_context(|| format!("standard input cannot be saved as {}", input.display()))?;
        io::copy(&mut io::stdin(), &mut copy)?;
    }
    let source = &arguments.source;
    let body = body(&source.load()?.0);
    make_folder()?;

    let first = std::path::absolute(&source.inputs[0])?;
    let title = if source.inputs.len() == 1 {
        first.file_name().unwrap_or_default().to_string_lossy()
    } else {
        "layers".into()
    };
    let dataset = dataset(source, folder)?;
    let file = study_file(folder, &title, &first, &dataset);
    let keys: Vec<String> = dataset.iter().map(|(key, value)| format!("{key}: {value}")).collect();
    let title = json!(format!("Centralities of {title}"));
    let text = format!("version: 1\ntitle: {title}\ndataset: {{ {} }}\n{body}", keys.join(", "));
    if file.exists()
        && !fs::read_to_string(&file).is_ok_and(|old| old.split_once('\n').is_some_and(|(_, rest)| sealed(rest) == old))
    {
        bail!(
            "{0} has edits that would be lost; run it with `plexrank run {0} --out {1}`, or remove it",
            file.display(),
            folder.display()
        );
    }
    fs::write(&file, sealed(&text)).with_context(|| file.display().to_string())?;
    say(
        "note",
        &format!("wrote {0}; after editing it, use `plexrank run {0} --out {1}`", file.display(), folder.display()),
    );
    crate::experiments::execute(&[file], &RunOptions::new(folder), out)
}

/// The keys that tell one network from another. The others only say how to read it.
const IDENTITY: [&str; 4] = ["name", "path", "paths", "sheet"];

/// The first file whose name no study of other data has taken: `trade.yaml`, `trade-2020.yaml`, `trade-2020-csv.yaml`,
/// then those with a number.
fn study_file(folder: &Path, title: &str, input: &Path, dataset: &Map<String, Value>) -> PathBuf {
    let plain = |part: &str| {
        part.chars().filter(|letter| letter.is_alphanumeric() || "-_".contains(*letter)).take(40).collect()
    };
    let mut parts: Vec<String> = title.split('.').take(4).map(plain).collect();
    // The results go to a folder of this name, which must not be the input's own.
    let holds_input = folder
        .join(&parts[0])
        .canonicalize()
        .is_ok_and(|own| input.canonicalize().is_ok_and(|input| input.starts_with(own)));
    if parts[0].is_empty() || holds_input {
        parts[0] = "comparison".into();
    }
    let is_of_other_data = |file: PathBuf| {
        read_yaml::<Value>(&file).is_ok_and(|old| {
            let own = &old["dataset"];
            let is_other = |key: &&str| own.get(key) != dataset.get(*key);
            if own.is_string() { dataset.values().next() != Some(own) } else { IDENTITY.iter().any(is_other) }
        })
    };
    let is_free = |stem: &String| {
        let file = folder.join(format!("{stem}.yaml"));
        !is_of_other_data(if file.exists() { file } else { folder.join(stem).join("experiment.yaml") })
    };
    let longer = (1..=parts.len()).map(|count| parts[..count].join("-"));
    let stem = longer.chain((2u64..).map(|number| format!("{}-{number}", parts[0]))).find(is_free);
    folder.join(format!("{}.yaml", stem.unwrap_or_default()))
}

/// The checksum is what the standard library's hasher gave for the first release, which it need not give again.
fn sealed(text: &str) -> String {
    let mut checksum = SipHasher13::new();
    checksum.write(text.as_bytes());
    checksum.write_u8(0xff);
    format!("{SEAL}{:08x}\n{text}", checksum.finish() as u32)
}

/// The flags as keys, with paths from `folder`. JSON values are YAML too.
fn dataset(source: &Source, folder: &Path) -> Result<Map<String, Value>> {
    let mut options = source.options.clone();
    for path in [&mut options.node_labels, &mut options.layer_labels].into_iter().flatten() {
        *path = path_from(folder, path)?.into();
    }
    let paths = || source.inputs.iter().map(|input| path_from(folder, input)).collect::<Result<Vec<_>>>();
    let first = match source.catalog_name() {
        Some(name) => ("name", json!(name)),
        None if source.inputs.len() == 1 => ("path", json!(paths()?[0])),
        None => ("paths", json!(paths()?)),
    };
    Ok([(first.0.to_owned(), first.1)].into_iter().chain(options.settings()).collect())
}

fn body(network: &Network) -> String {
    let (others, mapped): (&[&str], _) = match network.multiplex.is_directed() {
        true => (&["agg_deg"], "f"),
        false => (&["eig_ver", "eig_cen", "agg_eig", "agg_deg"], "f, eig_ver"),
    };
    let others: String = others.iter().map(|kind| format!("  - {{ kind: {kind} }}\n")).collect();
    let map = if network.coordinates.is_empty() {
        String::new()
    } else {
        format!("  - {{ kind: map, k: 5, measures: [{mapped}] }}\n")
    };
    format!(
        "measures:
  - {{ kind: f, alpha: 2.1, beta: 2 }}
{others}  # - {{ kind: multirank }}
analyses:
  - {{ kind: top, k: 10 }}
  - {{ kind: correlation, method: pearson }}
  - {{ kind: correlation, name: kendall, method: kendall }}
  - {{ kind: scatter }}
  - {{ kind: isim }}
{map}  - {{ kind: sweep, parameter: alpha, values: [2.1, 2.5, 2.7, 3, 4, 5, 10] }}
  - {{ kind: shares }}
  # - {{ kind: noise, drop: 0.1 }}
  # - {{ kind: leave_out }}
  # - {{ kind: exponents }}
"
    )
}
