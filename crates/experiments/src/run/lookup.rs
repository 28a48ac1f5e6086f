//! The index behind the report's search: each node's ranks and its shares by layer, by column and compressed.

use std::io::Write;

use flate2::write::GzEncoder;
use serde_json::{Value, json};

use crate::{Error, Result, Study};

pub(crate) const FILE: &str = "search.json.gz";
const MOST_NODES: usize = 120_000;
const MOST_SHARES: usize = 8;

/// For each of the measure's rankings and each node, its largest shares as layer, thousandths, layer, thousandths, …
fn shares(study: &Study, nodes: &[usize]) -> Result<Vec<Value>> {
    let Ok(measure) = study.measures.that_explains(None) else { return Ok(Vec::new()) };
    let flat = |mut own: Vec<(usize, f64)>| {
        own.sort_by(|a, b| b.1.total_cmp(&a.1));
        let largest = own.into_iter().take(MOST_SHARES);
        largest.flat_map(|(layer, share)| [layer, (1000.0 * share).round() as usize]).collect::<Vec<_>>()
    };
    let sides = study.nodes.iter().filter(|series| series.measure == measure.name).enumerate();
    sides
        .map(|(side, series)| {
            let found = measure.measure.explain(study.network, study.scores(&measure.name)?, side, nodes)?;
            Ok(json!({ "measure": series.label, "values": found.into_iter().map(flat).collect::<Vec<_>>() }))
        })
        .collect()
}

pub(super) fn index(study: &Study) -> Result<Vec<u8>> {
    let (names, layers, nodes) = (&study.network.nodes, &study.network.layers, study.nodes[0].ranking.top(MOST_NODES));
    let ranks = study.nodes.iter().map(|series| {
        // Tied nodes all get the group's first place, with a minus sign.
        let mut places = vec![0; names.len()];
        for group in series.ranking.tie_groups() {
            let first = series.ranking.shared_rank(group[0]) as i64;
            group.iter().for_each(|&node| places[node] = if group.len() > 1 { -first } else { first });
        }
        json!({ "measure": series.label, "values": nodes.iter().map(|&node| places[node]).collect::<Vec<_>>() })
    });
    let index = json!({
        "total": names.len(),
        "ids": nodes.iter().map(|&node| names.id(node)).collect::<Vec<_>>(),
        "labels": names.has_labels().then(|| nodes.iter().map(|&node| names.label(node)).collect::<Vec<_>>()),
        "layers": (0..layers.len()).map(|layer| layers.label(layer)).collect::<Vec<_>>(),
        "ranks": ranks.collect::<Vec<_>>(),
        "shares": shares(study, nodes)?,
    });
    let mut encoder = GzEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(index.to_string().as_bytes()).and_then(|()| encoder.finish()).map_err(Error::new)
}
