//! What theory needs to know of a network.

use plexrank_tensor::{Connectivity, Network};

/// How a network hangs together.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Structure {
    /// The union of the layers.
    pub aggregate: Connectivity,
    /// Each layer.
    pub layers: Vec<Connectivity>,
}

impl Structure {
    /// Finds the components.
    pub fn of(network: &Network) -> Self {
        let (aggregate, layers) =
            rayon::join(|| network.multiplex.connectivity(), || network.multiplex.layer_connectivity());
        Self { aggregate, layers }
    }

    /// How many layers do not connect all nodes.
    pub fn disconnected_layers(&self) -> usize {
        self.layers.iter().filter(|layer| !layer.is_connected()).count()
    }
}

/// Whether a measure's sufficient condition holds.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Condition {
    pub(crate) holds: bool,
    pub(crate) reason: String,
}

impl Condition {
    /// A verdict with its reason.
    pub fn new(holds: bool, reason: impl Into<String>) -> Self {
        Self { holds, reason: reason.into() }
    }
}
