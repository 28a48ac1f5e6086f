//! A layout in which distances on the page follow those in the graph, by the stochastic descent of Zheng, Pawar and
//! Goodman (IEEE TVCG 25, 2019). It is quadratic in the nodes, and gives the same bits on every machine.

use std::collections::VecDeque;

use plexrank_figures::Point;
use plexrank_tensor::observer::checkpoint;
use plexrank_tensor::{Neighbours, Random};

const ROUNDS: u32 = 30;
const LAST_STEP: f64 = 0.05;

fn hops_from(start: usize, count: usize, neighbours: &Neighbours) -> Vec<Option<u32>> {
    let (mut hops, mut queue) = (vec![None; count], VecDeque::from([(start, 0)]));
    hops[start] = Some(0);
    while let Some((node, own)) = queue.pop_front() {
        for &next in neighbours.of(node) {
            if hops[next as usize].is_none() {
                hops[next as usize] = Some(own + 1);
                queue.push_back((next as usize, own + 1));
            }
        }
    }
    hops
}

/// A place for each of `count` nodes, in the square from −1 to 1.
pub(super) fn layout(count: usize, edges: &[(u32, u32)], seed: u64) -> Vec<Point> {
    let neighbours = Neighbours::new(count, || edges.iter().flat_map(|&(a, b)| [(a, b), (b, a)]));
    let hops: Vec<_> = (0..count).map(|node| hops_from(node, count, &neighbours)).collect();
    // Nodes that no path joins keep a distance that puts small components at the rim.
    let longest = f64::from(hops.iter().flatten().flatten().copied().max().unwrap_or(0)).max(2.0);
    let distance = |a: usize, b: usize| hops[a][b].map_or(0.6 * longest + 0.5, f64::from);
    let mut pairs: Vec<(usize, usize)> = (0..count).flat_map(|a| (0..a).map(move |b| (a, b))).collect();

    let mut random = Random::new(seed, 0);
    let mut places: Vec<Point> = (0..count).map(|_| (random.unit(), random.unit())).collect();
    let first_step = longest * longest;
    for round in 0..ROUNDS {
        checkpoint();
        let step = first_step * libm::pow(LAST_STEP / first_step, f64::from(round) / f64::from(ROUNDS - 1));
        random.shuffle(&mut pairs);
        for &(a, b) in &pairs {
            let (wanted, (x, y)) = (distance(a, b), (places[a].0 - places[b].0, places[a].1 - places[b].1));
            let actual = (x * x + y * y).sqrt().max(1e-9);
            let pull = (step / (wanted * wanted)).min(1.0) * (actual - wanted) / (2.0 * actual);
            places[a] = (places[a].0 - pull * x, places[a].1 - pull * y);
            places[b] = (places[b].0 + pull * x, places[b].1 + pull * y);
        }
    }
    in_unit_square(places)
}

fn in_unit_square(places: Vec<Point>) -> Vec<Point> {
    let span = |part: fn(&Point) -> f64| {
        let low = places.iter().map(part).fold(f64::INFINITY, f64::min);
        let high = places.iter().map(part).fold(f64::NEG_INFINITY, f64::max);
        (low.midpoint(high), (high - low) / 2.0)
    };
    let ((x, across), (y, up)) = (span(|place| place.0), span(|place| place.1));
    let reach = across.max(up).max(1e-9);
    places.iter().map(|place| ((place.0 - x) / reach, (place.1 - y) / reach)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ring_becomes_a_circle() {
        let ring: Vec<(u32, u32)> = (0..24).map(|node| (node, (node + 1) % 24)).collect();
        let places = layout(24, &ring, 1);
        assert!(places.iter().all(|place| (place.0.hypot(place.1) - 1.0).abs() < 0.1), "{places:?}");
        let length = |&(a, b): &(u32, u32)| {
            let (a, b) = (places[a as usize], places[b as usize]);
            (a.0 - b.0).hypot(a.1 - b.1)
        };
        assert!(ring.iter().map(length).all(|length| (length - std::f64::consts::TAU / 24.0).abs() < 0.05));
    }
}
