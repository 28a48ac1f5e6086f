//! The default iteration: accelerate h until the bound of [`crate::map`] is under the tolerance.

use plexrank_tensor::Multiplex;

use crate::anderson::Anderson;
use crate::map::{Map, Step, into_scores};
use crate::{Exponents, Options, Progress, Scores, Solution, Start, Stop};

/// An extrapolation is undone if its residual is this many times the best so far. Acceleration minimises another norm,
/// so a little growth is normal.
const SETBACK: f64 = 2.0;
/// After this many passes without a better residual, extrapolations are undone unless they improve on it.
const PATIENCE: usize = 5;
/// In exact arithmetic a plain step always improves, so this many passes without a better residual are rounding.
const STALL: usize = 60;

/// The relative error of h(x) and t(x), if the residual were `residual`.
fn error_bound(step: &Step, exponents: Exponents, residual: f64) -> f64 {
    let distance = step.distance(exponents, residual);
    let nodes = exponents.kappa() * distance + step.rounding.nodes;
    step.relative_error(nodes.max(2.0 / exponents.beta * distance + step.rounding.layers))
}

pub(crate) fn solve(multiplex: &Multiplex, options: &Options, observer: &mut dyn FnMut(Progress)) -> Solution {
    let layout = multiplex.layout();
    let (mut map, mut anderson) = (Map::new(multiplex, options), Anderson::new(layout));
    let mut ln_x = match options.start {
        Start::Given(_) => options.start.rows(multiplex).into_iter().map(libm::log).collect(),
        _ => vec![0.0; layout.row_count()],
    };
    let mut image = vec![0.0; ln_x.len()];
    let (mut iterations, mut best, mut best_at) = (0, f64::INFINITY, 0);

    let (mut step, bound, stop) = loop {
        iterations += 1;
        let step = map.apply(&ln_x, &mut image);
        let bound = error_bound(&step, options.exponents, step.residual);
        observer(Progress { iteration: iterations, error: bound });
        if step.residual < best {
            best = step.residual;
            best_at = iterations;
        }
        let allowed = if iterations - best_at < PATIENCE { SETBACK * best } else { best };
        let undo = anderson.extrapolated() && step.residual.total_cmp(&allowed).is_gt();
        let out_of_reach = error_bound(&step, options.exponents, 0.0) > options.tolerance;

        if bound <= options.tolerance {
            break (step, bound, Stop::Converged);
        } else if iterations >= options.max_iterations {
            break (step, bound, Stop::IterationLimit);
        } else if undo {
            anderson.restart(&mut ln_x);
        } else if (out_of_reach && step.residual <= step.rounding.nodes / 4.0) || iterations - best_at >= STALL {
            break (step, bound, Stop::RoundingLimit);
        } else {
            anderson.advance(&mut ln_x, &image, &step.drifts);
        }
    };
    drop((map, anderson));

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
