//! The range of a vector of logarithms, whose width is a distance in Hilbert's metric.

use multiversion::multiversion;

/// The range and total of some values.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Span {
    pub(crate) low: f64,
    pub(crate) high: f64,
    pub(crate) total: f64,
}

impl Span {
    pub(crate) const EMPTY: Self = Self { low: f64::INFINITY, high: f64::NEG_INFINITY, total: 0.0 };

    pub(crate) fn of(value: f64) -> Self {
        Self { low: value, high: value, total: value }
    }

    /// Of the finite values: an empty layer's logarithm does not count.
    pub(crate) fn over(values: impl Iterator<Item = f64>) -> Self {
        values.filter(|value| value.is_finite()).map(Self::of).fold(Self::EMPTY, Self::join)
    }

    #[inline(always)]
    pub(crate) fn join(self, other: Self) -> Self {
        let low = if other.low < self.low { other.low } else { self.low };
        let high = if other.high > self.high { other.high } else { self.high };
        Self { low, high, total: self.total + other.total }
    }

    pub(crate) fn width(self) -> f64 {
        self.high - self.low
    }

    pub(crate) fn magnitude(self) -> f64 {
        self.high.max(-self.low)
    }
}

/// The span of a − b, in lanes that the compiler can vectorise.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
pub(crate) fn span_of_differences(a: &[f64], b: &[f64]) -> Span {
    let (mut low, mut high, mut total) = ([f64::INFINITY; 8], [f64::NEG_INFINITY; 8], [0.0; 8]);
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<8>(), b.as_chunks::<8>());
    for (a, b) in a.iter().zip(b) {
        for lane in 0..8 {
            let difference = a[lane] - b[lane];
            low[lane] = if difference < low[lane] { difference } else { low[lane] };
            high[lane] = if difference > high[lane] { difference } else { high[lane] };
            total[lane] += difference;
        }
    }
    let lanes = (0..8).map(|lane| Span { low: low[lane], high: high[lane], total: total[lane] });
    lanes.chain(a_rest.iter().zip(b_rest).map(|(a, b)| Span::of(a - b))).fold(Span::EMPTY, Span::join)
}

pub(crate) fn largest_magnitude(values: &[f64]) -> f64 {
    // Magnitudes order as their bits do, and an integer maximum vectorises.
    f64::from_bits(values.iter().map(|value| value.abs().to_bits()).max().unwrap_or(0))
}
