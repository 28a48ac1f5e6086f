//! Quick ways towards the solution of [`super::linear`]'s system. Its proof does not care how they fare.

use rayon::prelude::*;

use super::linear::{System, diagonal_at};
use crate::perron::vector::{self, CHUNK};

/// A round ends once it has lowered the residual's norm by this much, since its own rounding then takes over.
const ROUND_GAIN: f64 = 1e-15;
/// Or after this many steps without a new low.
const PATIENCE: usize = 200;

/// One round from `y`, whose `residual` is given and spoilt. `excess` and `aim` are as in [`System`].
pub(super) fn improve(
    system: &mut System,
    y: &mut [f64],
    residual: &mut [f64],
    aim: f64,
    excess: &(impl Fn(usize, f64, f64) -> f64 + Sync),
) {
    if system.matrix.is_symmetric() {
        conjugate_gradients(system, y, residual, aim, excess);
    } else {
        stabilised_biconjugate_gradients(system, y, residual, aim, excess);
    }
}

/// y += step · direction, and residual −= step · image. Returns residual · D⁻¹ residual, and whether the aim is met.
fn advance(
    diagonal: &[f64],
    (y, direction): (&mut [f64], &[f64]),
    (residual, image): (&mut [f64], &[f64]),
    step: f64,
    is_met: impl Fn(usize, f64, f64) -> bool + Sync,
) -> (f64, bool) {
    let of_chunk = |(chunk, (y, residual)): (usize, (&mut [f64], &mut [f64]))| {
        let (mut norm, mut met) = (0.0, true);
        for (entry, (y, residual)) in (chunk * CHUNK..).zip(y.iter_mut().zip(residual)) {
            let own = diagonal_at(diagonal, entry);
            *y += step * direction[entry];
            *residual -= step * image[entry];
            norm += *residual * *residual / own;
            met = met && is_met(entry, *residual, own * *y);
        }
        (norm, met)
    };
    let parts: Vec<_> = y.par_chunks_mut(CHUNK).zip(residual.par_chunks_mut(CHUNK)).enumerate().map(of_chunk).collect();
    (parts.iter().map(|part| part.0).sum(), parts.iter().all(|part| part.1))
}

/// direction = D⁻¹ towards + keep · direction, and image = K · direction. Returns direction · image.
fn aim_along(system: &mut System, towards: &[f64], keep: f64, direction: &mut [f64], image: &mut [f64]) -> f64 {
    let diagonal = system.diagonal;
    direction.par_chunks_mut(CHUNK).zip(image.par_chunks_mut(CHUNK)).enumerate().for_each(
        |(chunk, (direction, image))| {
            for (entry, (direction, image)) in (chunk * CHUNK..).zip(direction.iter_mut().zip(image)) {
                let own = diagonal_at(diagonal, entry);
                *direction = towards[entry] / own + keep * *direction;
                *image = own * *direction;
            }
        },
    );
    system.apply(direction, -1.0, image)
}

fn conjugate_gradients(
    system: &mut System,
    y: &mut [f64],
    residual: &mut [f64],
    aim: f64,
    excess: &(impl Fn(usize, f64, f64) -> f64 + Sync),
) {
    let (mut direction, mut image) = (vec![0.0; y.len()], vec![0.0; y.len()]);
    let (first, _) = advance(system.diagonal, (y, &direction), (residual, &image), 0.0, |_, _, _| false);
    let (mut norm, mut momentum) = (first, 0.0);
    while norm > first * ROUND_GAIN * ROUND_GAIN && system.products < system.max_products {
        let curvature = aim_along(system, residual, momentum, &mut direction, &mut image);
        if !(curvature > 0.0 && curvature.is_finite()) {
            return;
        }
        let is_met = |entry, residual, own| excess(entry, residual, own) <= aim;
        let (next, met) = advance(system.diagonal, (y, &direction), (residual, &image), norm / curvature, is_met);
        if met {
            return;
        }
        momentum = next / norm;
        norm = next;
    }
}

/// It may diverge, so `y` changes only if the residual has fallen.
fn stabilised_biconjugate_gradients(
    system: &mut System,
    y: &mut [f64],
    residual: &mut [f64],
    aim: f64,
    excess: &(impl Fn(usize, f64, f64) -> f64 + Sync),
) {
    let [mut scaled, mut image, mut second_image] = [(); 3].map(|()| vec![0.0; y.len()]);
    let (shadow, mut direction, mut moved) = (residual.to_vec(), residual.to_vec(), y.to_vec());
    let (first, _) = advance(system.diagonal, (&mut moved, &scaled), (residual, &image), 0.0, |_, _, _| false);
    let (mut overlap, mut lowest, mut setbacks) = (vector::dot(&shadow, residual), first, 0);
    let is_met = |entry, residual, own| excess(entry, residual, own) <= aim;
    while lowest > first * ROUND_GAIN * ROUND_GAIN && setbacks < PATIENCE && system.products < system.max_products {
        aim_along(system, &direction, 0.0, &mut scaled, &mut image);
        let step = overlap / vector::dot(&shadow, &image);
        let (mut norm, mut met) = advance(system.diagonal, (&mut moved, &scaled), (residual, &image), step, is_met);
        let mut second_step = 1.0;
        if !met {
            aim_along(system, residual, 0.0, &mut scaled, &mut second_image);
            second_step = vector::dot(&second_image, residual) / vector::dot(&second_image, &second_image);
            (norm, met) =
                advance(system.diagonal, (&mut moved, &scaled), (residual, &second_image), second_step, is_met);
        }
        setbacks += 1;
        if norm < lowest {
            lowest = norm;
            setbacks = 0;
            y.copy_from_slice(&moved);
        }
        if met || !norm.is_finite() {
            return;
        }
        let next = vector::dot(&shadow, residual);
        vector::blend(&mut direction, 1.0, -second_step, &image);
        vector::blend(&mut direction, next / overlap * step / second_step, 1.0, residual);
        overlap = next;
    }
}
