//! Every baseline against dense matrices built straight from its definition.

use nalgebra::{DMatrix, DVector};
use plexrank_baselines::*;
use plexrank_tensor::{Generator, LayerEdges, Multiplex};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const N: usize = 7;
const L: usize = 3;

fn dense(layers: &[LayerEdges]) -> Vec<DMatrix<f64>> {
    let matrix = |layer: &LayerEdges| {
        let mut matrix = DMatrix::zeros(N, N);
        for (index, &(a, b)) in layer.pairs.iter().enumerate() {
            matrix[(a as usize, b as usize)] += layer.weight(index);
            if a != b && !layer.directed {
                matrix[(b as usize, a as usize)] += layer.weight(index);
            }
        }
        matrix
    };
    layers.iter().map(matrix).collect()
}

/// The projection of the all-ones vector on the leading eigenspace, and that space's dimension.
fn leading(matrix: DMatrix<f64>) -> (DVector<f64>, usize) {
    let ones = DVector::from_element(matrix.nrows(), 1.0);
    if matrix.amax() == 0.0 {
        return (ones * 0.0, 0);
    }
    let eigen = matrix.symmetric_eigen();
    let top: Vec<_> = (0..ones.len()).filter(|&k| eigen.eigenvalues[k] > eigen.eigenvalues.max() - 1e-9).collect();
    let sum: DVector<f64> =
        top.iter().map(|&k| eigen.eigenvectors.column(k) * eigen.eigenvectors.column(k).dot(&ones)).sum();
    (sum.normalize(), top.len())
}

fn blocks(block: impl Fn(usize, usize, usize, usize) -> f64) -> DMatrix<f64> {
    DMatrix::from_fn(N * L, N * L, |row, column| block(row / N, column / N, row % N, column % N))
}

fn fold(vector: &DVector<f64>, omega: &[f64]) -> DVector<f64> {
    DVector::from_fn(N, |i, _| (0..L).map(|l| omega[l] * vector[l * N + i]).sum())
}

fn mix(matrices: &[DMatrix<f64>], weights: &[f64]) -> DMatrix<f64> {
    matrices.iter().zip(weights).map(|(matrix, &weight)| matrix * weight).sum()
}

fn sum_of_leading(matrices: impl Iterator<Item = DMatrix<f64>>, omega: &[f64]) -> (DVector<f64>, usize) {
    matrices
        .map(leading)
        .zip(omega)
        .fold((DVector::zeros(N), 0), |(sum, most), ((q, m), &w)| (sum + q * w, most.max(m)))
}

#[track_caller]
fn same(ours: Result<Centrality, Error>, (truth, multiplicity): (DVector<f64>, usize)) {
    let ours = ours.unwrap();
    assert!(ours.converged);
    assert_eq!(ours.multiplicity, multiplicity);
    for (ours, truth) in ours.scores.iter().zip(truth.iter()) {
        assert!((ours - truth).abs() < 1e-8, "{ours} against {truth}");
        assert!(truth.abs() > 1e-12 || *ours == 0.0, "{ours} should be an exact zero");
    }
}

/// Few edges and few weights: ties, bipartite parts, loops and empty layers are all common.
fn networks(directed: bool) -> impl Strategy<Value = Vec<LayerEdges>> {
    let edge = ((0..N as u32, 0..N as u32), prop::sample::select(vec![1.0, 1.0, 1.0, 2.5]));
    let layer = prop::collection::vec(edge, 0..6).prop_map(move |edges| {
        let (pairs, weights) = edges.into_iter().unzip();
        if directed { LayerEdges::directed(pairs) } else { LayerEdges::undirected(pairs) }.weighted(weights)
    });
    prop::collection::vec(layer, L).prop_filter("no edge", |layers| layers.iter().any(|layer| !layer.pairs.is_empty()))
}

fn influences() -> impl Strategy<Value = Vec<Vec<f64>>> {
    let rows = prop::collection::vec(prop::collection::vec(prop::sample::select(vec![0.0, 0.0, 1.0, 0.3]), L), L);
    rows.prop_filter("all zero", |rows| rows.iter().flatten().any(|&value| value > 0.0))
}

fn weighted(omega: &[f64]) -> Options {
    let mut options = Options::default();
    options.layer_weights = Some(omega.to_vec());
    options
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 400, rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..Default::default() })]

    #[test]
    fn symmetric_measures_match(layers in networks(false), omega in prop::collection::vec(0.5..2.0, L), w in influences()) {
        let (a, multiplex, options) = (dense(&layers), Multiplex::new(N, layers).unwrap(), weighted(&omega));
        same(agg_eig(&multiplex, &options), leading(mix(&a, &omega)));
        same(eig_cen(&multiplex, &options), sum_of_leading(a.iter().cloned(), &omega));
        let (supra, count) = leading(blocks(|l, k, i, j| if l == k { a[l][(i, j)] } else { f64::from(i == j) }));
        same(eig_ver(&multiplex, &options), (fold(&supra, &omega), count));
        let truth = sum_of_leading(w.iter().map(|row| mix(&a, row)), &omega);
        same(local_het(&multiplex, &Influence::Matrix(w), &options), truth);
        let degrees = DVector::from_vec(agg_deg(&multiplex, &options).unwrap().outgoing);
        prop_assert!((degrees - mix(&a, &omega).column_sum()).amax() < 1e-12);
    }

    #[test]
    fn the_papers_identities_hold(layers in networks(false)) {
        let (a, multiplex, options) = (dense(&layers), Multiplex::new(N, layers).unwrap(), Options::default());
        let identity = Influence::Matrix((0..L).map(|l| (0..L).map(|k| f64::from(l == k)).collect()).collect());
        for influence in [identity, Influence::Identity] {
            same(local_het(&multiplex, &influence, &options), sum_of_leading(a.iter().cloned(), &[1.0; L]));
            let (vector, count) = leading(blocks(|l, k, i, j| if l == k { a[l][(i, j)] } else { 0.0 }));
            same(global_het(&multiplex, &influence, &options), (fold(&vector, &[1.0; L]), count));
        }
        let (u, count) = leading(mix(&a, &[1.0; L]));
        for influence in [Influence::Matrix(vec![vec![1.0; L]; L]), Influence::Ones] {
            same(local_het(&multiplex, &influence, &options), (&u * L as f64, count));
            let global = global_het(&multiplex, &influence, &options).unwrap();
            prop_assert_eq!(global.multiplicity, count);
            if count == 1 {
                same(Ok(global), (&u * (L as f64).sqrt(), 1));
            }
        }
    }

    #[test]
    fn global_het_matches_with_any_influence(layers in networks(false), w in influences()) {
        let a = dense(&layers);
        let matrix = blocks(|l, k, i, j| w[l][k] * a[k][(i, j)]);
        let ours = global_het(&Multiplex::new(N, layers).unwrap(), &Influence::Matrix(w), &Options::default());
        if matrix.pow((N * L) as u32).amax() == 0.0 {
            prop_assert_eq!(ours, Err(Error::NoEigenvalue));
            return Ok(());
        }
        let mut power = &matrix + DMatrix::identity(N * L, N * L);
        for _ in 0..36 {
            power = &power * &power;
            power /= power.amax();
        }
        let (truth, ours) = (power.column_sum().normalize(), ours.unwrap());
        prop_assert!(ours.converged);
        prop_assert!((ours.eigenvalue.unwrap() - truth.dot(&(&matrix * &truth))).abs() < 1e-6);
        if ours.is_unique() {
            prop_assert!((DVector::from_vec(ours.scores) - fold(&truth, &[1.0; L])).amax() < 1e-6);
        }
    }

    #[test]
    fn multirank_solves_its_equations(
        layers in any::<bool>().prop_flat_map(networks),
        (s, a, gamma) in (prop::sample::select(vec![1.0, -1.0]), prop::sample::select(vec![1.0, 0.0]), 0.2..1.2),
    ) {
        let matrices = dense(&layers);
        let mut options = MultiRankOptions::default();
        (options.s, options.a, options.gamma) = (s, a, gamma);
        let multiplex = Multiplex::new(N, layers).unwrap();
        let result = multirank(&multiplex, &options).unwrap();
        prop_assume!(result.stop == MultiRankStop::Converged);
        let (x, g) = (&result.nodes, mix(&matrices, &result.layers));
        let active: Vec<_> = (0..N).filter(|&i| g.row(i).sum() + g.column(i).sum() > 0.0).collect();
        let jump: f64 = (0..N).map(|j| if g.row(j).sum() > 0.0 { 0.15 * x[j] } else { x[j] }).sum();
        for i in 0..N {
            let walked: f64 = (0..N).filter(|&j| g[(j, i)] > 0.0).map(|j| g[(j, i)] * x[j] / g.row(j).sum()).sum();
            let expected = if active.contains(&i) { 0.85 * walked + jump / active.len() as f64 } else { 0.0 };
            prop_assert!((x[i] - expected).abs() <= 1e-9 * expected);
        }
        let z = DVector::from_iterator(L, matrices.iter().map(|m| {
            let mean: f64 = active.iter().map(|&i| m.column(i).sum() / m.sum() * x[i].powf(s * gamma)).sum();
            if m.sum() > 0.0 { m.sum().powf(a) * mean.powf(s) } else { 0.0 }
        }));
        prop_assert!((&z / z.sum() - DVector::from_vec(result.layers)).amax() < 1e-9);

        let degrees = agg_deg(&multiplex, &Options::default()).unwrap();
        let all = mix(&matrices, &[1.0; L]);
        let (into, out) = (all.row_sum(), all.column_sum());
        prop_assert_eq!(degrees.incoming.as_ref().unwrap_or(&degrees.outgoing), into.as_slice());
        prop_assert_eq!(degrees.outgoing, out.as_slice());
    }
}

#[test]
fn a_long_path_has_its_sine() {
    let n = 2001;
    let path = Multiplex::new(n, vec![LayerEdges::undirected((1..n as u32).map(|i| (i - 1, i)).collect())]).unwrap();
    let sine = |i: usize, _| (std::f64::consts::PI * (i + 1) as f64 / (n + 1) as f64).sin();
    same(agg_eig(&path, &Options::default()), (DVector::from_fn(n, sine).normalize(), 1));
}

#[test]
fn a_decaying_tail_keeps_its_leading_digits() {
    let clique = (0..10).flat_map(|a| (0..a).map(move |b| (a, b)));
    let lollipop = LayerEdges::undirected(clique.chain((10..70).map(|i| (i - 1, i))).collect());
    let result = agg_eig(&Multiplex::new(70, vec![lollipop]).unwrap(), &Options::default()).unwrap();
    let (x, lambda) = (&result.scores, result.eigenvalue.unwrap());
    assert!(x[69] < 1e-50);
    assert!((10..69).all(|i| ((x[i - 1] + x[i + 1]) / x[i] / lambda - 1.0).abs() < 1e-10));
}

#[test]
fn multirank_reports_a_cycle() {
    // Each layer sends the hub's rank to the node on which the other layer's influence rests.
    let (hub, a, b, idle) = (0, 1, 2, 3);
    let layer = |fed, weighed, weight| {
        let pairs = vec![(hub, fed), (idle, weighed), (a, hub), (b, hub)];
        LayerEdges::directed(pairs).weighted(vec![1.0, weight, 1.0, 1.0])
    };
    let multiplex = Multiplex::new(4, vec![layer(b, a, 1000.0), layer(a, b, 900.0)]).unwrap();
    let mut options = MultiRankOptions::default();
    options.gamma = 3.0;
    let result = multirank(&multiplex, &options).unwrap();
    assert!(result.stop == MultiRankStop::Stalled && result.change > 0.1 && result.iterations < 2000, "{result:?}");
    options.gamma = 0.5;
    assert_eq!(multirank(&multiplex, &options).unwrap().stop, MultiRankStop::Converged);
}

#[test]
fn misuse_is_an_error() {
    let directed = Multiplex::new(2, vec![LayerEdges::directed(vec![(0, 1)])]).unwrap();
    assert_eq!(eig_ver(&directed, &Options::default()), Err(Error::Directed));
    let edge = Multiplex::new(2, vec![LayerEdges::undirected(vec![(0, 1)])]).unwrap();
    assert!(matches!(eig_cen(&edge, &weighted(&[1.0, 2.0])), Err(Error::Setting(_))));
    assert!(matches!(
        local_het(&edge, &Influence::Matrix(vec![vec![-1.0]]), &Options::default()),
        Err(Error::Setting(_))
    ));
}

#[test]
fn every_thread_count_gives_the_same_bits() {
    let multiplex = Generator::new(30_000, 3, 90_000).generate().unwrap();
    let with_threads = |threads| {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
            let eigen = [eig_ver, eig_cen, agg_eig].map(|measure| measure(&multiplex, &Options::default()).unwrap());
            (eigen, multirank(&multiplex, &MultiRankOptions::default()).unwrap())
        })
    };
    assert!(with_threads(1) == with_threads(5));
}
