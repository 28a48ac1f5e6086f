//! How far rounding can move one application of the map h of [`crate::map`].
//!
//! Errors are counted in *roundings*, each a relative error of at most u = 2⁻⁵³. Four facts do all the work:
//!
//! 1. In a product the factors' counts add up, and the product itself adds 1.
//! 2. No term of any sum is negative, so a sum is no worse than its worst term plus the sum's own count. That is
//!    S = [`SUM_ROUNDINGS`] for a compensated sum of any length, and the number of terms for a plain one.
//! 3. A relative error of k roundings in a value is an absolute error of k u in its logarithm, and one rounding of a
//!    logarithm of size m is an absolute error of m u.
//! 4. If each logarithm in a vector is off by at most e, the vector has moved by at most 2e in Hilbert's metric.
//!
//! `exp` and `ln` cost at most 4 roundings over slices ([`crate::elementary`]), and 2 in `libm`. Terms in u² are left
//! to the slack in the constants.

use plexrank_tensor::SUM_ROUNDINGS;
use plexrank_tensor::layout::EdgeProduct;

use crate::Exponents;

/// u.
pub(crate) const ROUNDING: f64 = f64::EPSILON / 2.0;
/// S.
const SUM: f64 = SUM_ROUNDINGS as f64;
/// More than the logarithm of the number of terms in any sum.
const LN_TERMS: f64 = 30.0;

/// The largest magnitudes that the logarithms of one application had.
pub(crate) struct Sizes {
    /// Of ln x.
    pub(crate) nodes: f64,
    /// Of ln x plus that of ln h(x) − ln x, which bounds ln h(x) too.
    pub(crate) image: f64,
    /// Of ln q, where q_l = Σ_i x_i s_il.
    pub(crate) dots: f64,
    /// Of ln t plus that of ln ω.
    pub(crate) layers: f64,
    /// Of ln A_ijl.
    pub(crate) weights: f64,
}

/// How the sums of one application were taken.
#[derive(Clone, Copy)]
pub(crate) enum Sums {
    /// Through s, where one node has an edge in at most `most_slots` layers.
    BySlots { most_slots: f64, in_logs: bool },
    /// In one visit to each edge, with layers whose logarithms were at most this large.
    ByEdges { lagged_layers: f64 },
}

/// Distances in Hilbert's metric between what was computed and what exact arithmetic would give.
pub(crate) struct Allowance {
    /// For h(x).
    pub(crate) nodes: f64,
    /// For t(x).
    pub(crate) layers: f64,
    /// For turning either into scores that sum to 1.
    pub(crate) output: f64,
}

impl Allowance {
    pub(crate) fn new(sizes: &Sizes, Exponents { alpha, beta }: Exponents, sums: Sums) -> Self {
        let (in_dots, in_sums) = match sums {
            Sums::BySlots { most_slots, in_logs } => {
                // Where the work never leaves logarithms, a term's own logarithm is a sum of those of two nodes, a weight, a
                // layer and a count of terms. On its way into q or h it is rounded fewer than 16 times.
                let term_size = 2.0 * sizes.nodes + sizes.weights + sizes.layers + LN_TERMS;
                let in_terms = if in_logs { 16.0 * term_size } else { 0.0 };

                // s_il = Σ_j A_ijl x_j has 4 from x_j = exp(ln x_j), 1 from the product and S from the sum: S + 5.
                // q_l multiplies by x_i (4 + 1), then sums within each tile and across the tiles (2S).
                let in_dots = 3.0 * SUM + 10.0 + in_terms;
                // Σ_l t_l s_il has 2 from the exp of ln t_l, S + 5 from s_il and 1 from the product, which S + 10 covers, and
                // then the plain sum over the node's layers.
                (in_dots, SUM + 10.0 + in_terms + most_slots)
            }
            Sums::ByEdges { lagged_layers } => {
                // Each x has 4 from its exp, and a lagged t has 2. Its logarithm is rounded once on the way there, and
                // twice where it is compared with ln t(x).
                let (dots, sums) = (EdgeProduct::DOT_ROUNDINGS as f64, EdgeProduct::SUM_ROUNDINGS as f64);
                (dots + 8.0, sums + 6.0 + 3.0 * (lagged_layers + sizes.layers))
            }
        };
        // ln t_l = (ln q_l)/β + ln ω_l − the largest. The logarithm, the division and the addition round something of
        // the size of ln q at most 6 times; ln ω_l (2), the addition and the subtraction round the layers' 4 times.
        let in_layers = (in_dots + 6.0 * sizes.dots) / beta + 4.0 * sizes.layers;

        // A node's sum has the error of ln t too. Its logarithm (4) is multiplied by a rounded 1/α (2). The residual
        // takes two more subtractions.
        let in_nodes = (in_layers + in_sums) / alpha + 8.0 * sizes.image;

        // A score is exp(its logarithm − the largest) over the total: one rounding of a difference of up to twice the
        // size, 2 from the exp, S + 2 from the total and 1 from the division.
        let in_output = SUM + 6.0 + 4.0 * sizes.image + 2.0 * sizes.layers;

        Self {
            nodes: 2.0 * ROUNDING * in_nodes,
            layers: 2.0 * ROUNDING * in_layers,
            output: 2.0 * ROUNDING * in_output,
        }
    }
}
