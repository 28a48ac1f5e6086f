//! Perron vectors of matrices that are written out: S, Sᵀ, SSᵀ, SᵀS and the directed aggregate.

use plexrank_tensor::{Multiplex, Neighbours};

use super::states::States;
use super::{Pattern, Side, Totals, explicit};
use crate::perron::{self, Gram, Operator, Perron, Sparse};
use crate::{Centrality, Error, Options, eig_ver};

/// Where the coupling's part of the eigenvalue is this many times the edges', rounding can choose the leaders.
const LARGEST_SHIFT: f64 = 1e5;

/// Scores from an eigenvector of states.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Eigenvector {
    /// The scores, with what is known of them.
    pub centrality: Centrality,
    /// For each of [`Options::watched`], its states on the scale of the scores.
    pub watched: Vec<Vec<f64>>,
}

/// Whether some walk along the edges comes back. Those without a way on are removed, until none is left or all have one.
fn has_cycle(multiplex: &Multiplex) -> bool {
    let nodes = multiplex.node_count();
    let (sources, mut ways_on) =
        (Neighbours::new(nodes, || multiplex.arcs().map(|(a, b)| (b, a))), vec![0usize; nodes]);
    multiplex.arcs().for_each(|(source, _)| ways_on[source as usize] += 1);
    let mut ends: Vec<usize> = (0..nodes).filter(|&node| ways_on[node] == 0).collect();
    while let Some(end) = ends.pop() {
        for &source in sources.of(end) {
            ways_on[source as usize] -= 1;
            ends.extend((ways_on[source as usize] == 0).then_some(source as usize));
        }
    }
    ways_on.iter().any(|&ways| ways > 0)
}

struct Problem<'a> {
    multiplex: &'a Multiplex,
    options: &'a Options,
    omega: Vec<f64>,
    coupling: f64,
    scale: f64,
}

impl<'a> Problem<'a> {
    fn new(multiplex: &'a Multiplex, options: &'a Options) -> Result<Self, Error> {
        let omega = options.omega(multiplex)?;
        let coupling = if omega.len() > 1 { options.coupling } else { 0.0 };
        Ok(Self { multiplex, options, omega, coupling, scale: multiplex.layout().weight_scale().max(coupling) })
    }

    fn matrix(&self, side: Side) -> Result<(Sparse, States<'static>), Error> {
        explicit::build(
            self.multiplex,
            self.options.pattern,
            side,
            |weight| weight / self.scale,
            self.coupling / self.scale,
        )
    }

    /// `radius` and `shift` are those of the scaled S.
    fn finish(&self, perron: &Perron, states: &States, roots: &[f64], radius: f64, shift: f64) -> Eigenvector {
        let Totals { scores, watched } =
            states.totals(&perron.vector, roots, self.multiplex.node_count(), &self.omega, &self.options.watched);
        let mut centrality = Centrality::single(scores, perron, self.omega.iter().sum(), radius * self.scale);
        centrality.separated &= shift <= LARGEST_SHIFT * (radius - shift);
        Eigenvector { centrality, watched }
    }
}

/// [`eig_ver`] for any layers and any [`Pattern`]: Σ_l ω_l of the states in the Perron vector of S or Sᵀ.
pub fn supra_eig(multiplex: &Multiplex, side: Side, options: &Options) -> Result<Eigenvector, Error> {
    if options.pattern == Pattern::Categorical && !multiplex.is_directed() && options.watched.is_empty() {
        return Ok(Eigenvector { centrality: eig_ver(multiplex, options)?, watched: Vec::new() });
    }
    let problem = Problem::new(multiplex, options)?;
    if !has_cycle(multiplex) {
        return Err(Error::NoCycle);
    }
    let (matrix, states) = problem.matrix(side)?;
    let (roots, shift) = (matrix.ones(), matrix.shift);
    let perron = matrix.perron(options).ok_or(Error::NoCycle)?;
    Ok(problem.finish(&perron, &states, &roots, perron.eigenvalue, shift))
}

/// HITS versatility: the hubs from SSᵀ, or the authorities from SᵀS. The scores sum to 1, and the eigenvalue is the
/// largest singular value of S.
pub fn hits_ver(multiplex: &Multiplex, side: Side, options: &Options) -> Result<Eigenvector, Error> {
    // Three layers that are all coupled have triangles, so a symmetric S has no other eigenvalue of the largest size.
    let is_perron = options.pattern == Pattern::Categorical && !multiplex.is_directed() && multiplex.layer_count() >= 3;
    let mut found = if is_perron {
        supra_eig(multiplex, side, options)?
    } else {
        let problem = Problem::new(multiplex, options)?;
        let (outer, states) = problem.matrix(side)?;
        let inner = problem.matrix(if side == Side::Outgoing { Side::Incoming } else { Side::Outgoing })?.0;
        let is_temporal = options.pattern == Pattern::Temporal;
        let (roots, shift) = (outer.ones(), if is_temporal { problem.coupling / problem.scale } else { outer.shift });
        let perron = perron::solve(&mut Gram::new(outer, inner, shift), options);
        problem.finish(&perron, &states, &roots, perron.eigenvalue.sqrt(), shift)
    };
    let Totals { scores, watched } = Totals { scores: found.centrality.scores, watched: found.watched }.with_sum_one();
    found.centrality.scores = scores;
    found.watched = watched;
    Ok(found)
}

/// [`agg_eig`](crate::agg_eig) for directed layers: the Perron vector of Σ_l ω_l A_l, or of its transpose.
pub fn directed_agg_eig(multiplex: &Multiplex, side: Side, options: &Options) -> Result<Centrality, Error> {
    let omega = options.omega(multiplex)?;
    let (heaviest, largest) = (multiplex.weight_range().1, omega.iter().copied().fold(0.0, f64::max));
    let mut rows = vec![Vec::new(); multiplex.node_count()];
    for arc in (0..omega.len()).flat_map(|layer| multiplex.layer_entries(layer)) {
        let (row, column) = if side == Side::Outgoing { (arc.source, arc.target) } else { (arc.target, arc.source) };
        rows[row].push((column, omega[arc.layer] / largest * (arc.weight / heaviest)));
    }
    let mut matrix = Sparse::default();
    rows.into_iter().for_each(|row| matrix.push_row(row.into_iter()));
    let perron = matrix.perron(options).ok_or(Error::NoCycle)?;
    Ok(Centrality::single(perron.vector.clone(), &perron, 1.0, perron.eigenvalue * heaviest * largest))
}
