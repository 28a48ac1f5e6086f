//! PageRank of the supra matrix: x = d Sᵀ D⁻¹ x + a constant, with D the sums of the rows of S.
//!
//! Jumps and dangling mass both go evenly to all states, so together they only set the constant, and with it the scale.

use plexrank_tensor::Multiplex;

use super::linear::{Proven, System, roundings_of_total};
use super::matrix;
use crate::options::fraction;
use crate::{Error, Options};

/// PageRank versatility, proven to [`Options::tolerance`].
pub fn pagerank_ver(multiplex: &Multiplex, damping: f64, options: &Options) -> Result<Proven, Error> {
    let omega = options.omega(multiplex)?;
    fraction("the damping", damping)?;
    let (mut matrix, diagonal) = matrix::for_walk(multiplex, options.pattern, 1.0, options.coupling)?;
    let (ones, most_entries) = (matrix.operator().ones(), matrix.most_entries);
    let mut system = System {
        matrix: matrix.operator(),
        diagonal: &diagonal,
        factor: damping,
        most_entries,
        allows_krylov: true,
        products: 1,
        max_products: options.max_iterations,
    };
    let solution = system.solve(&ones, damping, Proven::for_states(options.tolerance));
    let products = system.products;
    let totals = matrix.states.totals(&solution.states, &ones, multiplex.node_count(), &omega, &options.watched);
    Ok(Proven::new(
        totals,
        solution.relative_error,
        roundings_of_total(&omega, most_entries),
        options.tolerance,
        products,
    ))
}
