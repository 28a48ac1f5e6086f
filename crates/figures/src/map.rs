//! Maps, in the equirectangular projection that is true at their middle latitude. See `assets/CREDIT.md`.

use crate::{Axis, Color, Panel, Point, Style};

const OUTLINES: &str = include_str!("../assets/land.txt");
const LAND: Color = Color(238, 236, 228);
const WATER: Color = Color(222, 236, 246);

/// A square part of the Earth, for a square panel.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct MapWindow {
    centre: Point,
    /// Half its width and height, in degrees.
    reach: Point,
}

impl MapWindow {
    /// A window that shows these (longitude, latitude) points with room around them.
    pub fn around(points: &[Point]) -> Self {
        Self::scaled_around(points, 1.6)
    }

    /// A window that these points fill.
    pub fn close_around(points: &[Point]) -> Self {
        Self::scaled_around(points, 1.1)
    }

    fn scaled_around(points: &[Point], scale: f64) -> Self {
        let span = |part: fn(&Point) -> f64| {
            let (low, high) = points
                .iter()
                .map(part)
                .fold((360.0f64, -360.0f64), |(low, high), value| (low.min(value), high.max(value)));
            (low.midpoint(high), (high - low).max(0.0) / 2.0)
        };
        let ((longitude, across), (latitude, up)) = (span(|point| point.0), span(|point| point.1));
        let squeeze = libm::cos(latitude.to_radians()).max(0.2);
        let reach = (across * squeeze).max(up).max(0.005);
        let reach = (scale * reach).min(reach + 10.0);
        Self { centre: (longitude, latitude), reach: (reach / squeeze, reach) }
    }

    /// Where to draw dots, given each one's place and its radius as a share of the window's side. One that would cover
    /// an earlier one moves outwards on a spiral until it is clear.
    pub fn apart(&self, dots: &[(Point, f64)]) -> Vec<Point> {
        let side = (2.0 * self.reach.0, 2.0 * self.reach.1);
        let mut placed: Vec<(Point, f64)> = Vec::new();
        for &(at, radius) in dots {
            let along_spiral = |step: u32| {
                let (distance, angle) = (0.002 * f64::from(step), 2.4 * f64::from(step));
                (at.0 + side.0 * distance * libm::cos(angle), at.1 + side.1 * distance * libm::sin(angle))
            };
            let is_clear = |own: &Point| {
                let distance = |other: Point| libm::hypot((own.0 - other.0) / side.0, (own.1 - other.1) / side.1);
                let inside =
                    (own.0 - self.centre.0).abs() < self.reach.0 && (own.1 - self.centre.1).abs() < self.reach.1;
                inside && placed.iter().all(|&(other, own_radius)| distance(other) >= 0.9 * (radius + own_radius))
            };
            placed.push(((0..300).map(along_spiral).find(is_clear).unwrap_or(at), radius));
        }
        placed.into_iter().map(|dot| dot.0).collect()
    }

    /// A panel in degrees, with the coasts drawn.
    pub fn panel(&self) -> Panel {
        let (west, east) = (self.centre.0 - self.reach.0, self.centre.0 + self.reach.0);
        let (south, north) = (self.centre.1 - self.reach.1, self.centre.1 + self.reach.1);
        let mut panel =
            Panel::new(Axis::new("longitude (°)").range(west, east), Axis::new("latitude (°)").range(south, north));
        panel.rectangle((west, south.max(-90.0)), (east, north.min(90.0)), Style::new(WATER));
        for (kind, steps) in OUTLINES.lines().filter_map(|line| line.split_once(' ')) {
            let steps: Vec<f64> = steps.split(' ').filter_map(|step| step.parse().ok()).collect();
            let walk = |at: &mut Point, step: &[f64]| {
                *at = (at.0 + step[0], at.1 + step[1]);
                Some((at.0 / 100.0, at.1 / 100.0))
            };
            let ring: Vec<Point> = steps.chunks_exact(2).scan((0.0, 0.0), walk).collect();
            for turn in [-360.0, 0.0, 360.0] {
                let ring = || ring.iter().map(move |&(x, y)| (x + turn, y));
                if ring().any(|point| point.0 > west)
                    && ring().any(|point| point.0 < east)
                    && ring().any(|point| point.1 > south)
                    && ring().any(|point| point.1 < north)
                {
                    panel.area(ring(), Style::new(if kind == "land" { LAND } else { WATER }));
                    panel.line(ring(), Style::new(Color::GREY).size(0.6));
                }
            }
        }
        panel
    }
}
