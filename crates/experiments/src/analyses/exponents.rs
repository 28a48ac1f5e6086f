use plexrank_figures::{Axis, Color, Figure, Panel, Style};
use plexrank_solver::Exponents;
use rayon::prelude::*;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{check_range, isim_at};
use crate::{Analysis, Cell, Error, Items, Measures, Output, Result, Study, Table, row};

/// Heat maps of isim and of iterations over the (α, β) plane.
#[derive(Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub(super) struct Plane {
    /// By default, the first of the kind f.
    measure: Option<String>,
    alpha_range: [f64; 2],
    beta_range: [f64; 2],
    /// The cells along each axis.
    steps: usize,
    /// Compare the top k nodes.
    k: usize,
}

impl Default for Plane {
    fn default() -> Self {
        Self { measure: None, alpha_range: [1.0, 6.0], beta_range: [0.25, 6.25], steps: 24, k: 10 }
    }
}

impl Analysis for Plane {
    fn run(&self, study: &Study, output: &mut Output) -> Result<()> {
        let base = study.measures.with_exponents(self.measure.as_deref())?;
        let reference = study.series(Items::Nodes, Some(std::slice::from_ref(&base.name)))?;
        let along = |[low, high]: [f64; 2], step: f64| low + (high - low) * step / self.steps as f64;
        let corner = |cell: usize, by: f64| {
            (
                along(self.alpha_range, (cell % self.steps) as f64 + by),
                along(self.beta_range, (cell / self.steps) as f64 + by),
            )
        };
        let exponents = |cell: usize| Exponents { alpha: corner(cell, 0.5).0, beta: corner(cell, 0.5).1 };

        // Iterations are measured, so every cell starts cold. Each gives its isims, then its iterations.
        let solve = |cell: usize| {
            let Some(Exponents { alpha, beta }) = Some(exponents(cell)).filter(|exponents| exponents.is_unique())
            else {
                return Ok(None);
            };
            let measure = study.measures.variant(base, &[("alpha", alpha.into()), ("beta", beta.into())])?;
            let Ok(scores) = study.rescore(&measure, study.network, None)?.converged() else { return Ok(None) };
            let isims = measure
                .series(&scores, Items::Nodes)?
                .into_iter()
                .zip(&reference)
                .map(|(own, old)| isim_at(&old.ranking, &own.ranking, self.k));
            isims.chain([Ok(scores.iterations as f64)]).collect::<Result<Vec<f64>>>().map(Some)
        };
        let cells = (0..self.steps * self.steps).into_par_iter().map(solve).collect::<Result<Vec<_>>>()?;

        let own = base.solver_options(study.network)?.exponents;
        let (boundary, marker) = (Style::series(1).solid().size(2.2), Style::series(1).size(3.5));
        let titles = reference
            .iter()
            .map(|series| (format!("the top {} of {}", self.k, series.label), "isim"))
            .chain([("cost".into(), "iterations")]);
        let panel = |(index, (title, unit)): (usize, (String, &str))| {
            let highest = cells.iter().flatten().map(|values| values[index]).fold(0.01, f64::max);
            let axis = |label: &str, [low, high]: [f64; 2]| Axis::new(label).range(low, high);
            let mut panel = Panel::new(axis("α", self.alpha_range), axis("β", self.beta_range))
                .titled(title)
                .color_bar(axis(unit, [0.0, highest]));
            for (cell, values) in cells.iter().enumerate() {
                let missing = if exponents(cell).is_unique() { Color::GREY } else { Color::FAINT };
                let color = values.as_ref().map_or(missing, |values| Color::ramp(values[index] / highest));
                // Each cell reaches under the next ones, which leaves no seams.
                panel.rectangle(corner(cell, 0.0), corner(cell, 1.2), Style::new(color));
            }
            panel.line(
                (0..=400)
                    .map(|step| along(self.beta_range, f64::from(step) / 400.0 * self.steps as f64))
                    .map(|beta| (1.0 + 2.0 / beta, beta)),
                boundary,
            );
            panel.dots([(own.alpha, own.beta)], Style::new(Color::WHITE).size(5.0));
            panel.dots([(own.alpha, own.beta)], marker);
            panel
        };
        let mut figure = Figure::new(titles.enumerate().map(panel).collect()).panel_size(260.0, 260.0);
        figure = figure
            .legend("2/β = α − 1", boundary)
            .legend_dot("reference", marker)
            .legend_patch("may not be unique", Style::new(Color::FAINT));
        if cells.iter().enumerate().any(|(cell, values)| values.is_none() && exponents(cell).is_unique()) {
            figure = figure.legend_patch("did not converge", Style::new(Color::GREY));
        }

        let isim_columns = reference.iter().map(|series| format!("isim {}", series.name));
        let mut numbers = Table::new(
            ["alpha", "beta", "unique"].map(String::from).into_iter().chain(isim_columns).chain(["iterations".into()]),
        );
        for (cell, values) in cells.iter().enumerate() {
            let own = exponents(cell);
            numbers.push(
                row![own.alpha, own.beta, own.is_unique()]
                    .into_iter()
                    .chain(values.iter().flatten().map(|&value| Cell::from(value))),
            );
        }
        let caption = format!(
            "Over the exponents: the isim with the ranking at α = {} and β = {}, and the iterations.",
            own.alpha, own.beta
        );
        output.figure("", caption, figure, numbers);
        Ok(())
    }

    fn validate(&self, measures: &Measures) -> Result<()> {
        measures.with_exponents(self.measure.as_deref())?;
        if [self.alpha_range, self.beta_range].iter().any(|&[low, high]| low < 0.0 || high <= low) {
            return Err(Error::new("a range is [low, high], with 0 <= low < high"));
        }
        check_range("steps", self.steps, 100).and(check_range("k", self.k, plexrank_tensor::MAX_NODES))
    }
}
