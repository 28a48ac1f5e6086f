//! The layout against plain edge lists.

use plexrank_tensor::layout::SlotColumns;
use plexrank_tensor::{Degrees, Error, Generator, LayerEdges, Multiplex, sum_by};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn listed(layers: &[LayerEdges]) -> Vec<(usize, usize, usize, u64)> {
    let mut edges = Vec::new();
    for (l, layer) in layers.iter().enumerate() {
        for (index, &(a, b)) in layer.pairs.iter().enumerate() {
            let (a, b) = if layer.directed { (a, b) } else { (a.min(b), a.max(b)) };
            edges.push((l, a as usize, b as usize, layer.weight(index).to_bits()));
        }
    }
    edges.sort();
    edges
}

fn stored(multiplex: &Multiplex) -> Vec<(usize, usize, usize, u64)> {
    let mut edges: Vec<_> = multiplex.edges().map(|e| (e.layer, e.source, e.target, e.weight.to_bits())).collect();
    edges.sort();
    edges
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn edges_come_back_exactly(
        layers in prop::collection::vec((prop::collection::vec(((0..9u32, 0..9u32), 1e-9..1e9), 0..30), any::<bool>()), 0..4)
    ) {
        let layers: Vec<_> = layers.into_iter().map(|(edges, directed)| {
            let (pairs, weights) = edges.into_iter().unzip();
            if directed { LayerEdges::directed(pairs) } else { LayerEdges::undirected(pairs) }.weighted(weights)
        }).collect();
        prop_assert_eq!(stored(&Multiplex::new(9, layers.clone()).unwrap()), listed(&layers));
    }
}

#[test]
fn products_match_a_plain_loop_across_many_blocks() {
    for weight_orders in [0.0, 3.0] {
        let mut generator = Generator::new(30_000, 5, 200_000);
        generator.weight_orders = weight_orders;
        let layers = generator.layer_edges().unwrap();
        let multiplex = Multiplex::new(30_000, layers.clone()).unwrap();
        let layout = multiplex.layout();
        assert!(layout.blocks().len() > 3);
        let x = |node: usize| 1.0 + (node % 17) as f64;
        let t = [1.0, 2.0, 3.0, 4.0, 5.0];
        let (mut by_node, mut by_layer) = (vec![0.0; 30_000], vec![0.0; 5]);
        for (l, a, b, weight) in listed(&layers) {
            let weight = f64::from_bits(weight) / layout.weight_scale();
            by_node[a] += weight * x(b) * t[l];
            by_node[b] += weight * x(a) * t[l];
            by_layer[l] += 2.0 * weight * x(a) * x(b);
        }

        let by_row: Vec<_> = (0..layout.row_count()).map(|row| x(layout.node(row))).collect();
        let (mut sums, mut combined) = (vec![0.0; layout.slot_count()], vec![0.0; layout.row_count()]);
        let dots = layout.pass(&by_row, &mut sums);
        layout.combine(&t, &sums, &mut combined);
        for (ours, plain) in layout.to_nodes(0, &combined).iter().zip(&by_node).chain(dots.iter().zip(&by_layer)) {
            assert!((ours - plain).abs() <= 1e-11 * plain, "{ours} against {plain}");
        }

        let columns = SlotColumns::new(layout);
        let v: Vec<_> = layout.slots(3).map(|slot| by_row[slot.row]).collect();
        let mut again = vec![0.0; v.len()];
        columns.product(3..4, &v, &mut again, |_, sums, out| {
            out.copy_from_slice(sums);
            0.0
        });
        assert_eq!(again, sums[layout.slot_range(3..4)]);
    }
}

#[test]
fn long_sums_lose_nothing() {
    assert!((sum_by(10_000_000, |_| 0.1) / 1e6 - 1.0).abs() < 24.0 * f64::EPSILON / 2.0);
}

#[test]
fn components_are_counted_by_layer_and_together() {
    let layers = vec![LayerEdges::undirected(vec![(0, 1), (2, 3)]), LayerEdges::directed(vec![(2, 1), (4, 4)])];
    let multiplex = Multiplex::new(6, layers).unwrap();
    let all = multiplex.connectivity();
    assert_eq!((all.active_nodes, all.isolated_nodes, all.components, all.loops), (5, 1, 2, 1));
    let layers: Vec<_> = multiplex.layer_connectivity().iter().map(|l| (l.active_nodes, l.components)).collect();
    assert_eq!(layers, [(4, 2), (3, 2)]);
}

#[test]
fn generators_are_seeded_and_exact() {
    for (degrees, nodes, edges) in
        [(Degrees::HeavyTailed, 500, 4001), (Degrees::HeavyTailed, 10, 135), (Degrees::Uniform, 50, 7)]
    {
        let mut generator = Generator::new(nodes, 3, edges);
        generator.degrees = degrees;
        let mut first = stored(&generator.generate().unwrap());
        assert_eq!(first, stored(&generator.generate().unwrap()));
        first.dedup();
        assert_eq!(first.len(), edges);
    }
    let mut other = Generator::new(500, 3, 4001);
    other.seed = 2;
    assert_ne!(other.layer_edges(), Generator::new(500, 3, 4001).layer_edges());
    assert!(Generator::new(10, 3, 136).generate().is_err());
}

#[test]
fn bad_edges_are_errors() {
    let one = |weights| Multiplex::new(2, vec![LayerEdges::undirected(vec![(0, 1), (1, 1)]).weighted(weights)]).err();
    assert_eq!(one(vec![1.0, -1.0]), Some(Error::BadWeight(-1.0)));
    assert_eq!(one(vec![1e-300, 1e300]), Some(Error::WeightRange(1e-300, 1e300)));
    assert!(matches!(one(vec![1.0]), Some(Error::Length(_))));
    assert_eq!(Multiplex::new(1, vec![LayerEdges::undirected(vec![(0, 1)])]).err(), Some(Error::NodeOutOfRange(1)));
}
