use plexrank_error::Result;
use plexrank_tensor::Network;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Condition, Context, Measure, Scores, Structure};

/// How evenly a node's neighbours are spread over the layers.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
pub(crate) struct Participation {}

impl Measure for Participation {
    fn score(&self, network: &Network, _: &Context) -> Result<Scores> {
        let mut scores = Scores::new(plexrank_baselines::participation(&network.multiplex));
        if network.layers.len() == 1 {
            scores.doubt("all scores are 0", "participation needs two layers");
        }
        Ok(scores)
    }

    fn condition(&self, _: &Structure) -> Condition {
        Condition::always("it counts neighbours")
    }
}
