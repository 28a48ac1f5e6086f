//! How the measures on the supra matrix join a node's copies.

use plexrank_baselines::{Options, Pattern};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::Abilities;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(super) enum CouplingPattern {
    Categorical,
    Ordinal,
    Temporal,
}

pub(super) fn pattern(given: Option<CouplingPattern>) -> Pattern {
    match given {
        None | Some(CouplingPattern::Categorical) => Pattern::Categorical,
        Some(CouplingPattern::Ordinal) => Pattern::Ordinal,
        Some(CouplingPattern::Temporal) => Pattern::Temporal,
    }
}

pub(super) fn coupled(mut options: Options, weight: Option<f64>, given: Option<CouplingPattern>) -> Options {
    options.coupling = weight.unwrap_or(1.0);
    options.pattern = pattern(given);
    options
}

pub(super) fn abilities(given: Option<CouplingPattern>) -> Abilities {
    Abilities { has_states: true, orders_layers: pattern(given) != Pattern::Categorical, ..Abilities::default() }
}
