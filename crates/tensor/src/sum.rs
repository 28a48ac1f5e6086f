//! Sums whose rounding error does not grow with their length, as the solver's proof needs.

/// A [`sum_by`] of non-negative terms is off by at most this many roundings, however long it is.
pub const SUM_ROUNDINGS: usize = 24;

/// Terms added plainly, in four lanes, before the compensated step.
pub(crate) const STRETCH: usize = 64;

/// a + b, and exactly what that rounds away, by Knuth's method.
#[inline(always)]
pub(crate) fn two_sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let added = sum - a;
    (sum, (a - (sum - added)) + (b - added))
}

/// A running total that keeps what each addition rounds away.
#[derive(Clone, Default)]
pub(crate) struct Compensated {
    sum: f64,
    lost: f64,
}

impl Compensated {
    #[inline(always)]
    pub(crate) fn add(&mut self, part: f64) {
        let (sum, lost) = two_sum(self.sum, part);
        self.sum = sum;
        self.lost += lost;
    }

    pub(crate) fn value(&self) -> f64 {
        self.sum + self.lost
    }
}

/// Σ term(i) for i below `len`, in a fixed order.
#[inline(always)]
pub fn sum_by(len: usize, term: impl Fn(usize) -> f64) -> f64 {
    let mut total = Compensated::default();
    for start in (0..len).step_by(STRETCH) {
        let (mut lanes, end) = ([0.0; 4], len.min(start + STRETCH));
        let rest = end - (end - start) % 4;
        for at in (start..rest).step_by(4) {
            (0..4).for_each(|lane| lanes[lane] += term(at + lane));
        }
        total.add((rest..end).fold((lanes[0] + lanes[1]) + (lanes[2] + lanes[3]), |sum, at| sum + term(at)));
    }
    total.value()
}
