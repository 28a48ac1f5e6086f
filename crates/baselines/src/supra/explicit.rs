//! The supra matrix written out. Where all layers are coupled, a node's idle states still share one entry.

use plexrank_tensor::Multiplex;

use super::states::{IDLE, States};
use super::{Pattern, Side};
use crate::Error;
use crate::perron::{Cliques, Sparse};

/// The most states where every node needs an entry in every layer.
const MAX_STATES: usize = 50_000_000;

/// `weigh` gives the entry for an edge's weight, and `coupling` is that between two copies of a node.
pub(super) fn build(
    multiplex: &Multiplex,
    pattern: Pattern,
    side: Side,
    weigh: impl Fn(f64) -> f64,
    coupling: f64,
) -> Result<(Sparse, States<'static>), Error> {
    let (nodes, layers) = (multiplex.node_count(), multiplex.layer_count());
    // Two layers that are all coupled are a chain.
    let is_chain = pattern != Pattern::Categorical || layers <= 2;
    if pattern != Pattern::Categorical && nodes.saturating_mul(layers) > MAX_STATES {
        return Err(Error::Setting(format!(
            "{nodes} nodes in {layers} ordered layers are past the limit of {MAX_STATES} states; use fewer layers, or categorical coupling"
        )));
    }
    let (mut matrix, mut list) = (Sparse::default(), Vec::new());
    let (mut entry_of, mut active_layers) = (vec![0; nodes], vec![0; nodes]);
    for layer in 0..layers {
        let oriented =
            |source: usize, target: usize| if side == Side::Outgoing { (source, target) } else { (target, source) };
        let mut arcs: Vec<_> =
            multiplex.layer_entries(layer).map(|arc| (oriented(arc.source, arc.target), weigh(arc.weight))).collect();
        arcs.sort_unstable_by_key(|arc| arc.0);
        let mut present: Vec<usize> =
            if is_chain { (0..nodes).collect() } else { arcs.iter().flat_map(|arc| [arc.0.0, arc.0.1]).collect() };
        present.sort_unstable();
        present.dedup();
        for &node in &present {
            entry_of[node] = list.len();
            active_layers[node] += 1;
            list.push((node as u32, layer as u32));
        }

        let reaches = |towards: Side| is_chain && (pattern != Pattern::Temporal || side == towards);
        let (has_next, has_last) =
            (reaches(Side::Outgoing) && layer + 1 < layers, reaches(Side::Incoming) && layer > 0);
        let mut rest = &arcs[..];
        for node in present {
            let own;
            (own, rest) = rest.split_at(rest.iter().take_while(|arc| arc.0.0 == node).count());
            let copies = [has_last.then(|| entry_of[node] - nodes), has_next.then(|| entry_of[node] + nodes)];
            let edges = own.iter().map(|&((_, far), weight)| (entry_of[far], weight));
            matrix.push_row(edges.chain(copies.into_iter().flatten().map(|copy| (copy, coupling))));
        }
    }

    matrix.symmetric = pattern.is_symmetric(multiplex);
    if is_chain {
        let of_path = 2.0 * libm::cos(std::f64::consts::PI / (layers + 1) as f64);
        matrix.shift = if pattern == Pattern::Temporal || layers == 1 { 0.0 } else { coupling * of_path };
    } else {
        let mut roots = vec![1.0; list.len()];
        for (node, active) in active_layers.into_iter().enumerate().filter(|&(_, active)| active < layers) {
            list.push((node as u32, IDLE));
            roots.push(((layers - active) as f64).sqrt());
            matrix.push_row(std::iter::empty());
        }
        matrix.shift = coupling * (layers - 1) as f64;
        matrix.cliques = Some(Cliques {
            of_entry: list.iter().map(|state| state.0).collect(),
            count: nodes,
            roots,
            weight: coupling,
        });
    }
    Ok((matrix, States::Listed(list)))
}
