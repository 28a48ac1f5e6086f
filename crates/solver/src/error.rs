/// Why the solver cannot start.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A setting that must be positive and finite is not.
    #[error("{0} must be positive and finite, not {1}")]
    NotPositive(&'static str, f64),
    /// The exponents are outside the region where the solution is unique.
    #[error(
        "alpha = {alpha} and beta = {beta} do not satisfy 2/beta < alpha - 1 (2/β < α − 1), the condition for a unique \
         solution; with this beta, alpha must be above {}", 1.0 + 2.0 / beta
    )]
    NotUnique {
        /// The exponent of the node equation.
        alpha: f64,
        /// The exponent of the layer equation.
        beta: f64,
    },
    /// There is nothing to rank.
    #[error("the network has no edge")]
    NoEdges,
    /// A vector does not fit the network.
    #[error("{what} must have {expected} values, not {found}")]
    Length {
        /// The vector.
        what: &'static str,
        /// The length that the network asks for.
        expected: usize,
        /// The length that it has.
        found: usize,
    },
}

impl From<Error> for plexrank_error::Error {
    fn from(error: Error) -> Self {
        let Error::NotUnique { .. } = error else { return Self::new(error) };
        let advice = plexrank_error::Advice::switch("allow_non_unique", "to go on all the same");
        Self::new(format!("{error}. To go on all the same, use {advice}")).advising(vec![advice])
    }
}
