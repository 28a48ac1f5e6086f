use crate::ranking::tied;
use crate::{Error, Ranking, TIE_TOLERANCE, all_finite, same_length};

/// The deviations from the mean, scaled so that their squares neither overflow nor underflow.
fn centred(scores: &[f64]) -> Result<Vec<f64>, Error> {
    all_finite(scores)?;
    if scores.iter().all(|&score| tied(score, scores[0], TIE_TOLERANCE)) {
        return Err(Error::Constant);
    }
    let scale = scores.iter().fold(0.0, |largest, score| score.abs().max(largest));
    let mean = scores.iter().map(|score| score / scale).sum::<f64>() / scores.len() as f64;
    Ok(scores.iter().map(|score| score / scale - mean).collect())
}

/// Pearson's linear correlation.
pub fn pearson(a: &[f64], b: &[f64]) -> Result<f64, Error> {
    same_length(a.len(), b.len())?;
    let (a, b) = (centred(a)?, centred(b)?);
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    Ok((dot(&a, &b) / (dot(&a, &a) * dot(&b, &b)).sqrt()).clamp(-1.0, 1.0))
}

/// Spearman's ρ: Pearson's correlation of the ranks, where tied items share their mean rank.
pub fn spearman(a: &Ranking, b: &Ranking) -> Result<f64, Error> {
    let mean_ranks = |ranking: &Ranking| {
        let sizes = ranking.group_sizes();
        ranking.groups.iter().map(|&start| start as f64 + (sizes[start] + 1) as f64 / 2.0).collect::<Vec<_>>()
    };
    pearson(&mean_ranks(a), &mean_ranks(b))
}

/// Kendall's τ-b, which allows for ties.
pub fn kendall(a: &Ranking, b: &Ranking) -> Result<f64, Error> {
    let count = a.groups.len();
    same_length(count, b.groups.len())?;
    let pairs = |size: usize| (size as u64 * size.saturating_sub(1) as u64 / 2) as i64;
    let untied = |ranking: &Ranking| pairs(count) - ranking.group_sizes().into_iter().map(pairs).sum::<i64>();
    let (untied_a, untied_b) = (untied(a), untied(b));
    if untied_a == 0 || untied_b == 0 {
        return Err(Error::Constant);
    }

    let mut items: Vec<(usize, usize)> = a.groups.iter().copied().zip(b.groups.iter().copied()).collect();
    items.sort_unstable();
    let tied_in_both: i64 = items.chunk_by(|a, b| a == b).map(|group| pairs(group.len())).sum();
    // In this order a discordant pair is an inversion of b's ranks. A Fenwick tree counts them.
    let (mut tree, mut discordant) = (vec![0i64; count + 1], 0);
    for (seen, &(_, rank)) in items.iter().enumerate() {
        discordant += seen as i64;
        let mut node = rank + 1;
        while node > 0 {
            discordant -= tree[node];
            node &= node - 1;
        }
        node = rank + 1;
        while node <= count {
            tree[node] += 1;
            node += node & node.wrapping_neg();
        }
    }
    let untied_in_both = untied_a + untied_b - (pairs(count) - tied_in_both);
    Ok((untied_in_both - 2 * discordant) as f64 / (untied_a as f64 * untied_b as f64).sqrt())
}
