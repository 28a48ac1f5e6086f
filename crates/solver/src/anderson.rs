//! Anderson acceleration of u ← g(u), here with u in logarithms.
//!
//! With the residual f = g(u) − u and the differences ΔF and ΔG of the last few steps, the next iterate is
//! g(u) − ΔG γ, where γ minimises ‖f − ΔF γ‖. The proof never relies on how an iterate was found, so the differences
//! are kept in single precision.

use std::ops::Range;

use multiversion::multiversion;
use plexrank_tensor::layout::Layout;
use rayon::prelude::*;

const DEPTH: usize = 5;
/// Single precision leaves nothing of directions whose squared length is under this.
const NEGLIGIBLE: f64 = 1e-12;

/// The past of one stretch of u.
struct History {
    range: Range<usize>,
    /// Its place among the drifts.
    side: usize,
    residual: Vec<f64>,
    image: Vec<f64>,
    residual_steps: [Vec<f32>; DEPTH],
    image_steps: [Vec<f32>; DEPTH],
}

pub(crate) struct Anderson<'a> {
    layout: &'a Layout,
    blocks: Vec<History>,
    /// The iterates seen since the last restart.
    seen: usize,
    gram: [[f64; DEPTH]; DEPTH],
}

impl<'a> Anderson<'a> {
    /// u is the rows, and then `extra` values that have a drift of their own.
    pub(crate) fn new(layout: &'a Layout, extra: usize) -> Self {
        let rest = layout.row_count()..layout.row_count() + extra;
        let history = |range: &Range<usize>| History {
            range: range.clone(),
            side: layout.sides().partition_point(|side| side.end <= range.start),
            residual: vec![0.0; range.len()],
            image: vec![0.0; range.len()],
            residual_steps: std::array::from_fn(|_| vec![0.0; range.len()]),
            image_steps: std::array::from_fn(|_| vec![0.0; range.len()]),
        };
        let blocks = layout.blocks().par_iter().chain((extra > 0).then_some(&rest)).map(history).collect();
        Self { layout, blocks, seen: 0, gram: Default::default() }
    }

    fn split<'u>(&self, u: &'u mut [f64]) -> Vec<&'u mut [f64]> {
        let (rows, extra) = u.split_at_mut(self.layout.row_count());
        let mut parts = self.layout.split_blocks(rows);
        parts.push(extra);
        parts
    }

    /// Whether the present iterate is an extrapolation, and not a plain step.
    pub(crate) fn extrapolated(&self) -> bool {
        self.seen > 1
    }

    /// Drops the history, and puts in `u` the plain step from the iterate before.
    pub(crate) fn restart(&mut self, u: &mut [f64]) {
        self.seen = 0;
        self.split(u).into_iter().zip(&self.blocks).for_each(|(u, past)| u.copy_from_slice(&past.image));
    }

    /// Moves `u` to the next iterate, given its image and each side's drift.
    pub(crate) fn advance(&mut self, u: &mut [f64], image: &[f64], drifts: &[f64]) {
        let (kept, newest) = (self.seen.min(DEPTH), (self.seen + DEPTH - 1) % DEPTH);
        self.seen += 1;
        let record = |past: &mut History| {
            record(past, &u[past.range.clone()], &image[past.range.clone()], drifts[past.side], newest);
            let steps = &past.residual_steps;
            let products = |step: usize| (dot(&steps[step], &steps[newest]), dot(&steps[step], &past.residual));
            std::array::from_fn(|step| if step < kept { products(step) } else { (0.0, 0.0) })
        };
        let products: Vec<[(f64, f64); DEPTH]> = self.blocks.par_iter_mut().map(record).collect();
        let mut targets = [0.0; DEPTH];
        for step in 0..kept {
            let product = products.iter().map(|block| block[step].0).sum();
            self.gram[step][newest] = product;
            self.gram[newest][step] = product;
            targets[step] = products.iter().map(|block| block[step].1).sum();
        }
        let mix = self.least_squares(&targets[..kept]);
        let blocks = self.split(u).into_par_iter().zip(&self.blocks);
        blocks.for_each(|(u, past)| extrapolate(past, &mix, u));
    }

    fn least_squares(&self, targets: &[f64]) -> Vec<f64> {
        let kept = targets.len();
        let lengths: Vec<f64> = (0..kept).map(|step| self.gram[step][step].sqrt().max(1e-150)).collect();
        let ridge = |a, b| if a == b { NEGLIGIBLE } else { 0.0 };
        let equation = |a: usize| {
            let gram = (0..kept).map(|b| self.gram[a][b] / (lengths[a] * lengths[b]) + ridge(a, b));
            gram.chain([targets[a] / lengths[a]]).collect()
        };
        let Some(solution) = solve_positive_definite((0..kept).map(equation).collect()) else { return Vec::new() };
        let mix: Vec<f64> = solution.iter().zip(&lengths).map(|(mix, length)| mix / length).collect();
        if mix.iter().all(|mix| mix.is_finite()) { mix } else { Vec::new() }
    }
}

/// Each equation ends in its right side. Elimination needs no pivoting here, and fails if the matrix is not definite.
fn solve_positive_definite(mut equations: Vec<Vec<f64>>) -> Option<Vec<f64>> {
    let size = equations.len();
    for step in 0..size {
        let (done, later) = equations.split_at_mut(step + 1);
        let pivot = Some(&done[step]).filter(|equation| equation[step] > 0.0)?;
        for equation in later {
            let factor = equation[step] / pivot[step];
            equation.iter_mut().zip(pivot).for_each(|(entry, above)| *entry -= factor * above);
        }
    }
    let mut solution = vec![0.0; size];
    for (row, equation) in equations.iter().enumerate().rev() {
        let known: f64 = (row + 1..size).map(|column| equation[column] * solution[column]).sum();
        solution[row] = (equation[size] - known) / equation[row];
    }
    Some(solution)
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn record(past: &mut History, u: &[f64], image: &[f64], drift: f64, newest: usize) {
    let steps = past.residual_steps[newest].iter_mut().zip(&mut past.image_steps[newest]);
    let last = past.residual.iter_mut().zip(&mut past.image);
    for (((residual_step, image_step), (last_residual, last_image)), (u, image)) in
        steps.zip(last).zip(u.iter().zip(image))
    {
        let image = image - drift;
        *residual_step = (image - u - *last_residual) as f32;
        *image_step = (image - *last_image) as f32;
        *last_residual = image - u;
        *last_image = image;
    }
}

/// In lanes that the compiler can vectorise. It does not once two such sums share a loop.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn dot<T: Copy + Into<f64>>(step: &[f32], other: &[T]) -> f64 {
    let ((step, step_rest), (other, other_rest)) = (step.as_chunks::<8>(), other.as_chunks::<8>());
    let mut lanes = [0.0; 8];
    for (step, other) in step.iter().zip(other) {
        for lane in 0..8 {
            lanes[lane] += f64::from(step[lane]) * other[lane].into();
        }
    }
    step_rest.iter().zip(other_rest).map(|(&step, &other)| f64::from(step) * other.into()).chain(lanes).sum()
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn extrapolate(past: &History, mix: &[f64], u: &mut [f64]) {
    u.copy_from_slice(&past.image);
    for (steps, mix) in past.image_steps.iter().zip(mix) {
        u.iter_mut().zip(steps).for_each(|(u, &step)| *u -= mix * f64::from(step));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn elimination_solves_a_definite_system_and_refuses_another() {
        let definite = vec![vec![4.0, 2.0, 0.0, 0.0], vec![2.0, 5.0, 2.0, -2.0], vec![0.0, 2.0, 3.0, 5.0]];
        assert_eq!(solve_positive_definite(definite), Some(vec![1.0, -2.0, 3.0]));
        assert_eq!(solve_positive_definite(vec![vec![1.0, 2.0, 1.0], vec![2.0, 1.0, 1.0]]), None);
    }
}
