//! The constants of the paper's theorems.

use plexrank_tensor::Multiplex;

/// The exponents of the two equations.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Exponents {
    /// α, of the node equation.
    pub alpha: f64,
    /// β, of the layer equation.
    pub beta: f64,
}

impl Exponents {
    /// Whether 2/β < α − 1, which makes the solution unique on every network.
    pub fn is_unique(self) -> bool {
        self.kappa() < 1.0
    }

    /// ρ, by which the Jacobi iteration contracts the paper's metric.
    pub fn rho(self) -> f64 {
        ((8.0 * self.alpha / self.beta + 1.0).sqrt() + 1.0) / (2.0 * self.alpha)
    }

    /// κ = (1 + 2/β)/α, by which the node map contracts Hilbert's metric. It is rounded up, so that exponents on the
    /// boundary never pass for being inside.
    pub fn kappa(self) -> f64 {
        (1.0 + 2.0 / self.beta) / self.alpha * (1.0 + 4.0 * f64::EPSILON)
    }
}

/// The paper's bound on the Jacobi iteration from uniform vectors: after k steps no entry is off by more than
/// ρᵏ C/(1 − ρ).
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct APrioriBound {
    /// ρ.
    pub rho: f64,
    /// C, from the spread of the nodes' and the layers' total weights.
    pub constant: f64,
}

impl APrioriBound {
    /// The bound, if the exponents give one. It assumes no layer priors.
    pub fn new(multiplex: &Multiplex, exponents: Exponents) -> Option<Self> {
        if !exponents.is_unique() || multiplex.edge_count() == 0 {
            return None;
        }
        let layout = multiplex.layout();
        let (mut sums, mut rows) = (vec![0.0; layout.slot_count()], vec![1.0; layout.row_count()]);
        let layers = layout.pass(&rows, &mut sums);
        layout.combine(&vec![1.0; layers.len()], &sums, &mut rows);
        let spread = |totals: &[f64]| {
            let positive = || totals.iter().copied().filter(|&total| total > 0.0);
            libm::log(positive().fold(0.0, f64::max) / positive().fold(f64::INFINITY, f64::min))
        };
        let rho = exponents.rho();
        Some(Self { rho, constant: rho * spread(&rows) + spread(&layers) / exponents.beta })
    }

    /// The most by which an entry is off after this many iterations.
    pub fn error_after(&self, iterations: usize) -> f64 {
        libm::pow(self.rho, iterations as f64) * self.constant / (1.0 - self.rho)
    }

    /// The iterations that guarantee an error of at most `tolerance`.
    pub fn iterations_for(&self, tolerance: f64) -> usize {
        (libm::log((1.0 - self.rho) * tolerance / self.constant) / libm::log(self.rho)).ceil().max(1.0) as usize
    }
}
