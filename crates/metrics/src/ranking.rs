use crate::{Error, all_finite};

/// Scores this close, relatively, differ by rounding alone and count as tied.
pub const TIE_TOLERANCE: f64 = 1e-12;

pub(crate) fn tied(a: f64, b: f64) -> bool {
    (a - b).abs() <= TIE_TOLERANCE * a.abs().max(b.abs())
}

/// Sorts `items` best first, ties by index, and calls `tie` with the length of each group of ties.
fn sort(items: &mut [(f64, usize)], mut tie: impl FnMut(usize)) {
    items.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
    let mut rest = items;
    while let Some(&(leader, _)) = rest.first() {
        // A group is measured from its best score, so that a long chain of close scores is not one tie.
        let length = rest.iter().take_while(|item| tied(leader, item.0)).count();
        let (group, after) = rest.split_at_mut(length);
        group.sort_unstable_by_key(|item| item.1);
        tie(length);
        rest = after;
    }
}

/// The first `k` indices of the [`Ranking`] of `scores`, without sorting the rest.
pub fn top_k(scores: &[f64], k: usize) -> Result<Vec<usize>, Error> {
    all_finite(scores)?;
    let mut items: Vec<(f64, usize)> = scores.iter().copied().zip(0..).collect();
    if k < items.len() {
        let cut = items.select_nth_unstable_by(k, |a, b| b.0.total_cmp(&a.0)).1.0;
        items.retain(|item| item.0 >= cut || tied(cut, item.0));
    }
    sort(&mut items, |_| ());
    Ok(items.iter().take(k).map(|item| item.1).collect())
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
        all_finite(scores)?;
        let mut items: Vec<(f64, usize)> = scores.iter().copied().zip(0..).collect();
        let mut starts = Vec::with_capacity(items.len());
        sort(&mut items, |length| starts.resize(starts.len() + length, starts.len()));
        let (mut positions, mut groups) = (vec![0; items.len()], vec![0; items.len()]);
        for (position, (&(_, item), start)) in items.iter().zip(starts).enumerate() {
            (positions[item], groups[item]) = (position, start);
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
