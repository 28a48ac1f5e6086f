//! Networks large enough for the pass by edges, against the verifier and their own symmetry.

use plexrank_solver::{Options, Solution, Stop, solve, verify};
use plexrank_tensor::layout::EdgeProduct;
use plexrank_tensor::{Generator, LayerEdges, Multiplex, Random};

const HALF: usize = 360_000;

/// Two copies of one network, the second under other numbers and in another order. Returns each node's twin too.
fn twins(weight_orders: f64, directed: bool) -> (Multiplex, Vec<u32>) {
    let mut generator = Generator::new(HALF, 3, 1_100_000);
    (generator.weight_orders, generator.directed) = (weight_orders, directed);
    let mut twin: Vec<u32> = (HALF as u32..2 * HALF as u32).collect();
    Random::new(3, 0).shuffle(&mut twin);
    let double = |mut layer: LayerEdges| {
        let copies: Vec<_> = layer.pairs.iter().rev().map(|&(a, b)| (twin[a as usize], twin[b as usize])).collect();
        layer.pairs.extend(copies);
        layer.weights.iter_mut().for_each(|weights| weights.extend(weights.clone().into_iter().rev()));
        layer
    };
    let multiplex =
        Multiplex::new(2 * HALF, generator.layer_edges().unwrap().into_iter().map(double).collect()).unwrap();
    assert!(EdgeProduct::suits(multiplex.layout()));
    (multiplex, twin)
}

fn options(alpha: f64, tolerance: f64) -> Options {
    let mut options = Options::default();
    (options.exponents.alpha, options.tolerance) = (alpha, tolerance);
    options
}

#[track_caller]
fn assert_proven(multiplex: &Multiplex, options: &Options, solution: &Solution) {
    let (bound, verified) = (solution.error_bound.unwrap(), verify(multiplex, options, &solution.scores).unwrap());
    assert!(solution.stop == Stop::Converged && bound <= options.tolerance, "{:?} at {bound}", solution.stop);
    assert!(verified.error_bound <= bound + 2.0 * verified.rounding, "{verified:?} > {bound}");
}

#[test]
fn the_bound_is_verified_twins_tie_and_threads_change_no_bit() {
    for (weight_orders, directed) in [(0.0, false), (2.0, true)] {
        let ((multiplex, twin), options) = (twins(weight_orders, directed), options(2.5, 1e-7));
        let [one, five] = [1, 5].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| solve(&multiplex, &options).unwrap())
        });
        assert!(one == five);
        assert_proven(&multiplex, &options, &one);
        for (&score, &twin) in one.scores.nodes.iter().zip(&twin) {
            assert!((score - one.scores.nodes[twin as usize]).abs() <= 1e-12 * score);
        }
    }
}

#[test]
fn a_tolerance_under_the_rounding_of_the_pass_by_edges_is_still_reached() {
    let (multiplex, options) = (twins(0.0, false).0, options(4.0, 1.5e-13));
    assert_proven(&multiplex, &options, &solve(&multiplex, &options).unwrap());
}
