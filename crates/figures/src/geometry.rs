//! Clipping to the unit square, and thinning. plotters would move a point that is out of range to the edge.

use crate::Point;

/// How far inside each side of the unit square a point lies.
const SIDES: [fn(Point) -> f64; 4] = [|point| point.0, |point| 1.0 - point.0, |point| point.1, |point| 1.0 - point.1];

pub(crate) fn is_inside(point: Point) -> bool {
    SIDES.iter().all(|depth| depth(point) >= -1e-9)
}

fn crossing(from: Point, to: Point, depth: fn(Point) -> f64) -> Point {
    let share = depth(from) / (depth(from) - depth(to));
    (from.0 + share * (to.0 - from.0), from.1 + share * (to.1 - from.1))
}

/// By Sutherland and Hodgman's method.
pub(crate) fn clip_polygon(points: Vec<Point>) -> Vec<Point> {
    SIDES.into_iter().fold(points, |points, depth| {
        let mut kept = Vec::new();
        for (&from, &to) in points.iter().zip(points.iter().cycle().skip(1)) {
            kept.extend((depth(from) >= 0.0).then_some(from));
            kept.extend(((depth(from) >= 0.0) != (depth(to) >= 0.0)).then(|| crossing(from, to, depth)));
        }
        kept
    })
}

/// The pieces of a line that lie inside. A point that is not finite breaks the line.
pub(crate) fn clip_line(points: &[Point]) -> Vec<Vec<Point>> {
    let mut pieces: Vec<Vec<Point>> = Vec::new();
    for pair in points.windows(2).filter(|pair| (pair[0].0 + pair[0].1 + pair[1].0 + pair[1].1).is_finite()) {
        let clipped = SIDES.into_iter().try_fold((pair[0], pair[1]), |(from, to), depth| {
            match (depth(from) >= 0.0, depth(to) >= 0.0) {
                (true, true) => Some((from, to)),
                (true, false) => Some((from, crossing(from, to, depth))),
                (false, true) => Some((crossing(from, to, depth), to)),
                (false, false) => None,
            }
        });
        match (clipped, pieces.last_mut()) {
            (Some((from, to)), Some(piece)) if piece.last() == Some(&from) => piece.push(to),
            (Some((from, to)), _) => pieces.push(vec![from, to]),
            (None, _) => {}
        }
    }
    pieces
}

/// Drops points within `gap` of the one kept before, but never the last.
pub(crate) fn thin(mut points: Vec<Point>, gap: f64) -> Vec<Point> {
    let last = points.last().copied();
    points.dedup_by(|next, kept| (next.0 - kept.0).abs() + (next.1 - kept.1).abs() < gap);
    points.extend(last.filter(|last| points.last() != Some(last)));
    points
}
