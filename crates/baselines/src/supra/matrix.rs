//! S or its transpose, in whichever form is the quickest to apply.

use plexrank_tensor::Multiplex;

use super::states::States;
use super::{Packed, Pattern, Side, explicit};
use crate::perron::{self, Operator, Sparse};
use crate::{Error, Options};

/// The eigenvalue is off by about the square of this residual.
const RADIUS_RESIDUAL: f64 = 1e-8;

enum Form<'a> {
    Packed(Packed<'a>),
    Explicit(Sparse),
}

pub(super) struct Matrix<'a> {
    form: Form<'a>,
    pub(super) states: States<'a>,
    /// The true matrix is this many times the one that is applied.
    pub(super) scale: f64,
    /// The most entries that one node has.
    pub(super) most_entries: usize,
}

impl<'a> Matrix<'a> {
    /// The layers count `edge` times.
    pub(super) fn new(
        multiplex: &'a Multiplex,
        pattern: Pattern,
        side: Side,
        edge: f64,
        coupling: f64,
    ) -> Result<Self, Error> {
        let (layout, layers) = (multiplex.layout(), multiplex.layer_count());
        // A single layer has no coupling, which then must not set the scale.
        let coupling = if layers > 1 { coupling } else { 0.0 };
        let scale = (edge * layout.weight_scale()).max(coupling);
        if pattern != Pattern::Categorical || multiplex.is_directed() {
            let (matrix, states) =
                explicit::build(multiplex, pattern, side, |weight| edge * weight / scale, coupling / scale)?;
            let most_entries = matrix.cliques.as_ref().map_or(2, perron::Cliques::largest);
            return Ok(Self { form: Form::Explicit(matrix), states, scale, most_entries });
        }
        let mut is_isolated = vec![true; multiplex.node_count()];
        (0..layout.row_count()).for_each(|row| is_isolated[layout.node(row)] = false);
        let isolated: Vec<u32> =
            (0..).zip(is_isolated).filter_map(|(node, is_isolated)| is_isolated.then_some(node)).collect();
        let packed = Packed::new(layout, edge * layout.weight_scale() / scale, coupling / scale, isolated.len());
        let most_entries = 1 + layout.row_slot_counts().into_iter().max().unwrap_or(0) as usize;
        Ok(Self { form: Form::Packed(packed), states: States::Packed(layout, isolated), scale, most_entries })
    }

    pub(super) fn operator(&mut self) -> &mut dyn Operator {
        match &mut self.form {
            Form::Packed(packed) => packed,
            Form::Explicit(sparse) => sparse,
        }
    }

    /// The sum of each state's row, or 1 where that is 0.
    pub(super) fn row_sums(&mut self) -> Vec<f64> {
        let ones = self.operator().ones();
        let mut sums = vec![0.0; ones.len()];
        self.operator().apply(&ones, 1.0, 0.0, &mut sums);
        sums.iter_mut().zip(ones).for_each(|(sum, one)| *sum = if *sum > 0.0 && one > 0.0 { *sum / one } else { 1.0 });
        sums
    }

    /// The largest eigenvalue of the matrix that is applied, whether it converged, and the products that it took.
    pub(super) fn radius(&mut self, options: &Options) -> (f64, bool, usize) {
        let found = match &mut self.form {
            Form::Explicit(sparse) if !sparse.symmetric => sparse.leading_classes(options),
            _ => perron::eigenvalue(self.operator(), RADIUS_RESIDUAL, options),
        };
        (found.eigenvalue, found.stop == perron::Stop::Converged, found.products)
    }
}

/// Sᵀ with the sums of the rows of S: what a random walk needs.
pub(super) fn for_walk(
    multiplex: &Multiplex,
    pattern: Pattern,
    edge: f64,
    coupling: f64,
) -> Result<(Matrix<'_>, Vec<f64>), Error> {
    let mut forward = Matrix::new(multiplex, pattern, Side::Outgoing, edge, coupling)?;
    let sums = forward.row_sums();
    if pattern.is_symmetric(multiplex) {
        return Ok((forward, sums));
    }
    drop(forward);
    Ok((Matrix::new(multiplex, pattern, Side::Incoming, edge, coupling)?, sums))
}
