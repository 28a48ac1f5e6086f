//! The product by edges against a plain loop, on networks with many segments.

use plexrank_tensor::layout::{Aggregate, EdgeProduct, Layout};
use plexrank_tensor::{Generator, LayerEdges, Multiplex, sum_by};
use rayon::prelude::*;

const NODES: usize = 700_000;

fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(work)
}

/// With hubs, loops, repeated edges and an empty layer.
fn network(layers: usize, weight_orders: f64, directed: bool) -> Vec<LayerEdges> {
    let mut generator = Generator::new(NODES, layers, 2_000_000);
    (generator.weight_orders, generator.directed) = (weight_orders, directed);
    let mut layers = generator.layer_edges().unwrap();
    let hub_and_loops = (0..3000).flat_map(|node| [(7, node), (node, node), (node, node)]);
    layers.extend([LayerEdges::default(), LayerEdges::undirected(hub_and_loops.collect())]);
    layers
}

/// x at a node on one side.
fn x(side: usize, node: usize) -> f64 {
    1.0 / (1 + side + node % 17) as f64
}

fn x_by_row(layout: &Layout) -> Vec<f64> {
    let sides = layout.sides().iter().enumerate();
    sides.flat_map(|(side, rows)| rows.clone().map(move |row| x(side, layout.node(row)))).collect()
}

/// y by row, and q.
fn by_edges(layout: &Layout, x: &[f64], t: &[f64]) -> (Vec<f64>, Vec<f64>) {
    let mut product = EdgeProduct::new(layout);
    product.load(|block, own| own.copy_from_slice(&x[layout.blocks()[block].clone()]));
    let dots = product.multiply(t);
    let mut y = vec![0.0; x.len()];
    layout.split_blocks(&mut y).into_iter().enumerate().for_each(|(block, y)| product.read_block(block, y));
    (y, dots)
}

/// y on each side, and q, in true weights.
fn by_plain_loop(layers: &[LayerEdges], t: &[f64], sides: usize) -> (Vec<Vec<f64>>, Vec<f64>) {
    let (mut y, mut dots) = (vec![vec![0.0; NODES]; sides], vec![0.0; t.len()]);
    for (l, layer) in layers.iter().enumerate() {
        for (edge, &(a, b)) in layer.pairs.iter().enumerate() {
            let (a, b, weight) = (a as usize, b as usize, layer.weight(edge));
            for (from, to) in [(a, b), (b, a)].into_iter().take(if layer.directed || a == b { 1 } else { 2 }) {
                y[0][from] += t[l] * weight * x(sides - 1, to);
                if sides == 2 {
                    y[1][to] += t[l] * weight * x(0, from);
                }
                dots[l] += sides as f64 * weight * x(0, from) * x(sides - 1, to);
            }
        }
    }
    (y, dots)
}

#[test]
fn it_matches_a_plain_loop_with_the_same_bits_on_any_threads() {
    for (layer_count, weight_orders, directed) in [(3, 0.0, false), (300, 6.0, false), (2, 1.0, true)] {
        let layers = network(layer_count, weight_orders, directed);
        let t: Vec<f64> = (0..layers.len()).map(|layer| 1.0 + (layer % 5) as f64).collect();
        let with_threads = |threads| {
            on_threads(threads, || {
                let multiplex = Multiplex::new(NODES, layers.clone()).unwrap();
                (by_edges(multiplex.layout(), &x_by_row(multiplex.layout()), &t), multiplex)
            })
        };
        let ((y, dots), multiplex) = with_threads(5);
        assert!(with_threads(1).0 == (y.clone(), dots.clone()));

        let layout = multiplex.layout();
        assert!(EdgeProduct::suits(layout));
        let (plain_y, plain_dots) = by_plain_loop(&layers, &t, layout.sides().len());
        let y_by_node = (0..layout.sides().len()).flat_map(|side| layout.to_nodes(side, &y));
        for (ours, plain) in y_by_node.chain(dots).zip(plain_y.concat().into_iter().chain(plain_dots)) {
            assert!((ours * layout.weight_scale() - plain).abs() <= 1e-10 * plain, "{ours} against {plain}");
        }

        let mut aggregated = vec![0.0; y.len()];
        Aggregate::new(layout).product(&t, &x_by_row(layout), 0, &mut aggregated, |_, y, out| out.copy_from_slice(y));
        assert!(aggregated.iter().zip(&y).all(|(ours, y)| (ours - y).abs() <= 1e-13 * y));
    }
}

#[test]
fn a_hub_s_sum_stays_within_its_roundings() {
    // A plain sum of so many equal terms is off by tens of thousands of roundings.
    let leaves = 1_000_000;
    let star = LayerEdges::undirected((1..=leaves as u32).map(|leaf| (0, leaf)).collect());
    let multiplex = Multiplex::new(leaves + 1, vec![star]).unwrap();
    let (y, dots) = by_edges(multiplex.layout(), &vec![0.1; leaves + 1], &[1.0]);
    let roundings = |ours: f64, exact: f64| (ours / exact - 1.0).abs() / (f64::EPSILON / 2.0);
    assert!(roundings(y[0], 0.1 * leaves as f64) <= EdgeProduct::SUM_ROUNDINGS as f64);
    assert!(roundings(dots[0], 0.1 * 0.1 * 2.0 * leaves as f64) <= EdgeProduct::DOT_ROUNDINGS as f64);
}

#[test]
fn many_jobs_at_once_can_be_the_first_to_ask_for_the_slots() {
    let layers = network(16, 2.0, false);
    let multiplex = Multiplex::new(NODES, layers.clone()).unwrap();
    let total_weight = |layer| multiplex.layer_edges(layer).map(|edge| edge.weight).sum::<f64>();
    let totals: Vec<f64> = on_threads(4, || (0..layers.len()).into_par_iter().map(total_weight).collect());
    for (total, layer) in totals.into_iter().zip(&layers) {
        assert!((total - sum_by(layer.pairs.len(), |edge| layer.weight(edge))).abs() <= 1e-10 * total);
    }
}
