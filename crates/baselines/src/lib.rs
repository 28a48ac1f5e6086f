//! The measures that the f-eigenvector centrality is compared with, and the Perron solver that they share.
//!
//! Eigenvectors have Euclidean norm 1 and are exactly 0 outside the leading component. Where components tie for the
//! lead, the result is the projection of the all-ones vector, and says that it is one of many.
//!
//! ```
//! use plexrank_baselines::{Options, eig_ver};
//! use plexrank_tensor::{LayerEdges, Multiplex};
//!
//! let layers = vec![LayerEdges::undirected(vec![(0, 1)]), LayerEdges::undirected(vec![(2, 3)])];
//! let versatility = eig_ver(&Multiplex::new(4, layers)?, &Options::default())?;
//!
//! assert!((versatility.eigenvalue.unwrap() - 1.618).abs() < 1e-3);
//! assert!(!versatility.is_unique());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod aggregate;
mod degree;
mod heterogeneous;
mod layers;
mod multirank;
mod options;
mod perron;
mod versatility;

pub use aggregate::agg_eig;
pub use degree::{Degrees, agg_deg};
pub use heterogeneous::{Influence, global_het, local_het};
pub use layers::eig_cen;
pub use multirank::{MultiRank, MultiRankOptions, MultiRankStop, multirank};
pub use options::Options;
pub use versatility::eig_ver;

/// Node scores from one or more eigenvectors.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Centrality {
    /// One for each node.
    pub scores: Vec<f64>,
    /// The leading eigenvalue, where the measure has a single matrix.
    pub eigenvalue: Option<f64>,
    /// The number of components that tie for the lead; with several matrices, the largest such number.
    pub multiplicity: usize,
    /// Whether the true residual of every eigenvector met the tolerance.
    pub converged: bool,
    /// The matrix-vector products made.
    pub iterations: usize,
}

impl Centrality {
    /// Whether these are the only scores that fit the definition.
    pub fn is_unique(&self) -> bool {
        self.multiplicity <= 1
    }

    /// A sum of eigenvectors, before the first is added.
    fn empty(nodes: usize) -> Self {
        Self { scores: vec![0.0; nodes], eigenvalue: None, multiplicity: 0, converged: true, iterations: 0 }
    }

    fn single(scores: Vec<f64>, perron: &perron::Perron, scale: f64) -> Self {
        let mut centrality = Self { scores, eigenvalue: Some(perron.eigenvalue * scale), ..Self::empty(0) };
        centrality.count(perron);
        centrality
    }

    fn count(&mut self, perron: &perron::Perron) {
        self.multiplicity = self.multiplicity.max(perron.multiplicity);
        self.converged &= perron.converged;
        self.iterations += perron.products;
    }
}

/// Why a measure cannot be computed.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// There is nothing to rank.
    #[error("the network has no edge")]
    NoEdges,
    /// The measure needs symmetric layers.
    #[error("it is defined only for undirected layers")]
    Directed,
    /// A setting is out of range or does not fit the network.
    #[error("{0}")]
    Setting(String),
    /// The influence matrix leaves no cycle, so every eigenvalue is 0.
    #[error("with this influence matrix every eigenvalue is 0, so there is no leading eigenvector")]
    NoEigenvalue,
    /// A score is past the range of a double.
    #[error("the scores leave the range of floating-point numbers")]
    OutOfRange,
}
