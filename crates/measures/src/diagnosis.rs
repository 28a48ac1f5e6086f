//! Which measures are well defined on a network, and why.

use plexrank_tensor::Network;
use serde::Serialize;

use crate::{Condition, Context, Measure, Structure};

/// How far a measure can be trusted on a network.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Diagnosis {
    /// Whether its sufficient condition holds: for an eigenvector, that the matrix is irreducible.
    pub well_defined: bool,
    /// Whether the scores are unique, which they can be without that; nothing if it is not known.
    pub unique: Option<bool>,
    /// Why.
    pub reason: String,
}

impl Diagnosis {
    /// Asks the theory, and computes the measure where the theory is silent or may not apply.
    pub fn of(measure: &dyn Measure, network: &Network, structure: &Structure) -> Self {
        let Condition { holds, reason, always } = measure.condition(structure);
        if always || holds && !network.multiplex.is_directed() {
            return Self { well_defined: true, unique: Some(true), reason };
        }
        let scores = match measure.score(network, &Context::default()).and_then(|scores| scores.fitting(network)) {
            Ok(scores) => scores,
            Err(error) => return Self { well_defined: false, unique: None, reason: error.to_string() },
        };
        let zeros = scores.nodes.iter().filter(|&&score| score == 0.0).count().saturating_sub(scores.unresolved);
        let found = match (&scores.failure, scores.multiplicity) {
            _ if holds => String::new(),
            (Some(failure), _) => format!("; {failure}"),
            (None, Some(count @ 2..)) => {
                format!("; {count} components share the leading eigenvalue, so the eigenvector is one of many")
            }
            (None, Some(_)) if !scores.unique => "; the leading eigenvalue cannot be told from the next".into(),
            (None, Some(_)) => format!(
                "; the leading eigenvalue is simple all the same, and {zeros} of {} nodes score 0",
                scores.nodes.len()
            ),
            (None, None) => String::new(),
        };
        let is_known = scores.failure.is_none() && (scores.unique || scores.multiplicity.is_some());
        Self {
            well_defined: holds,
            unique: (holds || is_known).then_some(holds || scores.unique),
            reason: reason + &found,
        }
    }
}
