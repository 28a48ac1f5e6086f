//! The default iteration: accelerate h until the bound of [`crate::map`] is under the tolerance.
//!
//! A large network starts with [`crate::lagged`], and goes on with h itself only if that falls short.

use plexrank_tensor::Multiplex;
use plexrank_tensor::layout::EdgeProduct;

use crate::anderson::Anderson;
use crate::lagged::Lagged;
use crate::map::{Map, into_scores};
use crate::step::{Problem, Step};
use crate::{Options, Progress, Scores, Solution, Start, Stop};

/// An extrapolation is undone if its residual is this many times the best so far. Acceleration minimises another norm,
/// so a little growth is normal.
const SETBACK: f64 = 2.0;
/// After this many passes without a better residual, extrapolations are undone unless they improve on it.
const PATIENCE: usize = 5;
/// In exact arithmetic a plain step always improves, so this many passes without a better residual are rounding.
const STALL: usize = 60;

/// The last application of a map.
struct Outcome {
    step: Step,
    image: Vec<f64>,
    stop: Stop,
}

struct Iteration<'a> {
    problem: &'a Problem<'a>,
    options: &'a Options,
    observer: &'a mut dyn FnMut(Progress),
    /// ln x, and whatever the map keeps behind it.
    iterate: Vec<f64>,
    passes: usize,
}

impl Iteration<'_> {
    /// Nothing if `map` gives up.
    fn accelerate(&mut self, mut map: impl FnMut(&[f64], &mut [f64]) -> Option<Step>) -> Option<Outcome> {
        let Options { exponents, tolerance, max_iterations, .. } = *self.options;
        let layout = self.problem.layout;
        let mut anderson = Anderson::new(layout, self.iterate.len() - layout.row_count());
        let mut image = vec![0.0; self.iterate.len()];
        let (mut best, mut since_best) = (f64::INFINITY, 0);
        loop {
            let step = map(&self.iterate, &mut image)?;
            self.passes += 1;
            let bound = step.error_bound(exponents);
            (self.observer)(Progress { iteration: self.passes, error: bound });
            since_best = if step.residual < best { 0 } else { since_best + 1 };
            best = best.min(step.residual);
            let allowed = if since_best < PATIENCE { SETBACK * best } else { best };
            let undo = anderson.extrapolated() && step.residual.total_cmp(&allowed).is_gt();
            let is_at_rounding =
                step.least_error_bound(exponents) > tolerance && step.residual <= step.rounding.nodes / 4.0;

            let stop = if bound <= tolerance {
                Stop::Converged
            } else if self.passes >= max_iterations {
                Stop::IterationLimit
            } else if undo {
                anderson.restart(&mut self.iterate);
                continue;
            } else if is_at_rounding || since_best >= STALL {
                Stop::RoundingLimit
            } else {
                anderson.advance(&mut self.iterate, &image, &step.drifts);
                continue;
            };
            return Some(Outcome { step, image, stop });
        }
    }

    /// Nothing where h itself may do better: its range is wider, and its allowance for rounding smaller.
    fn by_edges(&mut self, ln_layers: &[f64]) -> Option<Outcome> {
        let mut lagged = Lagged::new(self.problem);
        self.iterate.extend(lagged.guess(ln_layers));
        let outcome = self.accelerate(|iterate, image| lagged.apply(iterate, image));
        self.iterate.truncate(self.problem.layout.row_count());
        outcome.filter(|outcome| outcome.stop != Stop::RoundingLimit)
    }

    fn by_slots(&mut self) -> Outcome {
        let mut map = Map::new(self.problem);
        self.accelerate(|ln_x, image| Some(map.apply(ln_x, image))).expect("h never gives up")
    }
}

/// ln x, and a guess at ln t(x). Where all nodes are alike and all edges too, it is right.
fn start(multiplex: &Multiplex, problem: &Problem, start: &Start) -> (Vec<f64>, Vec<f64>) {
    let logs = |values: Vec<f64>| values.into_iter().map(libm::log).collect::<Vec<_>>();
    if let Start::Given(_) = start {
        return (logs(start.rows(multiplex)), logs(start.layers(multiplex)));
    }
    let layout = multiplex.layout();
    let entries = (0..layout.layer_count()).map(|layer| layout.entry_count(layer..layer + 1) as f64);
    (vec![0.0; layout.row_count()], problem.ln_layers(&logs(entries.collect())))
}

pub(crate) fn solve(multiplex: &Multiplex, options: &Options, observer: &mut dyn FnMut(Progress)) -> Solution {
    solve_with(multiplex, options, EdgeProduct::suits_few_passes(multiplex.layout()), observer)
}

fn solve_with(
    multiplex: &Multiplex,
    options: &Options,
    by_edges: bool,
    observer: &mut dyn FnMut(Progress),
) -> Solution {
    let (layout, problem) = (multiplex.layout(), Problem::new(multiplex, options));
    let (ln_x, ln_layers) = start(multiplex, &problem, &options.start);
    let mut iteration = Iteration { problem: &problem, options, observer, iterate: ln_x, passes: 0 };
    let quick = if by_edges { iteration.by_edges(&ln_layers) } else { None };
    let Outcome { mut step, mut image, stop } = quick.unwrap_or_else(|| iteration.by_slots());
    let (iterations, bound) = (iteration.passes, step.error_bound(options.exponents));
    drop(iteration);

    let mut representable = into_scores(&mut step.ln_layers);
    for rows in layout.sides() {
        representable &= into_scores(&mut image[rows.clone()]);
    }
    Solution {
        scores: Scores::from_rows(layout, &image, step.ln_layers),
        stop: if representable { stop } else { Stop::Underflow },
        iterations,
        nodes_converged_at: None,
        layers_converged_at: None,
        error_bound: (representable && bound.is_finite()).then_some(bound),
        unique: true,
    }
}

#[cfg(test)]
mod tests {
    use plexrank_tensor::{Generator, Random};

    use super::*;
    use crate::Exponents;

    /// Small networks never take the pass by edges of their own accord. The slots are checked in `tests/solver.rs`.
    #[test]
    fn the_bound_by_edges_is_never_under_the_error() {
        let mut random = Random::new(5, 0);
        let mut between = |low: f64, high: f64| low + (high - low) * random.unit();
        for seed in 0..1000 {
            let layers = [1, 2, 5, 40][seed % 4];
            let mut generator = Generator::new(12, layers, between(1.0, 50.0) as usize);
            generator.seed = seed as u64;
            generator.directed = seed % 3 == 0;
            generator.weight_orders = [0.0, 1.0, 12.0, 12.0, 150.0][seed % 5];
            let multiplex = generator.generate().unwrap();
            let beta = between(0.3, 8.0);
            let mut options = Options {
                exponents: Exponents { alpha: (1.0 + 2.0 / beta) / between(0.2, 0.96), beta },
                layer_weights: Some((0..layers).map(|_| between(0.1, 10.0)).collect()),
                tolerance: 1e-9,
                ..Options::default()
            };
            let truth = solve_with(&multiplex, &options, false, &mut |_| ());
            options.tolerance = libm::pow(10.0, between(-8.0, 0.0));
            let ours = solve_with(&multiplex, &options, true, &mut |_| ());
            if truth.stop != Stop::Converged {
                continue;
            }
            assert_eq!(ours.stop, Stop::Converged, "seed {seed}");
            let bound = ours.error_bound.unwrap() + 2.0 * truth.error_bound.unwrap();
            let all = |scores: &Scores| scores.sides().flatten().chain(&scores.layers).copied().collect::<Vec<_>>();
            for (ours, truth) in all(&ours.scores).into_iter().zip(all(&truth.scores)) {
                assert!((ours - truth).abs() <= bound * truth, "seed {seed}: {ours} against {truth}, bound {bound}");
            }
        }
    }
}
