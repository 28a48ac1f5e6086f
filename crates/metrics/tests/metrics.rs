//! Each metric against its definition, written the slow way.

use std::collections::HashSet;

use plexrank_metrics::{Error, Ranking, isim_curve, kendall, pearson, spearman, top_k};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn sign(a: f64, b: f64) -> f64 {
    f64::from(i8::from(a > b) - i8::from(a < b))
}

fn plain_pearson(a: &[f64], b: &[f64]) -> f64 {
    let moment = |a: &[f64], b: &[f64]| {
        a.len() as f64 * a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>()
            - a.iter().sum::<f64>() * b.iter().sum::<f64>()
    };
    moment(a, b) / (moment(a, a) * moment(b, b)).sqrt()
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..Default::default() })]

    #[test]
    fn all_match_their_definitions(pairs in prop::collection::vec((0..6u8, 0..6u8), 8..40), k in 0..45usize) {
        let (a, b): (Vec<f64>, Vec<f64>) = pairs.iter().map(|&(a, b)| (f64::from(a), f64::from(b))).unzip();
        let noisy: Vec<f64> = a.iter().enumerate().map(|(i, a)| a * (1.0 + (i % 5) as f64 * 1e-15)).collect();
        let (ranked_a, ranked_b) = (Ranking::new(&noisy).unwrap(), Ranking::new(&b).unwrap());
        prop_assert_eq!(&ranked_a, &Ranking::new(&a).unwrap());
        prop_assert_eq!(top_k(&noisy, k).unwrap(), ranked_a.top(k));

        prop_assert!((pearson(&a, &b).unwrap() - plain_pearson(&a, &b)).abs() < 1e-12);
        let ranks = |v: &[f64]| v.iter().map(|&x| v.iter().map(|&y| sign(x, y)).sum()).collect::<Vec<f64>>();
        prop_assert!((spearman(&ranked_a, &ranked_b).unwrap() - plain_pearson(&ranks(&a), &ranks(&b))).abs() < 1e-12);
        let agreement = |u: &[f64], v: &[f64]| {
            (0..u.len()).flat_map(|i| (0..i).map(move |j| sign(u[i], u[j]) * sign(v[i], v[j]))).sum::<f64>()
        };
        let tau = agreement(&a, &b) / (agreement(&a, &a) * agreement(&b, &b)).sqrt();
        prop_assert!((kendall(&ranked_a, &ranked_b).unwrap() - tau).abs() < 1e-12);

        let mut total = 0.0;
        for (isim, k) in isim_curve(&ranked_a, &ranked_b).unwrap().into_iter().zip(1..) {
            let [a, b] = [&ranked_a, &ranked_b].map(|ranking| ranking.top(k).iter().collect::<HashSet<_>>());
            total += a.symmetric_difference(&b).count() as f64 / (2 * k) as f64;
            prop_assert!((isim - total / k as f64).abs() < 1e-12);
        }
    }
}

#[test]
fn a_constant_vector_has_no_correlation() {
    let (flat, rising) = ([0.3, 0.1 + 0.2, 0.3], [1.0, 2.0, 3.0]);
    let rankings = [flat, rising].map(|scores| Ranking::new(&scores).unwrap());
    assert_eq!(pearson(&flat, &rising), Err(Error::Constant));
    assert_eq!(spearman(&rankings[0], &rankings[1]), Err(Error::Constant));
    assert_eq!(kendall(&rankings[1], &rankings[0]), Err(Error::Constant));
    assert_eq!(pearson(&[], &[]), Err(Error::Constant));
}

#[test]
fn tiny_and_huge_scores_keep_their_order_and_correlation() {
    assert_eq!(Ranking::new(&[1e-300, 2e-300, 1.0, 0.0]).unwrap().order(), [2, 1, 0, 3]);
    assert!((pearson(&[1e300, 2e300, 4e300], &[1e-300, 2e-300, 4e-300]).unwrap() - 1.0).abs() < 1e-15);
    assert_eq!(Ranking::new(&[f64::NAN]), Err(Error::NotFinite));
}
