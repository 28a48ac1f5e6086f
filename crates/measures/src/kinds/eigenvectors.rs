//! The baselines that are eigenvectors of a matrix.

use plexrank_baselines::{self as baselines, Centrality, Influence, Options};
use plexrank_error::{Error, Result};
use plexrank_settings::{unknown, upper_bound};
use plexrank_tensor::Network;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::layer_weights::LayerWeights;
use crate::{Condition, Context, Measure, Scores, Structure};

/// Outside this range for the largest weight, a coupling of 1 cannot be what was meant.
const COMMENSURATE: std::ops::RangeInclusive<f64> = 1e-6..=1e15;

/// Declares a measure's settings, with those that all eigenvectors share. serde's `flatten` would lose an error's line.
macro_rules! eigen_settings {
    ($(#[$doc:meta])* $name:ident { $($own:tt)* }) => {
        $(#[$doc])*
        #[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
        #[serde(default)]
        pub(crate) struct $name {
            layer_weights: LayerWeights,
            /// The residual to reach, relative to the eigenvalue; 1e-12 by default.
            tol: Option<f64>,
            /// Give up after this many Krylov steps; 50,000 by default.
            max_iterations: Option<usize>,
            $($own)*
        }

        impl $name {
            fn options(&self, network: Option<&Network>) -> Result<Options> {
                let mut options = Options::default();
                options.tolerance = self.tol.unwrap_or(options.tolerance);
                options.max_iterations = self.max_iterations.unwrap_or(options.max_iterations);
                self.layer_weights.validate()?;
                options.layer_weights = network.map_or(Ok(None), |network| self.layer_weights.resolve(network))?;
                options.validate()?;
                Ok(options)
            }
        }
    };
}

fn failure(centrality: &Centrality) -> Option<String> {
    let products = centrality.iterations;
    (!centrality.converged).then(|| match centrality.stalled {
        true => format!(
            "the eigenvector's residual stopped falling after {products} products, so more would not help: rounding, or \
            a next eigenvalue that is too close, keeps it above the tolerance. A looser --tol may be within reach"
        ),
        false => format!("the eigenvector did not converge in {products} products; raise --max-iterations, or loosen --tol"),
    })
}

fn scores(mut centrality: Centrality) -> Scores {
    let Centrality { iterations, eigenvalue, multiplicity, gap, unresolved, .. } = centrality;
    let mut scores = Scores {
        failure: failure(&centrality),
        unique: centrality.is_unique(),
        multiplicity: Some(multiplicity),
        iterations,
        eigenvalue,
        gap,
        unresolved,
        ..Scores::new(std::mem::take(&mut centrality.scores))
    };
    let distance = gap.map_or(String::new(), |gap| format!(" (a relative gap of about {gap:.0e})"));
    if multiplicity > 1 {
        scores.doubt(
            "the scores are not unique",
            &format!("{multiplicity} components share the leading eigenvalue, and this is the projection of the all-ones vector"),
        );
    } else if !centrality.separated {
        scores.doubt(
            "the leading eigenvalue cannot be told from the next",
            &format!("they are too close for double precision{distance}, so the scores may be any blend of their eigenvectors"),
        );
    } else if !centrality.has_leading_digits() {
        scores.doubt(
            format!("a score may be off by a relative {}", upper_bound(centrality.error_estimate)),
            &format!("the next eigenvalue is close to the leading one{distance}"),
        );
    }
    let count = scores.nodes.len();
    if unresolved > 0 {
        scores.doubt(
            format!("{unresolved} of {count} scores are too small to resolve, and are tied at 0"),
            "they are positive, but under the range of a double, or past the work that --max-iterations allows",
        );
    }
    let outside = scores.nodes.iter().filter(|&&score| score == 0.0).count() - unresolved;
    if 2 * outside > count {
        scores.warnings.push(format!(
            "{outside} of {count} nodes score zero, being outside the leading component; f ranks every node that has an edge"
        ));
    }
    scores
}

fn connected_aggregate(structure: &Structure) -> Condition {
    let parts = structure.aggregate.components + structure.aggregate.isolated_nodes;
    match parts {
        1 => Condition::new(true, "the aggregate network is connected"),
        _ => Condition::new(false, format!("the aggregate network falls into {parts} parts")),
    }
}

fn connected_layers(structure: &Structure) -> Condition {
    match structure.disconnected_layers() {
        0 => Condition::new(true, "every layer is connected"),
        count => {
            Condition::new(false, format!("{count} of {} layers do not connect all nodes", structure.layers.len()))
        }
    }
}

eigen_settings! {
    /// Eigenvector versatility, from the supra-adjacency matrix.
    Versatility {
        /// The weight that joins a node's copies; 1 by default.
        coupling: Option<f64>,
    }
}

impl Measure for Versatility {
    fn score(&self, network: &Network, _: &Context) -> Result<Scores> {
        let (mut options, heaviest) = (self.options(Some(network))?, network.multiplex.weight_range().1);
        let rescaled = self.coupling.is_none() && !COMMENSURATE.contains(&heaviest);
        let power_of_ten =
            || format!("{heaviest:e}").split_once('e').and_then(|(_, exponent)| format!("1e{exponent}").parse().ok());
        options.coupling = self.coupling.or_else(|| power_of_ten().filter(|_| rescaled)).unwrap_or(1.0);
        let mut scores = scores(baselines::eig_ver(&network.multiplex, &options)?);
        if rescaled {
            let unit = options.coupling;
            scores.warnings.push(format!(
                "the weights are out of all proportion to a coupling of 1, so the coupling is {unit:e}; \
                --coupling sets it"
            ));
        }
        Ok(scores)
    }

    fn validate(&self) -> Result<()> {
        let mut options = self.options(None)?;
        options.coupling = self.coupling.unwrap_or(1.0);
        Ok(options.validate()?)
    }

    fn condition(&self, structure: &Structure) -> Condition {
        connected_aggregate(structure)
    }
}

eigen_settings! {
    /// The sum of the layers' own eigenvectors.
    LayerSum {}
}

impl Measure for LayerSum {
    fn score(&self, network: &Network, _: &Context) -> Result<Scores> {
        Ok(scores(baselines::eig_cen(&network.multiplex, &self.options(Some(network))?)?))
    }

    fn validate(&self) -> Result<()> {
        self.options(None).map(drop)
    }

    fn condition(&self, structure: &Structure) -> Condition {
        connected_layers(structure)
    }
}

eigen_settings! {
    /// The eigenvector of the sum of the layers.
    Aggregate {}
}

impl Measure for Aggregate {
    fn score(&self, network: &Network, _: &Context) -> Result<Scores> {
        Ok(scores(baselines::agg_eig(&network.multiplex, &self.options(Some(network))?)?))
    }

    fn validate(&self) -> Result<()> {
        self.options(None).map(drop)
    }

    fn condition(&self, structure: &Structure) -> Condition {
        connected_aggregate(structure)
    }
}

eigen_settings! {
    /// A heterogeneous centrality.
    Influenced {
        /// `ones` (the default), `identity`, or L rows of L numbers (or their file), where row l holds the influences on layer l.
        #[schemars(extend("type" = ["string", "array", "null"]))]
        influence: Option<Value>,
    }
}

/// The local or the global heterogeneous centrality.
#[derive(Debug, Serialize, Deserialize, JsonSchema)]
#[serde(transparent)]
pub(crate) struct Heterogeneous<const GLOBAL: bool>(Influenced);

impl<const GLOBAL: bool> Heterogeneous<GLOBAL> {
    fn influence(&self) -> Result<Influence> {
        match self.0.influence.as_ref().map(|given| (given.as_str(), given)) {
            None | Some((Some("ones"), _)) => Ok(Influence::Ones),
            Some((Some("identity"), _)) => Ok(Influence::Identity),
            Some((Some(word), _)) => Err(Error::new(unknown("influence", word, ["ones", "identity"]))),
            Some((None, rows)) => Vec::deserialize(rows)
                .map(Influence::Matrix)
                .map_err(|_| Error::new("influence must be ones, identity, or rows of numbers")),
        }
    }
}

impl<const GLOBAL: bool> Measure for Heterogeneous<GLOBAL> {
    fn score(&self, network: &Network, _: &Context) -> Result<Scores> {
        let measure = if GLOBAL { baselines::global_het } else { baselines::local_het };
        Ok(scores(measure(&network.multiplex, &self.influence()?, &self.0.options(Some(network))?)?))
    }

    fn validate(&self) -> Result<()> {
        self.influence().and(self.0.options(None)).map(drop)
    }

    fn condition(&self, structure: &Structure) -> Condition {
        match self.influence() {
            Ok(Influence::Ones) => connected_aggregate(structure),
            Ok(Influence::Matrix(rows)) if rows.iter().flatten().all(|&weight| weight > 0.0) => {
                connected_aggregate(structure)
            }
            Ok(Influence::Identity) if !GLOBAL || structure.layers.len() == 1 => connected_layers(structure),
            _ => Condition::new(false, "the influence matrix has zeros, so the matrix may be reducible"),
        }
    }
}
