use plexrank_tensor::Multiplex;

use crate::{Error, Exponents, Scores};

/// The iteration, and with it the meaning of [`Options::tolerance`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Method {
    /// Anderson acceleration, until the error is proven to be under the tolerance. Where the solution need not be
    /// unique there is no proof, and this is [`Method::GaussSeidel`].
    #[default]
    Proven,
    /// The iteration of the convergence theorem: both vectors from the old pair. It stops by the paper's rule, when
    /// each vector's relative change in the Euclidean norm is under the tolerance.
    Jacobi,
    /// The iteration that the authors ran: the nodes, then the layers from the new nodes. It stops by the paper's rule.
    GaussSeidel,
}

/// Where the iteration starts. [`Method::Proven`] derives the layers from the nodes, and takes given ones as a hint.
#[derive(Debug, Clone, PartialEq, Default)]
#[non_exhaustive]
pub enum Start {
    /// All nodes alike, all layers alike.
    #[default]
    Uniform,
    /// All nodes alike, and each layer in proportion to its total weight.
    LayerTotals,
    /// These scores, such as the solution of a neighbouring problem. A zero where there is an edge is raised to the
    /// smallest positive score.
    Given(Scores),
}

/// The solver's settings. Start from [`Options::default`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// α = 2.1 and β = 2 by default.
    pub exponents: Exponents,
    /// The iteration.
    pub method: Method,
    /// 1e-9 by default.
    pub tolerance: f64,
    /// 1,000 by default. An iteration is one pass over the edges.
    pub max_iterations: usize,
    /// The first iterate.
    pub start: Start,
    /// The priors ω, one for each layer; all 1 if absent.
    pub layer_weights: Option<Vec<f64>>,
    /// Accept exponents outside 2/β < α − 1.
    pub allow_non_unique: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            exponents: Exponents { alpha: 2.1, beta: 2.0 },
            method: Method::default(),
            tolerance: 1e-9,
            max_iterations: 1000,
            start: Start::default(),
            layer_weights: None,
            allow_non_unique: false,
        }
    }
}

fn positive(what: &'static str, value: f64) -> Result<(), Error> {
    if value > 0.0 && value.is_finite() { Ok(()) } else { Err(Error::NotPositive(what, value)) }
}

pub(crate) fn check_length(what: &'static str, values: &[f64], expected: usize) -> Result<(), Error> {
    if values.len() == expected { Ok(()) } else { Err(Error::Length { what, expected, found: values.len() }) }
}

impl Options {
    /// Checks all that can be checked without the network.
    pub fn validate(&self) -> Result<(), Error> {
        let Exponents { alpha, beta } = self.exponents;
        positive("alpha", alpha)?;
        positive("beta", beta)?;
        positive("the tolerance", self.tolerance)?;
        positive("the limit on iterations", self.max_iterations as f64)?;
        self.layer_weights.iter().flatten().try_for_each(|&weight| positive("a layer weight", weight))?;
        if self.exponents.is_unique() || self.allow_non_unique { Ok(()) } else { Err(Error::NotUnique { alpha, beta }) }
    }

    pub(crate) fn validate_for(&self, multiplex: &Multiplex) -> Result<(), Error> {
        self.validate()?;
        if multiplex.edge_count() == 0 {
            return Err(Error::NoEdges);
        }
        if let Some(weights) = &self.layer_weights {
            check_length("the layer weights", weights, multiplex.layer_count())?;
        }
        if let Start::Given(scores) = &self.start {
            scores.check_lengths(multiplex)?;
            let values = || scores.sides().flatten().chain(&scores.layers);
            values().filter(|&&value| value != 0.0).try_for_each(|&value| positive("a start value", value))?;
        }
        Ok(())
    }
}

impl Start {
    /// The start's node scores, by row.
    pub(crate) fn rows(&self, multiplex: &Multiplex) -> Vec<f64> {
        let layout = multiplex.layout();
        let Self::Given(scores) = self else { return vec![1.0; layout.row_count()] };
        let by_side = layout.sides().iter().zip(scores.sides().cycle());
        by_side.flat_map(|(rows, side)| raised(rows.clone().map(|row| side[layout.node(row)]).collect())).collect()
    }

    /// The start's layer scores.
    pub(crate) fn layers(&self, multiplex: &Multiplex) -> Vec<f64> {
        let layout = multiplex.layout();
        match self {
            Self::Uniform => vec![1.0; layout.layer_count()],
            Self::LayerTotals => layout.pass(&vec![1.0; layout.row_count()], &mut vec![0.0; layout.slot_count()]),
            Self::Given(scores) => raised(scores.layers.clone()),
        }
    }
}

/// Scales the largest value to 1, so that no sum overflows, and raises zeros.
fn raised(values: Vec<f64>) -> Vec<f64> {
    let largest = values.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    let scaled = || values.iter().map(|value| value / largest);
    let smallest = scaled().filter(|&value| value > 0.0).fold(1.0, f64::min);
    scaled().map(|value| value.max(smallest)).collect()
}
