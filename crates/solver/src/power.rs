//! The paper's two iterations, with its stopping rule: max(‖Δx‖/‖x‖, ‖Δt‖/‖t‖) < tolerance.

use plexrank_tensor::{Multiplex, sum_by};
use rayon::prelude::*;

use crate::map::{Map, into_scores, normalise};
use crate::span::Span;
use crate::step::Problem;
use crate::{Method, Options, Progress, Scores, Solution, Stop};

fn relative_change(old: &[f64], new: &[f64]) -> f64 {
    let moved = sum_by(new.len(), |index| (new[index] - old[index]) * (new[index] - old[index]));
    (moved / sum_by(new.len(), |index| new[index] * new[index])).sqrt()
}

pub(crate) fn solve(multiplex: &Multiplex, options: &Options, observer: &mut dyn FnMut(Progress)) -> Solution {
    let layout = multiplex.layout();
    let problem = Problem::new(multiplex, options);
    let normalise_sides = |x: &mut [f64]| layout.sides().iter().for_each(|rows| normalise(&mut x[rows.clone()]));
    let (mut x, mut t) = (options.start.rows(multiplex), options.start.layers(multiplex));
    normalise_sides(&mut x);
    normalise(&mut t);

    let mut sums = vec![0.0; layout.slot_count()];
    let mut dots = layout.pass(&x, &mut sums);
    let mut next_x = vec![0.0; x.len()];
    let (mut iterations, mut stop, mut converged_at) = (0, Stop::IterationLimit, [None; 2]);
    while stop == Stop::IterationLimit && iterations < options.max_iterations {
        layout.combine(&t, &sums, &mut next_x);
        let root = 1.0 / options.exponents.alpha;
        next_x.par_iter_mut().with_min_len(1 << 12).for_each(|value| *value = libm::pow(*value, root));
        normalise_sides(&mut next_x);
        let old_dots = std::mem::replace(&mut dots, layout.pass(&next_x, &mut sums));
        let source = if options.method == Method::Jacobi { &old_dots } else { &dots };
        let mut next_t = problem.ln_layers(&source.iter().copied().map(libm::log).collect::<Vec<_>>());
        into_scores(&mut next_t);

        let changes = [relative_change(&x, &next_x), relative_change(&t, &next_t)];
        if changes.iter().any(|change| change.is_nan()) {
            stop = Stop::Underflow;
            break;
        }
        iterations += 1;
        std::mem::swap(&mut x, &mut next_x);
        t = next_t;
        for (at, change) in converged_at.iter_mut().zip(changes) {
            *at = (change < options.tolerance).then(|| at.unwrap_or(iterations));
        }
        observer(Progress { iteration: iterations, error: changes[0].max(changes[1]) });
        if converged_at.iter().all(Option::is_some) {
            stop = Stop::Converged;
        }
    }
    drop(sums);

    let unique = options.exponents.is_unique();
    let positive = x.iter().all(|value| value.is_normal())
        && (0..t.len()).all(|layer| t[layer].is_normal() || multiplex.layer_edge_count(layer) == 0);
    Solution {
        error_bound: (unique && positive)
            .then(|| error_bound(&mut Map::new(&problem), options, &x, &t))
            .filter(|bound| bound.is_finite()),
        scores: Scores::from_rows(layout, &x, t),
        stop: if unique && !positive { Stop::Underflow } else { stop },
        iterations,
        nodes_converged_at: converged_at[0],
        layers_converged_at: converged_at[1],
        unique,
    }
}

/// What one more pass proves of the last iterate.
fn error_bound(map: &mut Map, options: &Options, x: &[f64], t: &[f64]) -> f64 {
    let ln_x: Vec<f64> = x.iter().copied().map(libm::log).collect();
    let step = map.apply(&ln_x, &mut vec![0.0; x.len()]);
    let nodes = step.distance(options.exponents, step.residual);
    let lag = Span::over(t.iter().zip(&step.ln_layers).map(|(&t, ln_layer)| libm::log(t) - ln_layer)).width();
    step.relative_error(nodes.max(lag + 2.0 / options.exponents.beta * nodes + 2.0 * step.rounding.layers))
}
