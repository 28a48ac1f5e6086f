use plexrank_error::Result;
use plexrank_tensor::Network;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Condition, Context, Measure, Scores, Structure};

/// The share of the layers in which a node has an edge.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
pub(crate) struct Multiplexity {}

impl Measure for Multiplexity {
    fn score(&self, network: &Network, _: &Context) -> Result<Scores> {
        Ok(Scores::new(plexrank_baselines::multiplexity(&network.multiplex)))
    }

    fn condition(&self, _: &Structure) -> Condition {
        Condition::always("it counts layers")
    }
}
