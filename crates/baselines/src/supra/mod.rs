//! Measures on the supra matrix S = diag(A_1, …, A_L) + c C ⊗ I, whose rows are sources.
//!
//! Every node has a *state* in every layer, and scores Σ_l ω_l of its states. [`packed`] applies S straight from the
//! stored tensor, and [`explicit`] writes it out where the layers are directed or form a chain. [`linear`] solves and
//! proves what [`pagerank`], [`katz`] and [`walk`] ask.

mod eigenvectors;
mod explicit;
mod katz;
mod krylov;
mod linear;
mod matrix;
mod packed;
mod pagerank;
mod states;
mod walk;

use plexrank_tensor::Multiplex;

pub use eigenvectors::{Eigenvector, directed_agg_eig, hits_ver, supra_eig};
pub use katz::{Katz, katz_ver};
pub use linear::Proven;
pub(crate) use packed::{Packed, state_components};
pub use pagerank::pagerank_ver;
pub use walk::{Combine, Walk, rwr};

/// Which copies of a node are joined.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pattern {
    /// All of them.
    #[default]
    Categorical,
    /// Those in neighbouring layers, both ways.
    Ordinal,
    /// Each to that in the next layer.
    Temporal,
}

impl Pattern {
    /// Whether S is, so that its two directions are one.
    pub fn is_symmetric(self, multiplex: &Multiplex) -> bool {
        !multiplex.is_directed() && (self != Self::Temporal || multiplex.layer_count() == 1)
    }
}

/// Which way a score flows in a matrix that is not symmetric.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Side {
    /// A state gains from those that it points to: S.
    Outgoing,
    /// From those that point to it: Sᵀ.
    Incoming,
}

/// Node scores that are made of states.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Totals {
    /// One for each node.
    pub scores: Vec<f64>,
    /// For each of [`Options::watched`](crate::Options::watched), its states on the scale of the scores.
    pub watched: Vec<Vec<f64>>,
}

impl Totals {
    fn with_sum_one(mut self) -> Self {
        let total = plexrank_tensor::sum_by(self.scores.len(), |node| self.scores[node]);
        self.scores
            .iter_mut()
            .chain(self.watched.iter_mut().flatten())
            .filter(|_| total > 0.0)
            .for_each(|score| *score /= total);
        self
    }
}
