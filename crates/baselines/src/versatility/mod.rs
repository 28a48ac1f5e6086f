//! Eigenvector versatility without the nL × nL supra-adjacency matrix.
//!
//! Its leading eigenvalue is c (L − 1) + μ, where the coupling alone gives the first term and the edges add μ. A node
//! without any edge has μ = 0, and never leads. [`supra`] applies the matrix as it stands. Where μ would be lost beside
//! the first term, [`tight`] solves for μ itself.

mod supra;
mod tight;

use plexrank_tensor::Multiplex;

use crate::{Centrality, Error, Options, Pattern};

/// The matrix as it stands is used while c (L − 1) is at most this many times μ, which costs three digits at most.
const LARGEST_SHIFT: f64 = 1e3;

/// Σ_l ω_l F_il, where vec(F) is the Perron vector of the supra-adjacency matrix.
///
/// Unlike the other measures it depends on the scale of the weights, which compete with [`Options::coupling`].
pub fn eig_ver(multiplex: &Multiplex, options: &Options) -> Result<Centrality, Error> {
    let (omega, layout) = (options.undirected_omega(multiplex)?, multiplex.layout());
    if options.pattern != Pattern::Categorical {
        return Err(Error::Setting("ordered layers need supra_eig".into()));
    }
    let shift = options.coupling * (omega.len() - 1) as f64;
    let least_added = least_added(multiplex, shift);
    if shift / layout.weight_scale() <= LARGEST_SHIFT * least_added {
        Ok(supra::solve(layout, &omega, options))
    } else {
        Ok(tight::solve(layout, &omega, least_added, options))
    }
}

/// A lower bound on μ, in stored weights. These are Rayleigh quotients: of the heaviest edge in its own layer, of that
/// edge in all layers alike, and of the all-ones vector.
fn least_added(multiplex: &Multiplex, shift: f64) -> f64 {
    let (layout, layers) = (multiplex.layout(), multiplex.layer_count());
    let (lightest, heaviest) = multiplex.weight_range();
    let stored = |weight: f64| weight / layout.weight_scale();
    let mean_degree = layout.entry_count(0..layers) as f64 / layout.row_count() as f64;
    let in_all_layers = stored(heaviest).max(stored(lightest) * mean_degree) / layers as f64;
    in_all_layers.max(stored(heaviest - shift))
}
