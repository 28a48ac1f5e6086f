//! Versatility where the coupling dwarfs the edges, without ever forming c (L − 1) + μ.
//!
//! Let A = diag(A_1, …, A_L), and let P average a node's copies. The eigenproblem is Av − cL (I − P) v = μv, or
//!
//! ```text
//! μv = GAv,    G = θI + (1 − θ) P,    θ = μ/(μ + cL).
//! ```
//!
//! G is FFᵀ for the map (Fy)_il = √θ y_il + √((1 − θ)/L) y_i. So v = Fy, where y is the Perron vector of the symmetric,
//! non-negative FᵀAF, whose eigenvalue is μ. Idle copies drop out, which leaves y the slots followed by the rows.
//!
//! θ depends on μ. Each solve at a trial μ gives a better one, the Rayleigh quotient of its v, and these rise to the
//! true μ quadratically.

use plexrank_tensor::layout::{Layout, SlotColumns};

use crate::perron::{self, Operator, Perron, Stop, vector};
use crate::supra::state_components;
use crate::{Centrality, Options};

/// A smaller θ changes no score by as much as a rounding.
const SMALLEST_THETA: f64 = 1e-30;
/// The residuals of the first trial and of the last.
const TRIAL_TOLERANCES: (f64, f64) = (1e-3, 1e-8);
/// After a step this small the next is under [`SETTLED`], so a full solve is worth its cost.
const NEARLY_SETTLED: f64 = 1e-7;
/// A trial μ that leaves a residual under this is as good as the true one.
const SETTLED: f64 = 1e-13;
const MOST_TRIALS: usize = 60;

/// `least_added` is a lower bound on μ, in stored weights.
pub(super) fn solve(layout: &Layout, omega: &[f64], least_added: f64, options: &Options) -> Centrality {
    let mut folded = Folded {
        layout,
        columns: SlotColumns::new(layout),
        all_coupling: options.coupling / layout.weight_scale() * omega.len() as f64,
        trial: least_added,
        states: vec![0.0; layout.slot_count()],
        images: vec![0.0; layout.slot_count()],
        totals: vec![0.0; layout.row_count()],
    };
    let perron = folded.settle(options);

    let (own, shared) = folded.factors();
    let (slots, rows) = perron.vector.split_at(layout.slot_count());
    layout.combine(&vec![1.0; omega.len()], slots, &mut folded.totals);
    let squared_norm = own * own * vector::dot(slots, slots)
        + 2.0 * own * shared * vector::dot(rows, &folded.totals)
        + omega.len() as f64 * shared * shared * vector::dot(rows, rows);
    let (norm, all_weight) = (squared_norm.sqrt(), omega.iter().sum::<f64>());
    let mut by_row = folded.totals;
    layout.combine(omega, slots, &mut by_row);
    for (score, row) in by_row.iter_mut().zip(rows) {
        *score = (own * *score + all_weight * shared * row) / norm;
    }
    let eigenvalue = options.coupling * (omega.len() - 1) as f64 + perron.eigenvalue * layout.weight_scale();
    Centrality::single(layout.to_nodes(0, &by_row), &perron, all_weight * (own + shared) / norm, eigenvalue)
}

/// FᵀAF at a trial μ.
struct Folded<'a> {
    layout: &'a Layout,
    columns: SlotColumns<'a>,
    /// cL, in stored weights.
    all_coupling: f64,
    trial: f64,
    /// Fy and AFy on the slots, and the sum of AFy over each row.
    states: Vec<f64>,
    images: Vec<f64>,
    totals: Vec<f64>,
}

impl Folded<'_> {
    fn theta(&self) -> f64 {
        (self.trial / (self.trial + self.all_coupling)).max(SMALLEST_THETA)
    }

    /// F's factors on a slot's own entry, and on its row's.
    fn factors(&self) -> (f64, f64) {
        (self.theta().sqrt(), ((1.0 - self.theta()) / self.layout.layer_count() as f64).sqrt())
    }

    /// The Rayleigh quotient of Fy, and the relative residual that the trial μ leaves.
    fn next_trial(&self, perron: &Perron) -> (f64, f64) {
        let slots = &perron.vector[..self.layout.slot_count()];
        let (slot_mass, shortfall) = (vector::dot(slots, slots), perron.eigenvalue - self.trial);
        let slope = (slot_mass - self.theta()).max(0.0);
        (self.trial + shortfall / (1.0 - slope), slot_mass * shortfall.abs() / perron.eigenvalue)
    }

    /// Rough solves find μ, and a full one confirms it. Each starts from all ones, since the leader may change with μ.
    fn settle(&mut self, options: &Options) -> Perron {
        let (loosest, finest) = TRIAL_TOLERANCES;
        let (mut trials, mut products, mut movement) = (0, 0, 1.0f64);
        loop {
            trials += 1;
            let is_full = movement < NEARLY_SETTLED || trials == MOST_TRIALS;
            let tolerance = (movement * movement).clamp(finest, loosest);
            let mut perron =
                if is_full { perron::solve(self, options) } else { perron::sketch(self, tolerance, options) };
            products += perron.products;
            let (next, moved) = self.next_trial(&perron);
            if let Some(accuracy) = &mut perron.accuracy {
                accuracy.relative_error = accuracy.relative_error.max(moved / accuracy.gap.unwrap_or(1.0)).min(1.0);
            }
            if perron.stop != Stop::Converged || (is_full && moved <= SETTLED) {
                return Perron { products, ..perron };
            } else if trials == MOST_TRIALS {
                return Perron { products, stop: Stop::Stalled, ..perron };
            }
            self.trial = next;
            movement = moved;
        }
    }
}

impl Operator for Folded<'_> {
    /// Fᵀ1.
    fn ones(&self) -> Vec<f64> {
        let (layout, (own, shared)) = (self.layout, self.factors());
        let rows = std::iter::repeat_n(shared * layout.layer_count() as f64, layout.row_count());
        std::iter::repeat_n(own, layout.slot_count()).chain(rows).collect()
    }

    fn cost(&self) -> usize {
        self.layout.entry_count(0..self.layout.layer_count()) + 2 * self.layout.slot_count()
    }

    fn components(&self) -> Vec<u32> {
        state_components(self.layout)
    }

    fn apply(&mut self, y: &[f64], factor: f64, keep: f64, out: &mut [f64]) -> f64 {
        let (layout, (own, shared)) = (self.layout, self.factors());
        let layers = 0..layout.layer_count();
        let (slots, rows) = y.split_at(layout.slot_count());
        layout.for_each_tile(layers.clone(), &mut self.states, |tile, states| {
            for ((state, slot), &offset) in states.iter_mut().zip(&slots[tile.slots.clone()]).zip(layout.offsets(tile))
            {
                *state = own * slot + shared * rows[tile.first_row + usize::from(offset)];
            }
            0.0
        });
        self.columns.product(layers.clone(), &self.states, &mut self.images, |_, sums, images| {
            images.copy_from_slice(sums);
            0.0
        });
        layout.combine(&vec![1.0; layers.len()], &self.images, &mut self.totals);

        let (slots_out, rows_out) = out.split_at_mut(slots.len());
        vector::blend(slots_out, keep, factor * own, &self.images);
        vector::blend(rows_out, keep, factor * shared, &self.totals);
        vector::dot(y, out)
    }
}
