use crate::{Error, all_finite};

/// By default, scores this close, relatively, differ by rounding alone and count as tied.
pub const TIE_TOLERANCE: f64 = 1e-12;
/// A gap within this factor of the tolerance could as well lie on its other side.
const NEAR: f64 = 30.0;
/// Gaps are counted among this many of the best scores.
const COUNTED_SCORES: usize = 100_000;

pub(crate) fn tied(a: f64, b: f64, tolerance: f64) -> bool {
    (a - b).abs() <= tolerance * a.abs().max(b.abs())
}

/// Sorts `items` best first, ties by index, and calls `tie` with the length of each group of ties.
fn sort(items: &mut [(f64, usize)], tolerance: f64, mut tie: impl FnMut(usize)) {
    items.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
    let mut rest = items;
    while let Some(&(leader, _)) = rest.first() {
        // A group is measured from its best score, so that a long chain of close scores is not one tie.
        let length = 1 + rest[1..].iter().take_while(|item| tied(leader, item.0, tolerance)).count();
        let (group, after) = rest.split_at_mut(length);
        group.sort_unstable_by_key(|item| item.1);
        tie(length);
        rest = after;
    }
}

/// The first `k` indices of the [`Ranking`] of `scores`, without sorting the rest.
pub fn top_k(scores: &[f64], k: usize) -> Result<Vec<usize>, Error> {
    top_k_with_tolerance(scores, k, TIE_TOLERANCE)
}

/// As [`top_k`], for [`Ranking::with_tolerance`].
pub fn top_k_with_tolerance(scores: &[f64], k: usize, tolerance: f64) -> Result<Vec<usize>, Error> {
    all_finite(scores)?;
    let mut items: Vec<(f64, usize)> = scores.iter().copied().zip(0..).collect();
    if k < items.len() {
        let cut = items.select_nth_unstable_by(k, |a, b| b.0.total_cmp(&a.0)).1.0;
        items.retain(|item| item.0 >= cut || tied(cut, item.0, tolerance));
    }
    sort(&mut items, tolerance, |_| ());
    Ok(items.iter().take(k).map(|item| item.1).collect())
}

/// The number of gaps between neighbouring scores that lie near `tolerance`, if there are so many that the ranking
/// depends on it: at least three, and one in a hundred. Only the best 100,000 scores count.
pub fn gaps_near_tolerance(scores: &[f64], tolerance: f64) -> Option<usize> {
    let mut best = scores.to_vec();
    if best.len() > COUNTED_SCORES {
        best.select_nth_unstable_by(COUNTED_SCORES, |a, b| b.total_cmp(a));
        best.truncate(COUNTED_SCORES);
    }
    best.sort_unstable_by(f64::total_cmp);
    let is_near = |pair: &&[f64]| tied(pair[0], pair[1], tolerance * NEAR) && !tied(pair[0], pair[1], tolerance / NEAR);
    Some(best.windows(2).filter(is_near).count()).filter(|&count| count >= 3 && 100 * count >= best.len())
}

/// Items in order of falling score. Tied items go by rising index.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Ranking {
    order: Vec<usize>,
    positions: Vec<usize>,
    /// For each item, the position of the first item that it is tied with.
    pub(crate) groups: Vec<usize>,
}

impl Ranking {
    /// Ranks `scores`.
    pub fn new(scores: &[f64]) -> Result<Self, Error> {
        Self::with_tolerance(scores, TIE_TOLERANCE)
    }

    /// Ranks `scores`, of which those this close, relatively, are tied.
    pub fn with_tolerance(scores: &[f64], tolerance: f64) -> Result<Self, Error> {
        all_finite(scores)?;
        let mut items: Vec<(f64, usize)> = scores.iter().copied().zip(0..).collect();
        let mut starts = Vec::with_capacity(items.len());
        sort(&mut items, tolerance, |length| starts.resize(starts.len() + length, starts.len()));
        let (mut positions, mut groups) = (vec![0; items.len()], vec![0; items.len()]);
        for (position, (&(_, item), start)) in items.iter().zip(starts).enumerate() {
            positions[item] = position;
            groups[item] = start;
        }
        Ok(Self { order: items.into_iter().map(|item| item.1).collect(), positions, groups })
    }

    /// All indices, best first.
    pub fn order(&self) -> &[usize] {
        &self.order
    }

    /// The best `k` indices, or all if there are fewer.
    pub fn top(&self, k: usize) -> &[usize] {
        &self.order[..k.min(self.order.len())]
    }

    /// An item's place in the order, from 1.
    pub fn rank(&self, item: usize) -> usize {
        self.positions[item] + 1
    }

    /// The best place that an item shares with those tied to it, from 1.
    pub fn shared_rank(&self, item: usize) -> usize {
        self.groups[item] + 1
    }

    /// The order in groups of tied items.
    pub fn tie_groups(&self) -> impl Iterator<Item = &[usize]> {
        self.order().chunk_by(|&a, &b| self.are_tied(a, b))
    }

    /// Whether two items are tied.
    pub fn are_tied(&self, a: usize, b: usize) -> bool {
        self.groups[a] == self.groups[b]
    }

    /// For each position that starts a group of ties, the group's size; 0 elsewhere.
    pub(crate) fn group_sizes(&self) -> Vec<usize> {
        let mut sizes = vec![0; self.groups.len()];
        self.groups.iter().for_each(|&group| sizes[group] += 1);
        sizes
    }
}
