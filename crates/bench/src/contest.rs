//! Runs the contestants, each in a process of its own.
//!
//! A child's peak memory starts from its parent's, so this process never holds a network.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use serde_json::Value;
use wait4::Wait4;

use crate::kernels::{Kernels, median};
use crate::{Plan, Size, Tools};

const PEER: &str = include_str!("../peer/peer.py");
const FROM_FRAME: &str = include_str!("../peer/from_frame.py");
const WITH_MULTIXRANK: &str = include_str!("../peer/with_multixrank.py");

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

#[derive(Clone)]
pub(crate) struct Duel {
    pub(crate) size: Size,
    pub(crate) measure: String,
    pub(crate) ours: Cost,
    pub(crate) peer_name: &'static str,
    /// With its disagreement.
    pub(crate) peer: Option<(Cost, f64)>,
}

pub(crate) struct Measurements {
    pub(crate) duels: Vec<Duel>,
    pub(crate) scaling: Vec<Duel>,
    pub(crate) kernels: Kernels,
    /// f on one thread and on two.
    pub(crate) threads: Vec<Cost>,
}

/// What the process printed, its seconds, and its peak megabytes.
fn watch(command: &mut Command) -> Result<(Value, f64, f64)> {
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
fn turn_about(commands: &mut [Command], repeats: usize) -> Result<Vec<Cost>> {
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

struct Contest<'a> {
    plan: &'a Plan,
    tools: &'a Tools,
}

impl Contest<'_> {
    fn network(&self, Size { nodes, layers, edges }: Size) -> Result<PathBuf> {
        let path = self.tools.work.join(format!("{nodes}-{layers}-{edges}.edges"));
        if !path.exists() {
            let draft = path.with_extension("draft");
            let sizes = [format!("--nodes={nodes}"), format!("--layers={layers}"), format!("--edges={edges}")];
            let status = Command::new(&self.tools.plexrank)
                .arg("generate")
                .args(sizes)
                .stdout(File::create(&draft)?)
                .status()?;
            ensure!(status.success(), "the network could not be generated");
            fs::rename(draft, &path)?;
        }
        Ok(path)
    }

    fn ours(&self, edges: &Path, measure: &str, format: &[&str]) -> Command {
        let mut command = Command::new(&self.tools.plexrank);
        command
            .arg("rank")
            .arg(edges)
            .args(["--measure", measure, "--tol", &self.plan.tolerance.to_string()])
            .args(format);
        // The peers start from this node too.
        command.args((measure == "rwr").then_some("--seeds=1"));
        command
    }

    fn ours_timed(&self, edges: &Path, measure: &str) -> Command {
        self.ours(edges, measure, &["--format=json", "--top=10", "--timings"])
    }

    fn peer(&self, edges: &Path, measure: &str) -> Command {
        let mut command = Command::new(&self.tools.python);
        command.arg(self.tools.work.join("peer.py")).arg(edges).args([
            "--measure",
            measure,
            "--tol",
            &self.plan.tolerance.to_string(),
        ]);
        command
    }

    /// Compares every score. No time counts until this has passed.
    fn disagreement(&self, edges: &Path, measure: &str, mut peer: Command) -> Result<f64> {
        let scores = self.tools.work.join("scores.csv");
        let status = self
            .ours(edges, measure, &["--format=csv"])
            .stdout(File::create(&scores)?)
            .stderr(Stdio::null())
            .status()?;
        ensure!(status.success(), "plexrank failed on {measure}");
        let found = watch(peer.arg("--against").arg(&scores))?.0["disagreement"].as_f64().context("no disagreement")?;
        ensure!(found <= self.plan.agreement, "plexrank and the peer differ by {found:e} on {measure}");
        Ok(found)
    }

    /// The package against the peer, from the same DataFrame.
    fn duel_from_frame(&self) -> Result<Duel> {
        eprintln!("f from a DataFrame");
        let edges = self.network(self.plan.network)?;
        let mut commands = ["plexrank", "scipy"].map(|program| {
            let mut command = Command::new(&self.tools.python);
            command.arg(self.tools.work.join("from_frame.py")).arg(&edges);
            command.args(["--program", program, "--tol", &self.plan.tolerance.to_string()]);
            command
        });
        let best =
            |command: &mut Command| anyhow::Ok(serde_json::from_value::<Vec<f64>>(watch(command)?.0["best"].take())?);
        let (ours, theirs) = (best(&mut commands[0])?, best(&mut commands[1])?);
        let disagreement = ours.iter().zip(&theirs).map(|(a, b)| (a - b).abs() / theirs[0]).fold(0.0, f64::max);
        ensure!(disagreement <= self.plan.agreement, "the package and the peer differ by {disagreement:e}");
        let costs = turn_about(&mut commands, self.plan.repeats.get())?;
        Ok(Duel {
            size: self.plan.network,
            measure: "f from a DataFrame".into(),
            ours: costs[0],
            peer_name: "scipy",
            peer: Some((costs[1], disagreement)),
        })
    }

    fn duel_with_multixrank(&self, size: Size) -> Result<Duel> {
        eprintln!("rwr against MultiXrank");
        let edges = self.network(size)?;
        let peer = || {
            let mut command = Command::new(&self.tools.python);
            command.arg(self.tools.work.join("with_multixrank.py")).arg(&edges);
            command
        };
        let disagreement = self.disagreement(&edges, "rwr", peer())?;
        let costs = turn_about(&mut [self.ours_timed(&edges, "rwr"), peer()], self.plan.repeats.get())?;
        let measure = "rwr against MultiXrank".into();
        Ok(Duel { size, measure, ours: costs[0], peer_name: "multixrank", peer: Some((costs[1], disagreement)) })
    }

    fn duel(&self, size: Size, measure: &str) -> Result<Duel> {
        eprintln!("{measure} on {} nodes, {} layers, {} edges", size.nodes, size.layers, size.edges);
        let (edges, main) = (self.network(size)?, self.plan.network);
        // The peer's memory grows as nodes times layers.
        let with_peer = size.edges <= main.edges && size.nodes * size.layers <= main.nodes * main.layers;
        let disagreement =
            with_peer.then(|| self.disagreement(&edges, measure, self.peer(&edges, measure))).transpose()?;
        let mut commands = vec![self.ours_timed(&edges, measure)];
        commands.extend(with_peer.then(|| self.peer(&edges, measure)));
        let costs = turn_about(&mut commands, self.plan.repeats.get())?;
        Ok(Duel {
            size,
            measure: measure.into(),
            ours: costs[0],
            peer_name: "scipy",
            peer: costs.get(1).copied().zip(disagreement),
        })
    }
}

pub(crate) fn run(plan: &Plan, tools: &Tools) -> Result<Measurements> {
    fs::create_dir_all(&tools.work)?;
    fs::write(tools.work.join("peer.py"), PEER)?;
    fs::write(tools.work.join("from_frame.py"), FROM_FRAME)?;
    fs::write(tools.work.join("with_multixrank.py"), WITH_MULTIXRANK)?;
    let contest = Contest { plan, tools };
    let mut duels =
        plan.measures.iter().map(|measure| contest.duel(plan.network, measure)).collect::<Result<Vec<_>>>()?;
    duels.push(contest.duel_from_frame()?);
    duels.extend(plan.multixrank.map(|size| contest.duel_with_multixrank(size)).transpose()?);
    let scaled = |&size: &Size| {
        duels
            .iter()
            .find(|duel| duel.size == size && duel.measure == "f")
            .cloned()
            .map_or_else(|| contest.duel(size, "f"), Ok)
    };
    let scaling = plan.scaling.iter().map(scaled).collect::<Result<_>>()?;

    let edges = contest.network(plan.network)?;
    let kernels = serde_json::from_value(watch(Command::new(std::env::current_exe()?).arg("kernels").arg(&edges))?.0)?;
    let mut on_threads = ["--threads=1", "--threads=2"].map(|threads| {
        let mut command = contest.ours_timed(&edges, "f");
        command.arg(threads);
        command
    });
    Ok(Measurements { duels, scaling, kernels, threads: turn_about(&mut on_threads, plan.repeats.get())? })
}
