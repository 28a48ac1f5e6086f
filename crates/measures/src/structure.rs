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
    /// If any layer is directed, whether every node reaches every other along the directions.
    pub strongly_connected: Option<bool>,
}

impl Structure {
    /// Finds the components.
    pub fn of(network: &Network) -> Self {
        let (aggregate, layers) =
            rayon::join(|| network.multiplex.connectivity(), || network.multiplex.layer_connectivity());
        let multiplex = &network.multiplex;
        let strongly_connected =
            multiplex.is_directed().then(|| aggregate.is_connected() && multiplex.is_strongly_connected());
        Self { aggregate, layers, strongly_connected }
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
    /// Whether it is known to hold for directed layers too.
    pub(crate) always: bool,
}

impl Condition {
    /// A verdict with its reason.
    pub fn new(holds: bool, reason: impl Into<String>) -> Self {
        Self { holds, reason: reason.into(), always: false }
    }

    /// The measure is well defined on any network, directed or not.
    pub fn always(reason: impl Into<String>) -> Self {
        Self { always: true, ..Self::new(true, reason) }
    }
}
