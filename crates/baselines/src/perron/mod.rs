//! The Perron vector of a non-negative matrix that is block diagonal by component.
//!
//! A Krylov method from the all-ones vector finds the largest algebraic eigenvalue, so bipartite graphs do no harm. The
//! result is then judged component by component: those whose own Rayleigh quotient is the eigenvalue lead, and all
//! others become exact zeros. The true residual decides convergence.

mod arnoldi;
mod lanczos;
mod sparse;
mod tridiagonal;
pub(crate) mod vector;

pub(crate) use sparse::Sparse;

use crate::Options;

/// Components whose eigenvalues are this close, relatively, tie for the lead.
const TIE: f64 = 1e-10;
/// A leading component holds at least 1/n of the squared norm. One under this holds only rounding.
const NEGLIGIBLE_MASS: f64 = 1e-14;
/// A looser residual would not tell the leading components from the rest.
const LOOSEST_TOLERANCE: f64 = 1e-8;
/// The multiplications that polishing may spend, and its most steps.
const POLISH_WORK: usize = 30_000_000;
const POLISH_STEPS: usize = 4000;

pub(crate) trait Operator {
    /// The all-ones vector, in the operator's coordinates.
    fn ones(&self) -> Vec<f64>;

    /// Roughly the multiplications in one product.
    fn cost(&self) -> usize;

    /// For each coordinate, a label that is shared within its component and is less than the dimension.
    fn components(&self) -> Vec<u32>;

    /// out = factor · Mv + keep · out. Returns v · out.
    fn apply(&mut self, v: &[f64], factor: f64, keep: f64, out: &mut [f64]) -> f64;

    fn is_symmetric(&self) -> bool {
        true
    }
}

pub(crate) struct Perron {
    /// Of norm 1, or all zeros if the matrix is.
    pub(crate) vector: Vec<f64>,
    pub(crate) eigenvalue: f64,
    pub(crate) multiplicity: usize,
    pub(crate) converged: bool,
    pub(crate) products: usize,
}

/// The operator scaled so that its row sums are near 1, with a count of its products.
struct Scaled<'a> {
    operator: &'a mut dyn Operator,
    factor: f64,
    products: usize,
}

impl Scaled<'_> {
    fn apply(&mut self, v: &[f64], factor: f64, keep: f64, out: &mut [f64]) -> f64 {
        self.products += 1;
        self.operator.apply(v, factor * self.factor, keep, out)
    }
}

pub(crate) fn solve(operator: &mut dyn Operator, options: &Options) -> Perron {
    let ones = operator.ones();
    solve_from(operator, ones, options)
}

fn solve_from(operator: &mut dyn Operator, mut x: Vec<f64>, options: &Options) -> Perron {
    let mut image = vec![0.0; x.len()];
    operator.apply(&x, 1.0, 0.0, &mut image);
    let scale = vector::largest(&image);
    if scale < f64::MIN_POSITIVE {
        return Perron { vector: image, eigenvalue: 0.0, multiplicity: 0, converged: true, products: 1 };
    }
    let tolerance = options.tolerance.min(LOOSEST_TOLERANCE);
    let mut matrix = Scaled { operator, factor: 1.0 / scale, products: 1 };

    let (mut steps, mut best, mut setbacks) = (0, f64::INFINITY, 0);
    let (eigenvalue, converged) = loop {
        let budget = options.max_iterations - steps;
        steps += if matrix.operator.is_symmetric() {
            lanczos::improve(&mut matrix, &mut x, &mut image, tolerance / 2.0, budget)
        } else {
            arnoldi::improve(&mut matrix, &mut x, budget)
        };
        vector::normalise(&mut x);
        let eigenvalue = matrix.apply(&x, 1.0, 0.0, &mut image);
        let residual = vector::add_scaled(&mut image, -eigenvalue, &x) / eigenvalue.abs();
        (best, setbacks) = if residual < best { (residual, 0) } else { (best, setbacks + 1) };
        // Lanczos runs to the end in one go, so a restart that gains nothing has met rounding.
        let patience = if matrix.operator.is_symmetric() { 2 } else { 50 };
        if residual <= tolerance || steps >= options.max_iterations || setbacks >= patience {
            break (eigenvalue, residual <= tolerance);
        }
    };

    let multiplicity = keep_leaders(&*matrix.operator, &mut x, &image, eigenvalue);
    polish(&mut matrix, &mut x, &mut image, eigenvalue);
    Perron { vector: x, eigenvalue: eigenvalue * scale, multiplicity, converged, products: matrix.products }
}

/// Makes `x` the projection of the all-ones vector on the leading components, and returns their number.
fn keep_leaders(operator: &dyn Operator, x: &mut [f64], residual: &[f64], eigenvalue: f64) -> usize {
    #[derive(Clone, Default)]
    struct Part {
        mass: f64,
        /// Its Rayleigh quotient less the eigenvalue, times its mass.
        excess: f64,
        along_ones: f64,
    }
    let labels = operator.components();
    let mut parts = vec![Part::default(); labels.iter().max().map_or(0, |&last| last as usize + 1)];
    for (((&label, x), residual), one) in labels.iter().zip(&*x).zip(residual).zip(operator.ones()) {
        let part = &mut parts[label as usize];
        part.mass += x * x;
        part.excess += x * residual;
        part.along_ones += x * one;
    }
    let heaviest = parts.iter().map(|part| part.mass).fold(0.0, f64::max);
    let leads = |part: &Part| {
        part.mass == heaviest || (part.mass > NEGLIGIBLE_MASS && part.excess.abs() <= TIE * eigenvalue * part.mass)
    };
    let factors: Vec<f64> =
        parts.iter().map(|part| if leads(part) { part.along_ones / part.mass } else { 0.0 }).collect();
    x.iter_mut().zip(&labels).for_each(|(x, &label)| *x = (*x * factors[label as usize]).abs());
    vector::normalise(x);
    parts.iter().filter(|part| leads(part)).count()
}

/// Krylov methods leave noise in the smallest entries. Shifted power steps add only non-negative terms, so they make
/// every entry right in its own leading digits, and no ranking of the tail rests on noise.
fn polish(matrix: &mut Scaled, x: &mut Vec<f64>, next: &mut Vec<f64>, eigenvalue: f64) {
    if eigenvalue <= 0.0 {
        return;
    }
    for _ in 0..(POLISH_WORK / (matrix.operator.cost() + x.len())).min(POLISH_STEPS) {
        next.copy_from_slice(x);
        matrix.apply(x, 0.8 / eigenvalue, 0.2, next);
        vector::normalise(next);
        std::mem::swap(x, next);
        if x.iter().zip(&*next).all(|(new, old)| (new - old).abs() <= 1e-14 * new) {
            break;
        }
    }
}
