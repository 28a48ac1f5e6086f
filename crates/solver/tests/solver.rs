//! The solver against closed forms, the defining equations and a plain reference iteration.

use plexrank_solver::{APrioriBound, Error, Exponents, Method, Options, Scores, Start, Stop, solve, verify};
use plexrank_tensor::{Generator, LayerEdges, Multiplex};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const NODES: usize = 10;

fn options(alpha: f64, beta: f64, tolerance: f64) -> Options {
    let mut options = Options::default();
    (options.exponents, options.tolerance) = (Exponents { alpha, beta }, tolerance);
    options
}

fn all(scores: &Scores) -> Vec<f64> {
    [&scores.nodes, scores.authorities.as_ref().unwrap_or(&scores.nodes), &scores.layers]
        .into_iter()
        .flatten()
        .copied()
        .collect()
}

fn worst_relative(ours: &[f64], truth: &[f64]) -> f64 {
    ours.iter().zip(truth).map(|(a, b)| if a == b { 0.0 } else { (a - b).abs() / b }).fold(0.0, f64::max)
}

fn arcs(layers: &[LayerEdges]) -> Vec<(usize, usize, usize, f64)> {
    let mut arcs = Vec::new();
    for (l, layer) in layers.iter().enumerate() {
        for (index, &(a, b)) in layer.pairs.iter().enumerate() {
            arcs.push((a as usize, b as usize, l, layer.weight(index)));
            if !layer.directed && a != b {
                arcs.push((b as usize, a as usize, l, layer.weight(index)));
            }
        }
    }
    arcs
}

fn ln_add(a: f64, b: f64) -> f64 {
    if a == f64::NEG_INFINITY { b } else { a.max(b) + (-(a - b).abs()).exp().ln_1p() }
}

/// The three equations, iterated in logarithms far past convergence.
fn reference(layers: &[LayerEdges], Exponents { alpha, beta }: Exponents, priors: &[f64]) -> Vec<f64> {
    let unit = |logs: Vec<f64>| {
        let total = logs.iter().copied().fold(f64::NEG_INFINITY, ln_add);
        logs.into_iter().map(|log| log - total).collect::<Vec<_>>()
    };
    let arcs = arcs(layers);
    let (mut x, mut y, mut t) = (vec![0.0; NODES], vec![0.0; NODES], vec![]);
    for _ in 0..(45.0 / -((1.0 + 2.0 / beta) / alpha).ln()) as usize + 5 {
        let mut dots = vec![f64::NEG_INFINITY; layers.len()];
        arcs.iter().for_each(|&(i, j, l, w)| dots[l] = ln_add(dots[l], w.ln() + x[i] + y[j]));
        t = unit(dots.iter().zip(priors).map(|(dot, prior)| dot / beta + prior.ln()).collect());
        let (mut out, mut into) = (vec![f64::NEG_INFINITY; NODES], vec![f64::NEG_INFINITY; NODES]);
        for &(i, j, l, w) in &arcs {
            out[i] = ln_add(out[i], w.ln() + y[j] + t[l]);
            into[j] = ln_add(into[j], w.ln() + x[i] + t[l]);
        }
        [x, y] = [out, into].map(|sums| unit(sums.iter().map(|sum| sum / alpha).collect()));
    }
    [x, y, t].concat().into_iter().map(f64::exp).collect()
}

/// Sparse, mostly disconnected, with loops and empty layers.
fn networks(orders: f64, directed: f64) -> impl Strategy<Value = Vec<LayerEdges>> {
    let edge = ((0..NODES as u32, 0..NODES as u32), (-0.5..0.5).prop_map(move |e: f64| 10f64.powf(e * orders)));
    let layer = (prop::collection::vec(edge, 0..7), prop::bool::weighted(directed)).prop_map(|(edges, directed)| {
        let (pairs, weights) = edges.into_iter().unzip();
        if directed { LayerEdges::directed(pairs) } else { LayerEdges::undirected(pairs) }.weighted(weights)
    });
    prop::collection::vec(layer, 1..5).prop_filter("no edge", |layers| layers.iter().any(|l| !l.pairs.is_empty()))
}

fn exponents() -> impl Strategy<Value = Exponents> {
    (0.3..8.0, 0.2..0.96).prop_map(|(beta, kappa): (f64, f64)| Exponents { alpha: (1.0 + 2.0 / beta) / kappa, beta })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 600, rng_seed: RngSeed::Fixed(2), failure_persistence: None, ..Default::default() })]

    #[test]
    fn the_bound_is_never_under_the_true_error(
        layers in networks(12.0, 0.2),
        exponents in exponents(),
        priors in prop::collection::vec(0.1..10.0, 4),
        digits in 0.0..9.0f64,
        method in prop::sample::select(vec![Method::Proven, Method::Proven, Method::Jacobi, Method::GaussSeidel]),
    ) {
        let multiplex = Multiplex::new(NODES, layers.clone()).unwrap();
        let mut options = options(exponents.alpha, exponents.beta, 10f64.powf(-digits));
        options.method = method;
        options.layer_weights = Some(priors[..layers.len()].to_vec());
        let solution = solve(&multiplex, &options).unwrap();
        let truth = reference(&layers, exponents, &priors);
        let error = worst_relative(&all(&solution.scores), &truth);
        if let Some(bound) = solution.error_bound {
            prop_assert!(error <= bound, "{error} > {bound}");
            let verified = verify(&multiplex, &options, &solution.scores).unwrap();
            prop_assert!(error <= verified.error_bound);
            prop_assert!(verified.error_bound <= bound * 1.0001 + 2.0 * verified.rounding * (1.0 + bound), "{verified:?} > {bound}");
        }
        if method == Method::Proven && truth.iter().all(|&score| score == 0.0 || score > 1e-200) && solution.stop != Stop::Underflow {
            prop_assert_eq!(solution.stop, Stop::Converged);
            prop_assert!(solution.error_bound.unwrap() <= options.tolerance);
        }
    }

    #[test]
    fn the_equations_hold_and_reversal_swaps_hubs_and_authorities(layers in networks(2.0, 0.8)) {
        let options = options(3.0, 2.0, 1e-11);
        let scores = solve(&Multiplex::new(NODES, layers.clone()).unwrap(), &options).unwrap().scores;
        let (x, y, t) = (&scores.nodes, scores.authorities.as_ref().unwrap_or(&scores.nodes), &scores.layers);
        let (mut out, mut into, mut dots) = (vec![0.0; NODES], vec![0.0; NODES], vec![0.0; t.len()]);
        for (i, j, l, w) in arcs(&layers) {
            out[i] += w * y[j] * t[l];
            into[j] += w * x[i] * t[l];
            dots[l] += w * x[i] * y[j];
        }
        for (sums, scores, power) in [(out, x, 3.0), (into, y, 3.0), (dots, t, 2.0)] {
            let roots: Vec<f64> = sums.iter().map(|sum: &f64| sum.powf(1.0 / power)).collect();
            let total: f64 = roots.iter().sum();
            prop_assert!(worst_relative(scores, &roots.iter().map(|root| root / total).collect::<Vec<_>>()) < 1e-10);
        }

        let mut reversed = layers;
        reversed.iter_mut().flat_map(|layer| &mut layer.pairs).for_each(|pair| *pair = (pair.1, pair.0));
        let swapped = solve(&Multiplex::new(NODES, reversed).unwrap(), &options).unwrap().scores;
        prop_assert!(worst_relative(&all(&swapped), &[y.clone(), x.clone(), t.clone()].concat()) < 1e-10);
    }

    #[test]
    fn symmetric_arcs_give_the_undirected_scores(layers in networks(2.0, 0.0)) {
        let both_ways = (0..layers.len()).map(|l| {
            let own = arcs(&layers).into_iter().filter(|arc| arc.2 == l);
            let (pairs, weights) = own.map(|(i, j, _, w)| ((i as u32, j as u32), w)).unzip();
            LayerEdges::directed(pairs).weighted(weights)
        });
        let [directed, undirected] = [both_ways.collect(), layers.clone()]
            .map(|layers| solve(&Multiplex::new(NODES, layers).unwrap(), &Options::default()).unwrap().scores);
        prop_assert!(directed.authorities.is_some());
        prop_assert!(worst_relative(&all(&directed), &all(&undirected)) < 2e-9);
    }
}

fn two_edges(weight: f64) -> Multiplex {
    let second = LayerEdges::undirected(vec![(2, 3)]).weighted(vec![weight]);
    Multiplex::new(5, vec![LayerEdges::undirected(vec![(0, 1)]), second, LayerEdges::default()]).unwrap()
}

#[test]
fn a_star_has_its_closed_form() {
    let star = Multiplex::new(101, vec![LayerEdges::undirected((1..=100).map(|leaf| (0, leaf)).collect())]).unwrap();
    let x = solve(&star, &Options::default()).unwrap().scores.nodes;
    assert!((x[0] / x[1] / 100f64.powf(1.0 / 3.1) - 1.0).abs() < 1e-9);
}

#[test]
fn scores_hundreds_of_orders_apart_are_proven_or_reported() {
    // A lone edge of weight w in its own layer scores w^((1 + 1/β)/(α − 1 − 2/β)), here w^15.
    let solution = solve(&two_edges(1e-19), &options(2.1, 2.0, 1e-8)).unwrap();
    let Scores { nodes, layers, .. } = &solution.scores;
    assert_eq!((solution.stop, nodes[4], layers[2]), (Stop::Converged, 0.0, 0.0));
    assert!((nodes[2] / nodes[0] / 1e-285 - 1.0).abs() < solution.error_bound.unwrap());

    let solution = solve(&two_edges(1e-30), &Options::default()).unwrap();
    assert_eq!((solution.stop, solution.error_bound, solution.scores.nodes[0]), (Stop::Underflow, None, 0.5));
}

#[test]
fn the_scale_of_the_weights_does_not_matter() {
    let scaled = |by: f64| {
        let layer = LayerEdges::undirected(vec![(0, 1), (1, 2), (2, 3)]).weighted(vec![by, 2.0 * by, 5.0 * by]);
        all(&solve(&Multiplex::new(4, vec![layer]).unwrap(), &Options::default()).unwrap().scores)
    };
    assert!(worst_relative(&scaled(1e-300), &scaled(1.0)) < 2e-9);
    assert!(worst_relative(&scaled(1e300), &scaled(1.0)) < 2e-9);
}

#[test]
fn an_unreachable_tolerance_stops_early_with_what_was_proven() {
    let multiplex = Generator::new(200, 3, 2000).generate().unwrap();
    for options in [options(2.0 + 1e-9, 2.0, 1e-9), options(2.1, 2.0, 1e-18)] {
        let solution = solve(&multiplex, &options).unwrap();
        assert_eq!(solution.stop, Stop::RoundingLimit);
        assert!(solution.iterations < 100 && (options.tolerance..1e-2).contains(&solution.error_bound.unwrap()));
    }
}

#[test]
fn exponents_outside_the_condition_need_consent() {
    let mut options = options(2.0, 2.0, 1e-9);
    assert_eq!(solve(&two_edges(1.0), &options), Err(Error::NotUnique { alpha: 2.0, beta: 2.0 }));
    options.allow_non_unique = true;
    let solution = solve(&two_edges(1.0), &options).unwrap();
    assert_eq!((solution.unique, solution.error_bound, solution.stop), (false, None, Stop::Converged));
}

#[test]
fn the_verifier_sees_a_wrong_score() {
    let (multiplex, options) = (two_edges(0.9), Options::default());
    let right = solve(&multiplex, &options).unwrap().scores;
    let bound_with = |change: fn(&mut Scores)| {
        let mut scores = right.clone();
        change(&mut scores);
        verify(&multiplex, &options, &scores).unwrap().error_bound
    };
    assert!(bound_with(|_| ()) < 1e-9);
    assert!(bound_with(|scores| scores.nodes[2] *= 1.0 + 1e-6) >= 1e-6);
    assert!(bound_with(|scores| scores.layers[1] *= 1.0 + 1e-6) >= 1e-6);
    assert!(bound_with(|scores| scores.nodes.iter_mut().for_each(|score| *score *= 2.0)) >= 0.99);
    assert_eq!(bound_with(|scores| scores.nodes[4] = 1e-30), f64::INFINITY);
    assert_eq!(bound_with(|scores| scores.nodes[3] = f64::NAN), f64::INFINITY);
}

#[test]
fn jacobi_stays_under_the_a_priori_bound() {
    let multiplex = Generator::new(60, 3, 300).generate().unwrap();
    let mut options = options(4.0, 3.0, 1e-12);
    let truth = all(&solve(&multiplex, &options).unwrap().scores);
    let bound = APrioriBound::new(&multiplex, options.exponents).unwrap();
    assert!((bound.rho - (35f64.sqrt() + 3f64.sqrt()) / (8.0 * 3f64.sqrt())).abs() < 1e-15);
    options.method = Method::Jacobi;
    for k in 1..15 {
        options.max_iterations = k;
        let iterate = all(&solve(&multiplex, &options).unwrap().scores);
        assert!(iterate.iter().zip(&truth).all(|(a, b)| (a - b).abs() <= bound.error_after(k)));
    }
    let needed = bound.iterations_for(1e-6);
    assert!(bound.error_after(needed) <= 1e-6 && bound.error_after(needed - 1) > 1e-6);
}

#[test]
fn a_neighbouring_start_saves_passes() {
    let multiplex = Generator::new(500, 3, 1500).generate().unwrap();
    let mut near = options(2.1001, 2.0, 1e-9);
    let cold = solve(&multiplex, &near).unwrap().iterations;
    near.start = Start::Given(solve(&multiplex, &Options::default()).unwrap().scores);
    assert!(solve(&multiplex, &near).unwrap().iterations < cold);
}

#[test]
fn every_thread_count_gives_the_same_bits() {
    for (method, directed) in [(Method::Proven, false), (Method::Proven, true), (Method::Jacobi, false)] {
        let with_threads = |threads| {
            let mut generator = Generator::new(40_000, 4, 150_000);
            generator.directed = directed;
            let mut options = options(2.5, 2.0, 1e-7);
            options.method = method;
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| solve(&generator.generate().unwrap(), &options).unwrap())
        };
        assert!(with_threads(1) == with_threads(5));
    }
}
