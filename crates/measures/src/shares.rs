use plexrank_error::{Error, Result};
use plexrank_tensor::Network;

use crate::Scores;

/// For each of `nodes`, each layer's exact share t_l s_il / Σ_k t_k s_ik in its score, largest first.
///
/// `scores` are those of the measure `f`; `side` is 0, or 1 for the authorities of a directed network.
pub fn layer_shares(
    network: &Network,
    scores: &Scores,
    side: usize,
    nodes: &[usize],
) -> Result<Vec<Vec<(usize, f64)>>> {
    let (layout, sides) = (network.multiplex.layout(), scores.node_sides());
    let fits = side < sides.len()
        && sides.len() == layout.sides().len()
        && sides.iter().all(|side| side.1.len() == network.nodes.len());
    let t = scores.layers.as_ref().filter(|layers| fits && layers.len() == network.layers.len());
    let t = t.ok_or_else(|| Error::new("layer shares need the node and layer scores of f on this network"))?;
    let far = sides[sides.len() - 1 - side].1;
    let wanted: std::collections::HashSet<usize> = nodes.iter().copied().collect();
    let mut terms = std::collections::HashMap::<usize, Vec<(usize, f64)>>::new();
    for (layer, t) in t.iter().enumerate() {
        for slot in layout
            .slots(layer)
            .filter(|slot| layout.sides()[side].contains(&slot.row) && wanted.contains(&layout.node(slot.row)))
        {
            let sum: f64 =
                slot.entries.map(|entry| layout.weight(entry) * far[layout.node(layout.column(entry))]).sum();
            // In logarithms, since the product of two tiny scores may underflow.
            terms.entry(layout.node(slot.row)).or_default().push((layer, libm::log(*t) + libm::log(sum)));
        }
    }
    let shares = |node: &usize| {
        let mut terms = terms.get(node).cloned().unwrap_or_default();
        terms.retain(|term| term.1.is_finite());
        terms.sort_by(|a, b| b.1.total_cmp(&a.1));
        let scaled = |term: &(usize, f64)| libm::exp(term.1 - terms[0].1);
        let total: f64 = terms.iter().map(scaled).sum();
        terms.iter().map(|term| (term.0, scaled(term) / total)).collect()
    };
    Ok(nodes.iter().map(shares).collect())
}
