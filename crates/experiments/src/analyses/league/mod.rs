//! Every measure under three tests, on one network, and in a grid across them all.

mod standings;

use plexrank_metrics::Ranking;
use plexrank_tensor::Random;
use rayon::prelude::*;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::perturb::{rank_again, survivors};
use super::{check_chance, check_drop, check_range, check_trials, isim_at};
use crate::trials::dismantling::Dismantling;
use crate::trials::outbreaks::Outbreaks;
use crate::trials::{Estimate, with_ties_broken};
use crate::{Analysis, Cell, Items, Measures, Output, Result, RunTable, Series, Study, Table, row};

/// Each test's column, and whether more is better.
const TESTS: [(&str, bool); 3] = [("dismantle", false), ("spread", true), ("noise", false)];

/// Which measure is best at finding what holds the network together, at foretelling outbreaks, and under noise.
#[derive(Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub(super) struct League {
    /// By default, all.
    measures: Option<Vec<String>>,
    /// As for `spread`.
    p: Option<f64>,
    /// Under noise, the chance that an edge is dropped.
    drop: f64,
    /// Under noise.
    trials: usize,
    /// Under noise, follow the top k nodes.
    k: usize,
    seed: u64,
}

impl Default for League {
    fn default() -> Self {
        Self { measures: None, p: None, drop: 0.1, trials: 10, k: 10, seed: 1 }
    }
}

fn untied(ranking: &Ranking, random: &mut Random) -> Result<Ranking> {
    let mut scores = vec![0.0; ranking.order().len()];
    with_ties_broken(ranking, random)
        .into_iter()
        .rev()
        .zip(1u32..)
        .for_each(|(item, score)| scores[item] = score.into());
    Ok(Ranking::new(&scores)?)
}

impl League {
    /// Ties are broken afresh before and after, or a measure that ties all nodes would seem the steadiest.
    fn under_noise(&self, study: &Study, series: &[&Series]) -> Result<Vec<Option<Estimate>>> {
        let can_move = |own: &&Series| {
            study.measures.get(Some(&own.measure)).is_ok_and(|measure| !measure.measure.abilities().is_fixed)
        };
        let movable: Vec<&Series> = series.iter().copied().filter(can_move).collect();
        let trial = |number: usize| {
            let after = rank_again(study, &movable, survivors(study.network, self.drop, self.seed, number))?;
            let moved = |old: &Series, new: &Series| {
                let mut random = Random::new(self.seed, number as u64);
                isim_at(&untied(&old.ranking, &mut random)?, &untied(&new.ranking, &mut random)?, self.k)
            };
            series
                .iter()
                .map(|old| after.iter().find(|new| new.name == old.name).map(|new| moved(old, new)).transpose())
                .collect()
        };
        let trials: Vec<Vec<Option<f64>>> = (0..self.trials).into_par_iter().map(trial).collect::<Result<_>>()?;
        // To count only the trials in which a measure gave a ranking would flatter it.
        let estimate = |index: usize| {
            trials
                .iter()
                .map(|trial| trial[index])
                .collect::<Option<Vec<_>>>()
                .map(|all| Estimate::of_mean(&all).within(0.0, 1.0))
        };
        Ok((0..series.len()).map(estimate).collect())
    }
}

fn with_intervals(first: &str) -> Table {
    let three = |test: &str| [test.to_owned(), format!("{test}_low"), format!("{test}_high")];
    let headings = TESTS.iter().flat_map(|test| [test.0, "from", "to"]);
    Table::new([first.to_owned()].into_iter().chain(TESTS.iter().flat_map(|test| three(test.0))))
        .headed([first].into_iter().chain(headings))
}

fn cells(estimate: Option<Estimate>) -> [Cell; 3] {
    row![estimate.map(|own| own.value), estimate.map(|own| own.low), estimate.map(|own| own.high)]
}

impl Analysis for League {
    fn run(&self, study: &Study, output: &mut Output) -> Result<()> {
        // Of two rankings, the outgoing one plays.
        let mut series = study.series(Items::Nodes, self.measures.as_deref())?;
        series.dedup_by_key(|own| &own.measure);
        let multiplex = &study.network.multiplex;
        let (dismantling, outbreaks) =
            (Dismantling::new(multiplex, None, self.seed), Outbreaks::simulate(multiplex, self.p, None, self.seed)?);
        let mut table = with_intervals("measure").decimals(3);
        for (own, noise) in series.iter().zip(self.under_noise(study, &series)?) {
            let measure = study.measures.get(Some(&own.measure))?;
            let results = [Some(dismantling.by(Some(&own.ranking)).area), outbreaks.agreement(&own.ranking), noise];
            table.push(
                [Cell::Named(measure.name.clone(), measure.label.clone())]
                    .into_iter()
                    .chain(results.into_iter().flat_map(cells)),
            );
        }
        let caption = format!(
            "Three tests, with 95% intervals. dismantle is the area under the largest component as the best nodes are removed \
            (less is better). spread is Kendall's τ with the size of an outbreak from each node (more is better). noise is the \
            isim of the top {} with its own when each edge is dropped with probability {} (less is better); it is blank for \
            scores from a file, or if a trial gave no ranking. Ties are broken at random.",
            self.k, self.drop
        );
        output.table("", caption, table);
        Ok(())
    }

    fn validate(&self, _: &Measures) -> Result<()> {
        check_chance(self.p)
            .and(check_drop(self.drop))
            .and(check_trials(Some(self.trials), 2))
            .and(check_range("k", self.k, 100))
    }

    fn across_runs(&self, runs: &[RunTable], output: &mut Output) -> Result<()> {
        if runs.len() > 1 {
            standings::write(runs, output);
        }
        Ok(())
    }
}
