//! The f-eigenvector centrality of Tudisco, Arrigo and Gautier: node scores x and layer scores t, each summing to 1, with
//!
//! ```text
//! x_i^α ∝ Σ_jl A_ijl x_j t_l        t_l ∝ ω_l (Σ_ij A_ijl x_i x_j)^(1/β)
//! ```
//!
//! The solution is unique when 2/β < α − 1, connected or not. Directed layers give hubs and authorities in place of x.
//! By default [`solve`] stops on a proof: no score is off by more than [`Solution::error_bound`], relatively.
//!
//! ```
//! use plexrank_solver::{Options, solve, verify};
//! use plexrank_tensor::{LayerEdges, Multiplex};
//!
//! let layers = vec![LayerEdges::undirected(vec![(0, 1)]), LayerEdges::undirected(vec![(2, 3)])];
//! let multiplex = Multiplex::new(4, layers)?;
//! let options = Options::default();
//! let solution = solve(&multiplex, &options)?;
//!
//! assert_eq!(solution.scores.nodes, [0.25; 4]);
//! assert!(verify(&multiplex, &options, &solution.scores)?.error_bound < 1e-9);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod anderson;
mod elementary;
mod error;
mod lagged;
mod map;
mod options;
mod power;
mod proven;
mod rounding;
mod solution;
mod span;
mod step;
mod theory;
mod verify;

use plexrank_tensor::Multiplex;
use plexrank_tensor::observer::{Progress::Iteration, report};

pub use error::Error;
pub use options::{Method, Options, Start};
pub use solution::{Progress, Scores, Solution, Stop};
pub use theory::{APrioriBound, Exponents};
pub use verify::{Verification, verify};

/// Computes the node and layer centralities.
pub fn solve(multiplex: &Multiplex, options: &Options) -> Result<Solution, Error> {
    solve_observed(multiplex, options, &mut |_| ())
}

/// As [`solve`], telling `observer` of each iteration.
pub fn solve_observed(
    multiplex: &Multiplex,
    options: &Options,
    observer: &mut dyn FnMut(Progress),
) -> Result<Solution, Error> {
    options.validate_for(multiplex)?;
    let observer = &mut |progress: Progress| {
        observer(progress);
        report(Iteration(progress.iteration, Some(progress.error)));
    };
    Ok(match options.method {
        Method::Proven if options.exponents.is_unique() => proven::solve(multiplex, options, observer),
        _ => power::solve(multiplex, options, observer),
    })
}
