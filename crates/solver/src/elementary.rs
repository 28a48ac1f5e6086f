//! `exp` and `ln` over slices. They use no branch, table or fused multiply-add, so the compiler vectorises them and
//! every processor gives the same bits. Each is within 4 roundings of the true value.

use std::f64::consts::{FRAC_1_SQRT_2, LOG2_E};

use multiversion::multiversion;

/// ln 2 in two parts; the first is short enough that its product with any exponent is exact.
const LN_2_HIGH: f64 = 2_977_044_471.0 / 4_294_967_296.0;
const LN_2_LOW: f64 = 1.908_214_929_270_587_7e-10;
/// Adding 1.5 · 2⁵² rounds a double to an integer, which then stands in its low bits.
const ROUNDER: f64 = 6_755_399_441_055_744.0;

/// 1/k!, for k from 0.
const EXP_SERIES: [f64; 14] = {
    let (mut series, mut factorial, mut k) = ([1.0; 14], 1.0, 1);
    while k < series.len() {
        factorial *= k as f64;
        series[k] = 1.0 / factorial;
        k += 1;
    }
    series
};

/// 2/(2k + 3), for k from 0: the series of 2 artanh s after its first term.
const LN_SERIES: [f64; 10] = {
    let (mut series, mut k) = ([0.0; 10], 0);
    while k < series.len() {
        series[k] = 2.0 / (2 * k + 3) as f64;
        k += 1;
    }
    series
};

#[inline(always)]
fn horner(series: &[f64], at: f64) -> f64 {
    let last = series.len() - 1;
    series[..last].iter().rev().fold(series[last], |sum, term| sum * at + term)
}

/// out = exp(values), for values between −700 and 700.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
pub(crate) fn exp(values: &[f64], out: &mut [f64]) {
    for (out, &value) in out.iter_mut().zip(values) {
        let rounded = value * LOG2_E + ROUNDER;
        let twos = rounded - ROUNDER;
        let rest = (value - twos * LN_2_HIGH) - twos * LN_2_LOW;
        *out = f64::from_bits(horner(&EXP_SERIES, rest).to_bits().wrapping_add(rounded.to_bits() << 52));
    }
}

/// values = ln(values) · factor, for positive, normal values.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
pub(crate) fn scaled_ln(values: &mut [f64], factor: f64) {
    for value in values {
        // Split into 2^twos · mantissa, with the mantissa between √½ and √2.
        let bits = value.to_bits().wrapping_add(1f64.to_bits() - FRAC_1_SQRT_2.to_bits());
        let twos = f64::from_bits(ROUNDER.to_bits() | bits >> 52) - (ROUNDER + 1023.0);
        let excess = f64::from_bits((bits & ((1 << 52) - 1)) + FRAC_1_SQRT_2.to_bits()) - 1.0;
        let s = excess / (2.0 + excess);
        let ln_mantissa = excess - s * (excess - s * s * horner(&LN_SERIES, s * s));
        *value = (twos * LN_2_HIGH + (ln_mantissa + twos * LN_2_LOW)) * factor;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_are_within_four_roundings_of_the_standard_library() {
        let mut random = plexrank_tensor::Random::new(1, 0);
        for width in [1e-6, 1.0, 40.0, 700.0] {
            let logs: Vec<f64> = (0..100_000).map(|_| (2.0 * random.unit() - 1.0) * width).collect();
            let mut values = vec![0.0; logs.len()];
            exp(&logs, &mut values);
            let mut back = values.clone();
            scaled_ln(&mut back, 1.0);
            for ((log, value), back) in logs.iter().zip(&values).zip(&back) {
                // The reference is itself one rounding off, which leaves three.
                assert!((value - log.exp()).abs() <= 1.5 * f64::EPSILON * value, "exp {log}");
                assert!((back - value.ln()).abs() <= 1.5 * f64::EPSILON * back.abs(), "ln {value}");
            }
        }
    }
}
