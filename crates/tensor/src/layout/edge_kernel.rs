//! The inner loop over edges. For each edge (a, b) of weight w between two segments it does
//!
//! ```text
//! y_a += t w x_b        y_b += t w x_a        q += w x_a x_b
//! ```
//!
//! A loop adds to its y once, and half as much to q. A row's x and y lie side by side, so an edge touches two cache lines.
//!
//! Beside the two roundings of a term, a q is off by at most [`STRETCH`] + 2 and a y by at most
//! [`HUB_DEGREE`](super::rows::HUB_DEGREE). For that a hub has a third value, which keeps what each addition rounds
//! away: n such additions cost 1 + n²/2⁵³ roundings, which is enough for three billion.

use std::cell::Cell;

use super::edges::unpack;
use crate::sum::{Compensated, STRETCH, two_sum};

/// The values of each row in a segment without hubs, and in one with them.
pub(super) const PLAIN: usize = 2;
pub(super) const COMPENSATED: usize = 3;

const VALUES_IN_LINE: usize = 8;
/// So many cache lines in a row cost about as much as one at random.
const LINES_FOR_MISS: usize = 4;

/// The rows of a segment. They are cells since both ends of an edge may be in the same one.
#[derive(Clone, Copy)]
pub(super) struct Side<'a> {
    pub(super) values: &'a [Cell<f64>],
    pub(super) width: usize,
}

impl Side<'_> {
    /// Streams the rows into the cache, if that takes less than the misses of so many edges would.
    pub(super) fn fetch_for(self, edges: usize) {
        let lines = self.values.iter().step_by(VALUES_IN_LINE);
        if edges * LINES_FOR_MISS > lines.len() {
            std::hint::black_box(lines.fold(0, |bits, value| bits ^ value.get().to_bits()));
        }
    }
}

/// Some edges of one layer.
#[derive(Clone, Copy)]
pub(super) struct Visit<'a> {
    pub(super) offsets: &'a [u32],
    /// Empty if all are 1.
    pub(super) weights: &'a [f64],
    pub(super) t: f64,
}

impl Visit<'_> {
    /// Returns q.
    pub(super) fn run(self, low: Side, high: Side) -> f64 {
        match (low.width, high.width) {
            (PLAIN, PLAIN) => self.with_widths::<PLAIN, PLAIN>(low, high),
            (PLAIN, _) => self.with_widths::<PLAIN, COMPENSATED>(low, high),
            (_, PLAIN) => self.with_widths::<COMPENSATED, PLAIN>(low, high),
            _ => self.with_widths::<COMPENSATED, COMPENSATED>(low, high),
        }
    }

    fn with_widths<const LOW: usize, const HIGH: usize>(self, low: Side, high: Side) -> f64 {
        let (low, high) = (low.values.as_chunks::<LOW>().0, high.values.as_chunks::<HIGH>().0);
        if self.weights.is_empty() {
            self.add_up(low, high, |_| 1.0)
        } else {
            self.add_up(low, high, |edge| self.weights[edge])
        }
    }

    #[inline(never)]
    fn add_up<const LOW: usize, const HIGH: usize>(
        self,
        low: &[[Cell<f64>; LOW]],
        high: &[[Cell<f64>; HIGH]],
        weight: impl Fn(usize) -> f64,
    ) -> f64 {
        let mut total = Compensated::default();
        for (stretch, offsets) in self.offsets.chunks(STRETCH).enumerate() {
            let mut q = 0.0;
            for (edge, [a, b]) in (stretch * STRETCH..).zip(offsets.iter().copied().map(unpack)) {
                let (a, b, weight) = (&low[a], &high[b], weight(edge));
                let (x_a, x_b) = (a[0].get(), b[0].get());
                add(a, self.t * weight * x_b);
                if std::ptr::eq(&a[0], &b[0]) {
                    q += 0.5 * weight * x_a * x_b;
                    continue;
                }
                add(b, self.t * weight * x_a);
                q += weight * x_a * x_b;
            }
            total.add(q);
        }
        total.value()
    }
}

#[inline(always)]
fn add(row: &[Cell<f64>], term: f64) {
    let (sum, lost) = two_sum(row[1].get(), term);
    row[1].set(sum);
    if let Some(all_lost) = row.get(2) {
        all_lost.set(all_lost.get() + lost);
    }
}
