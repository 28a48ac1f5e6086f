//! Times and weighs processes.
//!
//! A child's peak memory starts from its parent's, so this process never holds a network.

use std::io::Read;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use serde_json::Value;
use wait4::Wait4;

/// Medians over the repeats.
#[derive(Clone, Copy)]
pub(crate) struct Cost {
    pub(crate) load: f64,
    pub(crate) solve: f64,
    /// From the start of the process to its end.
    pub(crate) total: f64,
    pub(crate) megabytes: f64,
    pub(crate) iterations: f64,
}

pub(crate) fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// What the process printed, its seconds, and its peak megabytes.
pub(crate) fn watch(command: &mut Command) -> Result<(Value, f64, f64)> {
    let start = Instant::now();
    let mut child =
        command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().with_context(|| format!("{command:?}"))?;
    let mut printed = String::new();
    child.stdout.take().context("no pipe")?.read_to_string(&mut printed)?;
    let ended = child.wait4()?;
    let seconds = start.elapsed().as_secs_f64();
    ensure!(ended.status.success(), "this failed; run it to see why: {command:?}");
    Ok((serde_json::from_str(&printed)?, seconds, ended.rusage.maxrss as f64 / 1e6))
}

/// Runs the commands turn about, so that a slow spell of the machine hits all alike.
pub(crate) fn turn_about(commands: &mut [Command], repeats: usize) -> Result<Vec<Cost>> {
    let mut runs = vec![Vec::new(); commands.len()];
    for _ in 0..repeats {
        for (command, runs) in commands.iter_mut().zip(&mut runs) {
            runs.push(watch(command)?);
        }
    }
    let cost = |runs: &Vec<(Value, f64, f64)>| {
        let printed = |key: &str| {
            runs.iter()
                .map(|run| run.0[key].as_f64().with_context(|| format!("no {key}")))
                .collect::<Result<_>>()
                .map(median)
        };
        let (total, megabytes) =
            (median(runs.iter().map(|run| run.1).collect()), median(runs.iter().map(|run| run.2).collect()));
        Ok(Cost {
            load: printed("load_seconds")?,
            solve: printed("solve_seconds")?,
            // A process that first makes its own input says what counts.
            total: printed("total_seconds").unwrap_or(total),
            megabytes: printed("extra_megabytes").unwrap_or(megabytes),
            iterations: printed("iterations")?,
        })
    };
    runs.iter().map(cost).collect()
}
