//! A panel of coloured cells.

use plexrank_figures::{Axis, Color, Panel, Style};

/// Ticks that name the columns; those that would overlap are left out.
pub(super) fn columns(label: &str, names: impl ExactSizeIterator<Item = String>) -> Axis {
    Axis::new(label).range(-0.5, names.len() as f64 - 0.5).ticks((0..).map(f64::from).zip(names))
}

/// `cells` goes by row. One without a value is faint.
pub(super) fn panel(
    x: Axis,
    rows: Vec<String>,
    cells: &[Vec<Option<f64>>],
    unit: &str,
    [low, high]: [f64; 2],
) -> Panel {
    let y = Axis::new("").rows(rows).range(-0.5, cells.len() as f64 - 0.5);
    let mut panel = Panel::new(x, y).color_bar(Axis::new(unit).range(low, high));
    for (row, y) in cells.iter().zip((0..).map(f64::from)) {
        for (value, x) in row.iter().zip((0..).map(f64::from)) {
            let color = value.map_or(Color::FAINT, |value| Color::ramp((value - low) / (high - low)));
            // Each cell reaches under the next ones, which leaves no seams.
            panel.rectangle((x - 0.5, y - 0.5), (x + 0.7, y + 0.7), Style::new(color));
        }
    }
    panel
}
