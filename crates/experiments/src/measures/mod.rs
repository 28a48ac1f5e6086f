//! The measures, as YAML files and the command line set them.

mod degree;
mod eigenvectors;
pub(crate) mod f;
mod layer_weights;
mod multirank;

pub use layer_weights::read_layer_weights;

use crate::Registry;

pub(crate) fn register(registry: &mut Registry) {
    registry
        .add_measure::<f::FEigenvector>("f")
        .add_measure::<eigenvectors::Versatility>("eig_ver")
        .add_measure::<eigenvectors::LayerSum>("eig_cen")
        .add_measure::<eigenvectors::Aggregate>("agg_eig")
        .add_measure::<degree::Degree>("agg_deg")
        .add_measure::<eigenvectors::Heterogeneous<false>>("local_het")
        .add_measure::<eigenvectors::Heterogeneous<true>>("global_het")
        .add_measure::<multirank::MultiRank>("multirank");
}
