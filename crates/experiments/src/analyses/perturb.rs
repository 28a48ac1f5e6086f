//! What the two robustness analyses share: rank again on a damaged network, and show how far the leaders move.

use plexrank_figures::{Axis, Color, Figure, Panel, Style};
use plexrank_tensor::{Edge, Network, Random};

use super::isim_at;
use crate::{ErrorKind, Items, Output, Result, Scores, Series, Study, Table, row};

/// One ranking after one perturbation.
pub(super) struct Moved {
    /// The new ranks of the old top k.
    ranks: Vec<usize>,
    pub(super) isim: f64,
}

/// For each ranking, what happened to it; nothing where no edge is left or the measure did not converge.
pub(super) type Trial = Vec<Option<Moved>>;

/// Which edges stay in one trial. An edge's fate depends on the edge, not on the order in which edges are stored.
pub(super) fn survivors(network: &Network, drop: f64, seed: u64, trial: usize) -> impl Fn(&Edge) -> bool {
    let layer_seed = |layer: usize| Random::new(seed, (trial as u64) << 32 | layer as u64).unit().to_bits();
    let seeds: Vec<u64> = (0..network.layers.len()).map(layer_seed).collect();
    move |edge| Random::new(seeds[edge.layer], (edge.source as u64) << 32 | edge.target as u64).unit() >= drop
}

/// The rankings of the same measures on the edges that are kept, but for those that have none there.
pub(super) fn rank_again(study: &Study, series: &[&Series], keep: impl FnMut(&Edge) -> bool) -> Result<Vec<Series>> {
    let whole = study.network;
    let network = Network::new(whole.multiplex.filtered(keep)?, whole.nodes.clone(), whole.layers.clone())?;
    let is_wanted =
        |name: &str| network.multiplex.edge_count() > 0 && series.iter().any(|series| series.measure == name);
    let mut rankings = Vec::new();
    for measure in study.measures.all().iter().filter(|measure| is_wanted(&measure.name)) {
        match study.rescore(measure, &network, Some(study.scores(&measure.name)?)).and_then(Scores::converged) {
            Ok(scores) => rankings.extend(measure.series(&scores, Items::Nodes)?),
            Err(error) if error.kind() == ErrorKind::NotConverged || error.is_undefined() => {}
            Err(error) => return Err(error),
        }
    }
    Ok(rankings)
}

pub(super) fn trial(study: &Study, series: &[&Series], k: usize, keep: impl FnMut(&Edge) -> bool) -> Result<Trial> {
    let rankings = rank_again(study, series, keep)?;
    let moved = |old: &&Series| {
        let compare = |new: &Series| {
            let ranks = old.ranking.top(k).iter().map(|&node| new.ranking.rank(node)).collect();
            Ok(Moved { ranks, isim: isim_at(&old.ranking, &new.ranking, k)? })
        };
        rankings.iter().find(|new| new.name == old.name).map(compare).transpose()
    };
    series.iter().map(moved).collect()
}

/// The lower end, the median and the upper end, leaving out a share `tail` of the values at each end.
pub(super) fn interval(values: impl Iterator<Item = f64>, tail: f64) -> Option<[f64; 3]> {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    let last = values.len().checked_sub(1)?;
    let cut = (tail * values.len() as f64) as usize;
    Some([values[cut], values[last / 2], values[last - cut]])
}

/// A panel for each ranking, with an interval for each of its leaders.
pub(super) fn rank_intervals(
    study: &Study,
    series: &[&Series],
    trials: &[Trial],
    (k, tail): (usize, f64),
    caption: &str,
    output: &mut Output,
) {
    let names = &study.network.nodes;
    let mut numbers = Table::new(["measure", "id", "label", "rank", "low", "median", "high"]);
    let all_ranks = trials.iter().flatten().flatten().flat_map(|moved| &moved.ranks);
    let worst = all_ranks.copied().fold(k.min(names.len()), usize::max) as f64;
    let (bar, median, before) =
        (Style::series(5).solid().size(5.0), Style::series(1).size(4.4), Style::new(Color::INK).size(2.2));
    let panel = |(index, series): (usize, &&Series)| {
        let leaders = series.ranking.top(k);
        let y = Axis::new(if names.has_labels() { "" } else { "node" })
            .rows(leaders.iter().map(|&node| names.label(node).into()).collect());
        let mut panel = Panel::new(Axis::new("rank").log().range(0.85, 1.15 * worst), y).titled(&series.label);
        for (place, &node) in leaders.iter().enumerate() {
            let ranks = trials.iter().filter_map(|trial| trial[index].as_ref()).map(|moved| moved.ranks[place] as f64);
            let (found, y) = (interval(ranks, tail), place as f64);
            if let Some([low, middle, high]) = found {
                panel.line([(low, y), (high, y)], bar);
                panel.dots([(middle, y)], median);
            }
            panel.dots([(y + 1.0, y)], before);
            let [low, middle, high] = [0, 1, 2].map(|part| found.map(|found| found[part] as usize));
            numbers.push(row![*series, names.id(node), names.label(node), place + 1, low, middle, high]);
        }
        panel
    };
    let panels: Vec<_> = series.iter().enumerate().map(panel).collect();
    let columns = if panels.len() == 4 { 2 } else { 3 };
    let range = if tail > 0.0 {
        format!("middle {:.0}% of the trials", 100.0 * (1.0 - 2.0 * tail))
    } else {
        "best to worst".into()
    };
    let figure = Figure::new(panels).columns(columns).panel_size(200.0, (17.0 * k.min(names.len()) as f64).max(60.0));
    let figure =
        figure.legend_dot("rank in the whole network", before).legend(&range, bar).legend_dot("median", median);
    output.figure("ranks", format!("The ranks of each measure's top nodes {caption}."), figure, numbers);
}
