//! Katz centrality of the supra matrix: x = aSx + 1.

use plexrank_tensor::Multiplex;

use super::Side;
use super::linear::{Proven, System, roundings_of_total};
use super::matrix::Matrix;
use crate::options::fraction;
use crate::{Error, Options};

/// Katz scores, and the a for which their bound holds.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Katz {
    /// By side: outgoing, then incoming unless the two are one.
    pub sides: Vec<Proven>,
    /// The estimate of ρ(S), over which the attenuation is a.
    pub radius: f64,
    /// Whether that estimate converged.
    pub radius_converged: bool,
}

/// Katz versatility with a = `attenuation`/ρ(S), proven to [`Options::tolerance`].
pub fn katz_ver(multiplex: &Multiplex, attenuation: f64, options: &Options) -> Result<Katz, Error> {
    let omega = options.omega(multiplex)?;
    fraction("the attenuation", attenuation)?;
    let matrix_of = |side| Matrix::new(multiplex, options.pattern, side, 1.0, options.coupling);
    let mut outgoing = matrix_of(Side::Outgoing)?;
    let ((radius, radius_converged, products), scale) = (outgoing.radius(options), outgoing.scale);
    if radius <= 0.0 {
        return Err(Error::NoCycle);
    }
    let solve = |mut matrix: Matrix, products: usize| {
        let (ones, most_entries) = (matrix.operator().ones(), matrix.most_entries);
        let mut system = System {
            matrix: matrix.operator(),
            diagonal: &[],
            factor: attenuation / radius,
            most_entries,
            allows_krylov: true,
            products,
            max_products: options.max_iterations.saturating_add(products),
        };
        let solution = system.solve(&ones, attenuation, Proven::for_states(options.tolerance));
        let products = system.products;
        let totals = matrix.states.totals(&solution.states, &ones, multiplex.node_count(), &omega, &options.watched);
        if !totals.scores.iter().sum::<f64>().is_finite() {
            return Err(Error::OutOfRange);
        }
        Ok(Proven::new(
            totals,
            solution.relative_error,
            roundings_of_total(&omega, most_entries),
            options.tolerance,
            products,
        ))
    };
    let mut sides = vec![solve(outgoing, products)?];
    if !options.pattern.is_symmetric(multiplex) {
        sides.push(solve(matrix_of(Side::Incoming)?, 0)?);
    }
    Ok(Katz { sides, radius: radius * scale, radius_converged })
}
