/// Red, green and blue.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Color(pub u8, pub u8, pub u8);

/// The palette of Okabe and Ito, which the colour-blind can tell apart.
const SERIES: [Color; 8] = [
    Color(0, 114, 178),
    Color(213, 94, 0),
    Color(0, 158, 115),
    Color(204, 121, 167),
    Color(230, 159, 0),
    Color(86, 180, 233),
    Color(0, 0, 0),
    Color(240, 228, 66),
];

/// Stops of viridis, whose lightness rises evenly.
const RAMP: [Color; 5] =
    [Color(68, 1, 84), Color(59, 82, 139), Color(33, 145, 140), Color(94, 201, 98), Color(253, 231, 37)];

impl Color {
    /// For text and frames.
    pub const INK: Self = Self(34, 34, 34);
    /// For what is secondary.
    pub const GREY: Self = Self(160, 160, 160);
    /// For grid lines and empty cells.
    pub const FAINT: Self = Self(232, 232, 232);
    /// The page.
    pub const WHITE: Self = Self(255, 255, 255);

    /// The colour of a value between 0 and 1.
    pub fn ramp(value: f64) -> Self {
        let position = value.clamp(0.0, 1.0) * (RAMP.len() - 1) as f64;
        let stop = (position as usize).min(RAMP.len() - 2);
        let mix =
            |a: u8, b: u8| (f64::from(a) + (f64::from(b) - f64::from(a)) * (position - stop as f64)).round() as u8;
        let (a, b) = (RAMP[stop], RAMP[stop + 1]);
        Self(mix(a.0, b.0), mix(a.1, b.1), mix(a.2, b.2))
    }
}

/// How a mark looks. Sizes are in pixels of the SVG.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Style {
    pub(crate) color: Color,
    pub(crate) size: f64,
    pub(crate) opacity: f64,
    /// The lengths of a dash and of a gap.
    pub(crate) dash: Option<(f64, f64)>,
}

impl Style {
    /// Solid and opaque.
    pub fn new(color: Color) -> Self {
        Self { color, size: 1.6, opacity: 1.0, dash: None }
    }

    /// The style of one of several series. Lines differ in their dashes too, so they survive printing in grey.
    pub fn series(index: usize) -> Self {
        let dashes = [None, Some((7.0, 2.5)), Some((2.0, 2.0)), Some((13.0, 3.0)), Some((4.0, 4.0))];
        Self { dash: dashes[index % dashes.len()], ..Self::new(SERIES[index % SERIES.len()]) }
    }

    /// With this line width or dot radius.
    pub fn size(self, size: f64) -> Self {
        Self { size, ..self }
    }

    /// With this opacity, from 0 to 1.
    pub fn opacity(self, opacity: f64) -> Self {
        Self { opacity, ..self }
    }

    /// Without dashes.
    pub fn solid(self) -> Self {
        Self { dash: None, ..self }
    }
}
