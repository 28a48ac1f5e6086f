//! plotters' SVG backend, addressed in fractional pixels.

use std::sync::Once;

use plotters::coord::Shift;
use plotters::element::DashedPathElement;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use crate::{Color, Error, Point, Style};

/// plotters takes integers, so everything is drawn this much larger and scaled back by the view box.
const OVERSIZE: f64 = 10.0;
/// plotters' SVG backend divides a font's size by this.
const FONT_FACTOR: f64 = 1.24;
const FAMILY: &str = "DejaVu Sans, Verdana, sans-serif";

#[derive(Clone, Copy)]
pub(crate) enum Anchor {
    Start,
    Middle,
    End,
    /// Centred, and reading upwards.
    Upright,
}

fn font(size: f64) -> FontDesc<'static> {
    static REGISTERED: Once = Once::new();
    // Should the font not load, `text_width` falls back on an estimate.
    REGISTERED.call_once(|| _ = plotters::style::register_font(FAMILY, FontStyle::Normal, dejavu::sans::regular()));
    FontDesc::new(FontFamily::Name(FAMILY), (size * OVERSIZE).round() * FONT_FACTOR, FontStyle::Normal)
}

pub(crate) fn text_width(text: &str, size: f64) -> f64 {
    // Scripts that the font lacks are drawn a full em wide.
    let (wide, narrow): (String, String) = text.chars().partition(|&letter| letter >= '\u{2e80}');
    let measured = font(size).box_size(&narrow).map(|(width, _)| f64::from(width) / OVERSIZE);
    measured.unwrap_or(0.65 * size * narrow.chars().count() as f64) + size * wide.chars().count() as f64
}

/// The text without what XML forbids, cut to `width` with an ellipsis.
pub(crate) fn fitted(text: &str, size: f64, width: f64) -> String {
    let allowed =
        |letter: char| if letter.is_control() || letter == '\u{fffe}' || letter == '\u{ffff}' { ' ' } else { letter };
    let mut text: String = text.chars().take(200).map(allowed).collect();
    if text_width(&text, size) > width {
        while text_width(&text, size) + size > width && text.pop().is_some() {}
        text.push('…');
    }
    text
}

pub(crate) struct Canvas<'a>(DrawingArea<SVGBackend<'a>, Shift>);

fn at((x, y): Point) -> (i32, i32) {
    ((x * OVERSIZE).round() as i32, (y * OVERSIZE).round() as i32)
}

fn paint(style: Style) -> ShapeStyle {
    let Color(red, green, blue) = style.color;
    RGBAColor(red, green, blue, style.opacity).stroke_width((style.size * OVERSIZE) as u32)
}

use plotters::style::Color as _;

impl Canvas<'_> {
    /// The SVG of whatever `draw` draws on a white page.
    pub(crate) fn svg(
        (width, height): Point,
        draw: impl FnOnce(&Canvas) -> Result<(), Error>,
    ) -> Result<String, Error> {
        let (mut svg, (large_width, large_height)) = (String::new(), at((width, height)));
        let canvas =
            Canvas(SVGBackend::with_string(&mut svg, (large_width as u32, large_height as u32)).into_drawing_area());
        canvas.0.fill(&WHITE).map_err(Error::from)?;
        draw(&canvas)?;
        canvas.0.present().map_err(Error::from)?;
        drop(canvas);
        let size = format!("width=\"{large_width}\" height=\"{large_height}\"");
        let svg = svg.replacen(&size, &format!("width=\"{width}\" height=\"{height}\" stroke-linejoin=\"round\""), 1);
        Ok(svg.replace(" stroke=\"none\" stroke-width=\"1\"/>", "/>").replace(" opacity=\"1\" fill=", " fill="))
    }

    pub(crate) fn line(&self, points: &[Point], style: Style) -> Result<(), Error> {
        let points: Vec<_> = points.iter().copied().map(at).collect();
        match style.dash.map(at) {
            Some((dash, gap)) => self.0.draw(&DashedPathElement::new(points, dash, gap, paint(style))),
            None => self.0.draw(&PathElement::new(points, paint(style))),
        }
        .map_err(Error::from)
    }

    pub(crate) fn dot(&self, centre: Point, style: Style) -> Result<(), Error> {
        let radius = (style.size * OVERSIZE) as i32;
        self.0.draw(&Circle::new(at(centre), radius, paint(style).stroke_width(1).filled())).map_err(Error::from)
    }

    pub(crate) fn polygon(&self, points: &[Point], style: Style) -> Result<(), Error> {
        let points: Vec<_> = points.iter().copied().map(at).collect();
        self.0.draw(&Polygon::new(points, paint(style).filled())).map_err(Error::from)
    }

    pub(crate) fn text(
        &self,
        text: &str,
        position: Point,
        size: f64,
        anchor: Anchor,
        color: Color,
    ) -> Result<(), Error> {
        let (font, horizontal) = match anchor {
            Anchor::Start => (font(size), HPos::Left),
            Anchor::Middle => (font(size), HPos::Center),
            Anchor::End => (font(size), HPos::Right),
            Anchor::Upright => (font(size).transform(FontTransform::Rotate270), HPos::Center),
        };
        let style = font.color(&RGBColor(color.0, color.1, color.2)).pos(Pos::new(horizontal, VPos::Center));
        if text.is_empty() { Ok(()) } else { self.0.draw_text(text, &style, at(position)).map_err(Error::from) }
    }
}

pub(crate) fn corners((left, top): Point, (right, bottom): Point) -> [Point; 4] {
    [(left, top), (right, top), (right, bottom), (left, bottom)]
}
