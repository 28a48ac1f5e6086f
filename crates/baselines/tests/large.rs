//! Networks large enough for the product by edges, and for Lanczos to keep only the head of its basis.

use plexrank_baselines::*;
use plexrank_tensor::layout::EdgeProduct;
use plexrank_tensor::{Generator, LayerEdges, Multiplex};

const NODES: usize = 700_000;

fn heavy_tailed(directed: bool) -> (Vec<LayerEdges>, Multiplex) {
    let mut generator = Generator::new(NODES, 3, 2_000_000);
    generator.directed = directed;
    let multiplex = generator.generate().unwrap();
    assert!(EdgeProduct::suits(multiplex.layout()));
    (generator.layer_edges().unwrap(), multiplex)
}

/// Σ_l t_l A_lᵀ x.
fn inflow(layers: &[LayerEdges], t: &[f64], x: &[f64]) -> Vec<f64> {
    let mut sums = vec![0.0; x.len()];
    for (layer, t) in layers.iter().zip(t) {
        for &(a, b) in &layer.pairs {
            sums[b as usize] += t * x[a as usize];
            sums[a as usize] += if layer.directed { 0.0 } else { t * x[b as usize] };
        }
    }
    sums
}

fn on_any_threads<T: PartialEq + Send>(work: impl Fn() -> T + Sync) -> T {
    let [one, five] =
        [1, 5].map(|threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(&work));
    assert!(one == five);
    one
}

#[test]
fn each_entry_of_the_aggregate_eigenvector_solves_its_equation() {
    let (layers, multiplex) = heavy_tailed(false);
    let ours = on_any_threads(|| agg_eig(&multiplex, &Options::default()).unwrap());
    assert!(ours.converged && ours.is_unique() && ours.unresolved == 0);
    for (sum, score) in inflow(&layers, &[1.0; 3], &ours.scores).into_iter().zip(&ours.scores) {
        assert!((sum / ours.eigenvalue.unwrap() - score).abs() <= 1e-6 * score, "{sum} against {score}");
    }
}

#[test]
fn equal_layers_give_versatility_the_aggregate_eigenvector() {
    let layer = heavy_tailed(false).0.swap_remove(0);
    let multiplex = Multiplex::new(NODES, vec![layer; 2]).unwrap();
    let ours = on_any_threads(|| eig_ver(&multiplex, &Options::default()).unwrap());
    let aggregate = agg_eig(&multiplex, &Options::default()).unwrap();
    assert!((ours.eigenvalue.unwrap() - 1.0 - aggregate.eigenvalue.unwrap() / 2.0).abs() < 1e-9);
    for (score, other) in ours.scores.iter().zip(&aggregate.scores) {
        assert!((score / 2f64.sqrt() - other).abs() <= (ours.error_estimate + aggregate.error_estimate) * other);
    }
}

/// Stars of 16 leaves have the eigenvalue 4. Many stars of 6 keep all but their hubs out of the head, a rival too.
#[test]
fn a_leader_without_a_hub_is_found() {
    let stars = 1000;
    let (first_small, first) = (17 * stars, 17 * stars + 7 * 40_000);
    let hub = |node: u32| node - if node < first_small { node % 17 } else { (node - first_small) % 7 };
    let clique = |size: u32| (0..size).flat_map(move |a| (0..a).map(move |b| (first + a, first + b)));
    for (size, leaders) in [(4, stars as usize), (5, stars as usize + 1), (6, 1)] {
        let spokes = (0..first).map(|node| (hub(node), node)).filter(|(hub, node)| hub != node);
        // A few edges of every weight, so that the run takes many steps.
        let weak = (0..200).map(|edge| (first + 6 + 2 * edge, first + 7 + 2 * edge)).collect();
        let weak = LayerEdges::undirected(weak).weighted((1..=200).map(|edge| f64::from(edge) / 400.0).collect());
        let layers = vec![LayerEdges::undirected(spokes.chain(clique(size)).collect()), weak];
        let ours = agg_eig(&Multiplex::new(first as usize + 406, layers).unwrap(), &Options::default()).unwrap();
        assert!(ours.converged);
        assert_eq!((ours.multiplicity, ours.scores[first as usize] > 0.0), (leaders, size > 4));
    }
}

#[test]
fn multirank_solves_its_equations() {
    for directed in [false, true] {
        let (layers, multiplex) = heavy_tailed(directed);
        let ours = on_any_threads(|| multirank(&multiplex, &MultiRankOptions::default()).unwrap());
        let (x, z) = (&ours.nodes, &ours.layers);
        let mut reversed = layers.clone();
        reversed.iter_mut().flat_map(|layer| &mut layer.pairs).for_each(|pair| *pair = (pair.1, pair.0));
        let strengths = inflow(&reversed, z, &vec![1.0; NODES]);
        let flow: Vec<f64> = x.iter().zip(&strengths).map(|(x, &out)| if out > 0.0 { x / out } else { 0.0 }).collect();
        let walked = inflow(&layers, z, &flow);
        let jump = (1.0 - 0.85 * walked.iter().sum::<f64>()) / x.iter().filter(|&&x| x > 0.0).count() as f64;
        assert!(x.iter().zip(walked).all(|(&x, walked)| x == 0.0 || (0.85 * walked + jump - x).abs() <= 1e-9 * x));
        let dots: Vec<f64> = reversed.chunks(1).map(|layer| inflow(layer, &[1.0], x).iter().sum()).collect();
        assert!(dots.iter().zip(z).all(|(dot, z)| (dot / dots.iter().sum::<f64>() - z).abs() <= 1e-9));
    }
}
