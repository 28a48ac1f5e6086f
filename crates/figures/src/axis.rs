use plotters::coord::ranged1d::Ranged;
use plotters::coord::types::RangedCoordf64;

/// One axis of a panel. By default it is linear and fits the data.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Axis {
    pub(crate) label: String,
    range: Option<(f64, f64)>,
    log: bool,
    reversed: bool,
    whole: bool,
    unlabelled: bool,
    ticks: Option<Vec<(f64, String)>>,
}

impl Axis {
    /// An axis with this label.
    pub fn new(label: impl Into<String>) -> Self {
        Self { label: label.into(), ..Self::default() }
    }

    /// Shows exactly this range.
    pub fn range(self, low: f64, high: f64) -> Self {
        Self { range: Some((low, high)), ..self }
    }

    /// Logarithmic. Values that are not positive are left out.
    pub fn log(self) -> Self {
        Self { log: true, ..self }
    }

    /// Running the other way, as ranks do.
    pub fn reversed(self) -> Self {
        Self { reversed: true, ..self }
    }

    /// With ticks at whole numbers only.
    pub fn whole(self) -> Self {
        Self { whole: true, ..self }
    }

    /// With these ticks. A label that would overlap its neighbour is left out.
    pub fn ticks(self, ticks: impl IntoIterator<Item = (f64, String)>) -> Self {
        Self { ticks: Some(ticks.into_iter().collect()), ..self }
    }

    /// Whether the ticks have labels. Inner panels that share an axis need none.
    pub fn labelled_ticks(self, labelled: bool) -> Self {
        Self { unlabelled: !labelled, ..self }
    }

    /// One row for each name, from the top, at 0, 1, 2 and so on.
    pub fn rows(self, names: Vec<String>) -> Self {
        self.range(-0.6, names.len() as f64 - 0.4).reversed().ticks((0..).map(f64::from).zip(names))
    }

    pub(crate) fn fit(&self, values: impl Iterator<Item = f64>) -> Scale {
        let transform = |value: f64| if self.log { libm::log10(value) } else { value };
        let (low, high) = self
            .range
            .map(|(low, high)| (transform(low), transform(high)))
            .filter(|(low, high)| low < high && (high - low).is_finite())
            .unwrap_or_else(|| {
                let finite = values.map(transform).filter(|value| value.is_finite());
                let (low, high) = finite
                    .fold(None, |span: Option<(f64, f64)>, value| {
                        Some(span.map_or((value, value), |(low, high)| (low.min(value), high.max(value))))
                    })
                    .unwrap_or((0.0, 1.0));
                let size = low.abs().max(high.abs());
                let margin = if high - low > 1e-9 * size {
                    0.05 * (high - low)
                } else if size > 0.0 {
                    0.1 * size
                } else {
                    1.0
                };
                (low - margin, high + margin)
            });
        let mut scale =
            Scale { low, high, log: self.log, reversed: self.reversed, ticks: Vec::new(), unit: String::new() };
        match &self.ticks {
            Some(ticks) => scale.ticks = ticks.clone(),
            None if self.log => scale.ticks = log_ticks(low, high),
            None => (scale.ticks, scale.unit) = linear_ticks(low, high, self.whole),
        }
        let shown = |tick: &(f64, String)| (-1e-9..=1.0 + 1e-9).contains(&scale.fraction(tick.0));
        scale.ticks = scale.ticks.iter().filter(|tick| shown(tick)).cloned().collect();
        if self.unlabelled {
            scale.ticks.iter_mut().for_each(|tick| tick.1.clear());
            scale.unit.clear();
        }
        scale
    }
}

/// An axis fitted to its data.
pub(crate) struct Scale {
    low: f64,
    high: f64,
    log: bool,
    reversed: bool,
    pub(crate) ticks: Vec<(f64, String)>,
    /// The power of ten that the tick labels leave out, for the end of the axis label.
    pub(crate) unit: String,
}

impl Scale {
    /// 0 at the axis's start and 1 at its end.
    pub(crate) fn fraction(&self, value: f64) -> f64 {
        let fraction = (if self.log { libm::log10(value) } else { value } - self.low) / (self.high - self.low);
        if self.reversed { 1.0 - fraction } else { fraction }
    }
}

fn power_of_ten(exponent: i32) -> String {
    let raised =
        |digit: char| digit.to_digit(10).and_then(|digit| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit as usize)).unwrap_or('⁻');
    format!("10{}", exponent.to_string().chars().map(raised).collect::<String>())
}

fn linear_ticks(low: f64, high: f64, whole: bool) -> (Vec<(f64, String)>, String) {
    let magnitude = libm::log10(low.abs().max(high.abs())).floor();
    let exponent = if (-2.0..5.0).contains(&magnitude) { 0 } else { magnitude as i32 };
    let unit = libm::exp10(exponent.into());
    if !((high - low) / unit).is_normal() {
        return Default::default();
    }
    let points = RangedCoordf64::from(low / unit..high / unit).key_points(7usize);
    let step = points.get(1).map_or(0.1, |second| second - points[0]);
    let decimals = if whole && exponent == 0 { 0 } else { (-libm::log10(step * 1.001).floor()).max(0.0) as usize };
    let wanted = points.into_iter().filter(|point| !whole || (point * unit - (point * unit).round()).abs() < 1e-6);
    let label = |point: f64| {
        format!("{:.decimals$}", if point.abs() < step / 2.0 && low <= 0.0 && high >= 0.0 { 0.0 } else { point })
            .replace('-', "−")
    };
    let ticks = wanted.map(|point| (point * unit, label(point))).collect();
    (ticks, if exponent == 0 { String::new() } else { format!(" (× {})", power_of_ten(exponent)) })
}

fn log_ticks(low: f64, high: f64) -> Vec<(f64, String)> {
    let multiples: &[f64] = if high - low < 0.6 {
        &[1.0, 1.5, 2.0, 3.0, 4.0, 6.0, 8.0]
    } else if high - low < 2.2 {
        &[1.0, 2.0, 5.0]
    } else {
        &[1.0]
    };
    let stride = ((high - low) / 7.0).ceil().max(1.0) as i32;
    let plain = low > -3.5 && high < 4.5;
    let decades = (low.floor() as i32..=high.ceil() as i32).filter(|exponent| exponent % stride == 0);
    let tick = |exponent: i32, multiple: f64| {
        let value = format!("{multiple}e{exponent}").parse().unwrap_or(f64::NAN);
        let times = if multiple == 1.0 { String::new() } else { format!("{multiple}×") };
        (value, if plain { value.to_string() } else { times + &power_of_ten(exponent) })
    };
    decades.flat_map(|exponent| multiples.iter().map(move |&multiple| tick(exponent, multiple))).collect()
}
