//! Measures that count neighbours. Weights and directions play no part, and a node is not its own neighbour.

use plexrank_tensor::{Multiplex, Neighbours};

/// Tells `visit` of each node's number of neighbours in each layer where it has any.
fn for_each_degree(multiplex: &Multiplex, mut visit: impl FnMut(usize, u64)) {
    let mut degrees = vec![0; multiplex.node_count()];
    for layer in 0..multiplex.layer_count() {
        let pairs = multiplex.layer_pairs(layer);
        let ends = || pairs.iter().flat_map(|&(a, b)| [a as usize, b as usize]);
        ends().for_each(|node| degrees[node] += 1);
        for node in ends() {
            if degrees[node] > 0 {
                visit(node, std::mem::take(&mut degrees[node]));
            }
        }
    }
}

/// L/(L − 1) · (1 − Σ_l (k_il / Σ_m k_im)²). It is 0 without a neighbour, and with one layer.
pub fn participation(multiplex: &Multiplex) -> Vec<f64> {
    let layers = multiplex.layer_count() as f64;
    let mut sums = vec![(0u128, 0u128); multiplex.node_count()];
    for_each_degree(multiplex, |node, degree| {
        sums[node].0 += u128::from(degree);
        sums[node].1 += u128::from(degree).pow(2);
    });
    let of_node = |(total, squares): (u128, u128)| match total * total - squares {
        0 => 0.0,
        mixed => layers * mixed as f64 / ((layers - 1.0) * (total * total) as f64),
    };
    sums.into_iter().map(of_node).collect()
}

/// The share of the layers in which a node has an edge, be it a loop.
pub fn multiplexity(multiplex: &Multiplex) -> Vec<f64> {
    let layout = multiplex.layout();
    let (mut counts, mut last_layer) = (vec![0.0; multiplex.node_count()], vec![None; multiplex.node_count()]);
    for layer in 0..multiplex.layer_count() {
        let nodes = layout.slots(layer).map(|slot| layout.node(slot.row));
        nodes.filter(|&node| last_layer[node].replace(layer) != Some(layer)).for_each(|node| counts[node] += 1.0);
    }
    counts.into_iter().map(|count| count / multiplex.layer_count() as f64).collect()
}

/// The largest k such that the node is in a set whose members all have k neighbours inside it in every layer.
pub fn coreness(multiplex: &Multiplex) -> Vec<f64> {
    let (nodes, layers) = (multiplex.node_count(), multiplex.layer_count());
    let mut active_layers = vec![0; nodes];
    for_each_degree(multiplex, |node, _| active_layers[node] += 1);
    // Only nodes with a neighbour in every layer can score, so a table of them by layer is no larger than the edges.
    let members: Vec<usize> = (0..nodes).filter(|&node| active_layers[node] == layers).collect();
    let mut place = vec![None; nodes];
    members.iter().zip(0..).for_each(|(&node, own)| place[node] = Some(own));
    let state = |node: u32, layer: usize| place[node as usize].map(|place: u32| place * layers as u32 + layer as u32);
    let in_layer =
        |layer| multiplex.layer_pairs(layer).into_iter().filter_map(move |(a, b)| state(a, layer).zip(state(b, layer)));
    let neighbours =
        Neighbours::new(members.len() * layers, || (0..layers).flat_map(in_layer).flat_map(|(a, b)| [(a, b), (b, a)]));
    let mut degrees: Vec<usize> = (0..members.len() * layers).map(|state| neighbours.of(state).len()).collect();

    let (mut scores, mut is_left) = (vec![0.0; nodes], vec![true; members.len()]);
    let mut left: Vec<usize> = (0..members.len()).collect();
    for core in 0.. {
        if left.is_empty() {
            break;
        }
        let states = |member: usize| member * layers..(member + 1) * layers;
        let mut leaving: Vec<usize> =
            left.iter().copied().filter(|&member| states(member).any(|own| degrees[own] <= core)).collect();
        while let Some(member) = leaving.pop() {
            if !std::mem::take(&mut is_left[member]) {
                continue;
            }
            scores[members[member]] = core as f64;
            for far in states(member).flat_map(|own| neighbours.of(own)).map(|&far| far as usize) {
                degrees[far] -= 1;
                leaving.extend((degrees[far] == core).then_some(far / layers));
            }
        }
        left.retain(|&member| is_left[member]);
    }
    scores
}
