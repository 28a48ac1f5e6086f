use plexrank_tensor::Multiplex;
use plexrank_tensor::layout::Layout;

use crate::Error;
use crate::options::check_length;

/// Node and layer scores. Each vector sums to 1, with exact zeros where there is no edge.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Scores {
    /// x, which in a directed multiplex scores the nodes as hubs.
    pub nodes: Vec<f64>,
    /// In a directed multiplex, the nodes' scores as authorities.
    pub authorities: Option<Vec<f64>>,
    /// t.
    pub layers: Vec<f64>,
}

impl Scores {
    /// Scores from elsewhere, to verify or to start from.
    pub fn new(nodes: Vec<f64>, authorities: Option<Vec<f64>>, layers: Vec<f64>) -> Self {
        Self { nodes, authorities, layers }
    }

    pub(crate) fn from_rows(layout: &Layout, by_row: &[f64], layers: Vec<f64>) -> Self {
        let authorities = (layout.sides().len() == 2).then(|| layout.to_nodes(1, by_row));
        Self { nodes: layout.to_nodes(0, by_row), authorities, layers }
    }

    pub(crate) fn sides(&self) -> impl Iterator<Item = &Vec<f64>> + Clone {
        std::iter::once(&self.nodes).chain(&self.authorities)
    }

    pub(crate) fn check_lengths(&self, multiplex: &Multiplex) -> Result<(), Error> {
        self.sides().try_for_each(|side| check_length("the node vector", side, multiplex.node_count()))?;
        check_length("the layer vector", &self.layers, multiplex.layer_count())
    }
}

/// Why the solver stopped.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// The tolerance was met.
    Converged,
    /// The iterations ran out.
    IterationLimit,
    /// Rounding keeps the bound above the tolerance, as it does close to 2/β = α − 1.
    RoundingLimit,
    /// Some scores are too small for a double, so no relative bound holds for them.
    Underflow,
}

/// What the solver found.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// The last iterate.
    pub scores: Scores,
    /// Why it is the last.
    pub stop: Stop,
    /// The iterations made.
    pub iterations: usize,
    /// Under the paper's rule, the iteration from which the node vector met the tolerance.
    pub nodes_converged_at: Option<usize>,
    /// The same for the layer vector.
    pub layers_converged_at: Option<usize>,
    /// No score is off by more than this, relatively, rounding included; nor is the ratio of two scores in a vector.
    pub error_bound: Option<f64>,
    /// False when the exponents allow other solutions.
    pub unique: bool,
}

/// The state after one iteration.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The iterations so far.
    pub iteration: usize,
    /// The quantity that has to fall under the tolerance.
    pub error: f64,
}
