//! A ranking as a table, CSV or JSON.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::io::{self, Write};

use anyhow::Result;
use plexrank_experiments::{Cell, Scores, Table, layer_shares, printable, row, upper_bound};
use plexrank_metrics::{Ranking, top_k_with_tolerance};
use plexrank_tensor::{Names, Network};
use serde::Serialize;
use serde_json::{Value, json};

use super::{Arguments, Format};

const TABLE_ROWS: usize = 10;
const UNDECIDED: &str = "≈";

pub(super) struct Ranked<'a> {
    pub(super) arguments: &'a Arguments,
    pub(super) network: &'a Network,
    pub(super) reading_warnings: &'a [String],
    pub(super) scores: &'a Scores,
    pub(super) explained: Option<usize>,
    pub(super) verified: Option<f64>,
    /// To load, and to solve.
    pub(super) seconds: [f64; 2],
}

/// One vector of scores.
struct List<'a> {
    /// `nodes`, `hubs`, `authorities` or `layers`.
    key: &'static str,
    /// The same, but `out` and `in` for degrees.
    title: &'static str,
    names: &'a Names,
    scores: &'a [f64],
    tie_tolerance: f64,
}

#[derive(Serialize)]
struct Entry<'a> {
    rank: usize,
    id: Cow<'a, str>,
    label: Cow<'a, str>,
    score: f64,
}

impl List<'_> {
    fn best(&self, count: usize) -> Result<Vec<Entry<'_>>> {
        let entry = |(index, rank)| Entry {
            rank,
            id: self.names.id(index),
            label: self.names.label(index),
            score: self.scores[index],
        };
        Ok(top_k_with_tolerance(self.scores, count, self.tie_tolerance)?.into_iter().zip(1..).map(entry).collect())
    }
}

impl Ranked<'_> {
    /// The outer error is in the scores, the inner one in the writing.
    pub(super) fn print(&self, out: &mut dyn Write) -> Result<io::Result<()>> {
        Ok(match (self.arguments.format, self.explained) {
            (Format::Json, _) => self.json(out)?,
            (Format::Table, None) => out.write_all(self.tables()?.as_bytes()),
            (Format::Csv, None) => out.write_all(&self.csv()?),
            (format, Some(node)) => out.write_all(&self.explanation(node, format)?),
        })
    }

    fn node_lists(&self) -> Vec<List<'_>> {
        let list = |((side, scores), key): ((Option<_>, _), _)| List {
            key: side.map_or("nodes", |_| key),
            title: side.unwrap_or("nodes"),
            names: &self.network.nodes,
            scores,
            tie_tolerance: self.arguments.tie_tolerance,
        };
        self.scores.node_sides().into_iter().zip(["hubs", "authorities"]).map(list).collect()
    }

    fn layer_list(&self) -> Option<List<'_>> {
        Some(List {
            key: "layers",
            title: "layers",
            names: &self.network.layers,
            scores: self.scores.layers.as_ref()?,
            tie_tolerance: self.arguments.tie_tolerance,
        })
    }

    fn count(&self, default: usize) -> usize {
        self.arguments.top.map_or(default, |top| top as usize)
    }

    fn tables(&self) -> Result<String> {
        let (multiplex, scores, count) = (&self.network.multiplex, self.scores, self.count(TABLE_ROWS));
        let sizes = format!(
            "{} nodes, {} layers and {} edges",
            multiplex.node_count(),
            multiplex.layer_count(),
            multiplex.edge_count()
        );
        let bound = scores.error_bound.map_or(String::new(), |bound| {
            format!("; every score is proven to a relative error of {}", upper_bound(bound))
        });
        let mut text = format!("{} on {sizes}{bound}\n", self.arguments.settings.measure);
        let mut any_undecided = false;
        for list in self.node_lists().into_iter().filter(|_| !self.arguments.layers).chain(self.layer_list()) {
            // One more than is shown, since the last row's neighbour may be too close as well.
            let best = list.best(count.saturating_add(1))?;
            let too_close = |above: usize| {
                let pair = best.get(above).zip(best.get(above.wrapping_add(1))).zip(scores.error_bound);
                pair.is_some_and(|((above, below), bound)| above.score <= below.score * (1.0 + bound))
            };
            let labelled = list.names.has_labels();
            let mut table =
                Table::new(["rank", "id"].into_iter().chain(labelled.then_some("label")).chain(["score", ""]))
                    .in_full();
            for (place, entry) in best.iter().take(count).enumerate() {
                let undecided = too_close(place) || too_close(place.wrapping_sub(1));
                any_undecided |= undecided;
                let label = labelled.then(|| Cell::from(&*entry.label));
                table.push(
                    row![entry.rank, &*entry.id]
                        .into_iter()
                        .chain(label)
                        .chain(row![entry.score, undecided.then_some(UNDECIDED)]),
                );
            }
            text += &format!("\n{}\n{}", list.title, table.to_text());
        }
        let footnote = format!("\n{UNDECIDED} the bound cannot tell this rank from a neighbouring one\n");
        let doubts: String = scores.caveats.iter().map(|caveat| format!("\nDoubtful: {caveat}\n")).collect();
        Ok(if any_undecided { text + &footnote + &doubts } else { text + &doubts })
    }

    fn csv(&self) -> Result<Vec<u8>> {
        let lists = if self.arguments.layers { self.layer_list().into_iter().collect() } else { self.node_lists() };
        let mut table =
            Table::new(["rank", "id", "label", "score"].into_iter().chain((lists.len() > 1).then_some("role")));
        for list in &lists {
            for Entry { rank, id, label, score } in list.best(self.count(usize::MAX))? {
                table.push(row![rank, id, label, score, list.title]);
            }
        }
        Ok(table.into_csv())
    }

    fn json(&self, out: &mut dyn Write) -> Result<io::Result<()>> {
        #[derive(Serialize)]
        struct Document<'a> {
            #[serde(flatten)]
            facts: Value,
            #[serde(flatten)]
            nodes: BTreeMap<&'a str, Vec<Entry<'a>>>,
            #[serde(skip_serializing_if = "Option::is_none")]
            layers: Option<Vec<Entry<'a>>>,
        }
        let Scores { iterations, unique, error_bound, warnings, failure, .. } = self.scores;
        let warnings = [self.reading_warnings, warnings].concat();
        let mut facts = json!({
            "measure": self.arguments.settings.measure, "converged": failure.is_none(), "iterations": iterations,
            "unique": unique, "error_bound": error_bound, "warnings": warnings,
            "gap": self.scores.gap, "unresolved": self.scores.unresolved,
        });
        if self.arguments.verify {
            facts["verified_error_bound"] = json!(self.verified);
        }
        if self.arguments.timings {
            facts["load_seconds"] = self.seconds[0].into();
            facts["solve_seconds"] = self.seconds[1].into();
        }
        if let Some(node) = self.explained {
            let layers = &self.network.layers;
            let share = |&(layer, share): &(usize, f64)| {
                json!({
                    "id": layers.id(layer),
                    "label": layers.label(layer),
                    "share": share,
                })
            };
            let side = |(list, rank, shares): (List, usize, Vec<_>)| {
                json!({
                    "role": list.key,
                    "rank": rank,
                    "id": list.names.id(node),
                    "label": list.names.label(node),
                    "score": list.scores[node],
                    "layers": shares.iter().map(share).collect::<Value>(),
                })
            };
            facts["explain"] = self.shares(node)?.into_iter().map(side).collect();
        }
        let (node_lists, layer_list, count) = (self.node_lists(), self.layer_list(), self.count(usize::MAX));
        let nodes = node_lists.iter().map(|list| Ok((list.key, list.best(count)?))).collect::<Result<_>>()?;
        let document = Document { facts, nodes, layers: layer_list.as_ref().map(|list| list.best(count)).transpose()? };
        Ok(serde_json::to_writer_pretty(&mut *out, &document).map_err(io::Error::from).and_then(|()| writeln!(out)))
    }

    /// For each side, the node's rank and its layers' shares.
    fn shares(&self, node: usize) -> Result<Vec<(List<'_>, usize, Shares)>> {
        let mut sides = Vec::new();
        for (side, list) in self.node_lists().into_iter().enumerate() {
            let rank = Ranking::with_tolerance(list.scores, list.tie_tolerance)?.rank(node);
            sides.push((list, rank, layer_shares(self.network, self.scores, side, &[node])?.concat()));
        }
        Ok(sides)
    }

    fn explanation(&self, node: usize, format: Format) -> Result<Vec<u8>> {
        let (layers, mut paragraphs, mut all) =
            (&self.network.layers, Vec::new(), Table::new(["role", "id", "label", "share"]));
        for (list, rank, shares) in self.shares(node)? {
            let mut table = Table::new(["layer", "share"]).decimals(4).in_full();
            for &(layer, share) in &shares {
                table.push(row![layers.label(layer), share]);
                all.push(row![list.key, layers.id(layer), layers.label(layer), share]);
            }
            let heading = format!(
                "{} has rank {rank} of {} {}, with the score {:.6e}",
                printable(&list.names.label(node)),
                list.scores.len(),
                list.title,
                list.scores[node]
            );
            paragraphs.push(if shares.is_empty() {
                format!("{heading}: it has no such edge\n")
            } else {
                format!("{heading}\n\n{}", table.to_text())
            });
        }
        Ok(if format == Format::Csv { all.into_csv() } else { paragraphs.join("\n").into_bytes() })
    }
}

type Shares = Vec<(usize, f64)>;
