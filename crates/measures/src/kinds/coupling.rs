//! How the measures on the supra matrix join a node's copies.

use plexrank_baselines::Pattern;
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

pub(super) fn abilities(given: Option<CouplingPattern>) -> Abilities {
    Abilities { has_states: true, orders_layers: pattern(given) != Pattern::Categorical, ..Abilities::default() }
}
