//! The measures, as YAML files and the command line set them.

mod degree;
mod eigenvectors;
mod f;
mod layer_weights;
mod multirank;

pub use layer_weights::bad_layer_weight;

use crate::MeasureRegistry;

impl MeasureRegistry {
    /// All that plexrank ships.
    pub fn standard() -> Self {
        let mut registry = Self::empty();
        registry
            .add::<f::FEigenvector>("f")
            .add::<eigenvectors::Versatility>("eig_ver")
            .add::<eigenvectors::LayerSum>("eig_cen")
            .add::<eigenvectors::Aggregate>("agg_eig")
            .add::<degree::Degree>("agg_deg")
            .add::<eigenvectors::Heterogeneous<false>>("local_het")
            .add::<eigenvectors::Heterogeneous<true>>("global_het")
            .add::<multirank::MultiRank>("multirank");
        registry
    }
}
