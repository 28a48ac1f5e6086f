use crate::{Error, Ranking, same_length};

/// The intersection similarity isim_K = (1/K) Σ_{k ≤ K} |A_k Δ B_k|/(2k) for K = 1 … n, in one sweep.
///
/// Despite its name it is a distance: 0 where the top K agree in order, 1 where they share nothing.
pub fn isim_curve(a: &Ranking, b: &Ranking) -> Result<Vec<f64>, Error> {
    same_length(a.order().len(), b.order().len())?;
    let (mut shared, mut total) = (0, 0.0);
    let next = |((&from_a, &from_b), k): ((&usize, &usize), usize)| {
        shared += usize::from(b.rank(from_a) <= k) + usize::from(a.rank(from_b) < k);
        total += (k - shared) as f64 / k as f64;
        total / k as f64
    };
    Ok(a.order().iter().zip(b.order()).zip(1..).map(next).collect())
}
