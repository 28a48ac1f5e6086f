//! Sums whose rounding error does not grow with their length, as the solver's proof needs.

/// A [`sum_by`] of non-negative terms is off by at most this many roundings, however long it is.
pub const SUM_ROUNDINGS: usize = 24;

/// Terms added plainly, in four lanes, before the compensated step.
const STRETCH: usize = 64;

/// Σ term(i) for i below `len`, in a fixed order.
#[inline(always)]
pub fn sum_by(len: usize, term: impl Fn(usize) -> f64) -> f64 {
    let stretch = |start: usize, end: usize| {
        let mut lanes = [0.0; 4];
        let mut at = start;
        while at + 4 <= end {
            lanes = [lanes[0] + term(at), lanes[1] + term(at + 1), lanes[2] + term(at + 2), lanes[3] + term(at + 3)];
            at += 4;
        }
        (at..end).fold((lanes[0] + lanes[1]) + (lanes[2] + lanes[3]), |sum, rest| sum + term(rest))
    };
    if len <= STRETCH {
        return stretch(0, len);
    }
    let (mut sum, mut lost) = (0.0, 0.0);
    for start in (0..len).step_by(STRETCH) {
        // Knuth's two-sum recovers what this addition rounds away.
        let part = stretch(start, len.min(start + STRETCH));
        let next = sum + part;
        let added = next - sum;
        lost += (sum - (next - added)) + (part - added);
        sum = next;
    }
    sum + lost
}
