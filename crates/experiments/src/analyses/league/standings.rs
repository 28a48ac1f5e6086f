//! The league table: each measure's mean place over the runs of a grid.

use indexmap::IndexMap;
use plexrank_figures::{Axis, Color, Figure, Panel, Style};

use super::{TESTS, cells, with_intervals};
use crate::trials::Estimate;
use crate::{Cell, Output, RunTable, Table, row};

/// Results this close are the same but for rounding.
const SAME: f64 = 1e-9;

struct Standing<'a> {
    measure: &'a Cell,
    /// For each test, the runs in which it had a result, with its place.
    places: [Vec<(&'a str, f64)>; 3],
}

impl Standing<'_> {
    fn label(&self) -> &str {
        match self.measure {
            Cell::Named(_, label) | Cell::Text(label) => label,
            _ => "",
        }
    }

    fn mean(&self, test: usize, players: usize) -> Option<Estimate> {
        let places: Vec<f64> = self.places[test].iter().map(|own| own.1).collect();
        (places.len() > 1).then(|| Estimate::of_mean(&places).within(1.0, players as f64))
    }

    fn overall(&self) -> f64 {
        self.places.iter().flatten().map(|own| own.1).sum::<f64>() / self.places.iter().flatten().count() as f64
    }
}

/// The best overall first. Those with the same result share their places.
fn standings(runs: &[RunTable]) -> Vec<Standing<'_>> {
    let mut by_measure = IndexMap::new();
    for (run, (test, (column, more_is_better))) in
        runs.iter().flat_map(|run| TESTS.into_iter().enumerate().map(move |test| (run, test)))
    {
        let sign = if more_is_better { 1.0 } else { -1.0 };
        let results = run.rows.iter().filter_map(|row| match (row.get("measure")?, row.get(column)?) {
            (measure @ (Cell::Named(name, _) | Cell::Text(name)), Cell::Number(value)) => {
                Some((name, measure, sign * value))
            }
            _ => None,
        });
        for (name, measure, merit) in results.clone() {
            let count = |margin: f64| results.clone().filter(|other| other.2 > merit + margin).count() as f64;
            let standing = by_measure.entry(name).or_insert_with(|| Standing { measure, places: Default::default() });
            standing.places[test].push((&run.run, (count(SAME) + 1.0 + count(-SAME)) / 2.0));
        }
    }
    let mut standings: Vec<Standing> = by_measure.into_values().collect();
    standings.sort_by(|a, b| a.overall().total_cmp(&b.overall()));
    standings
}

pub(super) fn write(runs: &[RunTable], output: &mut Output) {
    let standings = standings(runs);
    let (players, mut table) = (standings.len(), with_intervals("measure").decimals(1));
    for standing in &standings {
        table.push(
            [standing.measure.clone()]
                .into_iter()
                .chain((0..TESTS.len()).flat_map(|test| cells(standing.mean(test, players)))),
        );
    }
    let caption = format!(
        "Each measure's mean place among {players} in the three tests, over {} runs, with a 95% interval. 1 is best. The best \
        over all tests stands first.",
        runs.len()
    );
    output.table("", &caption, table);

    let (single, bar, mean) = (
        Style::new(Color::INK).size(1.7).opacity(0.55),
        Style::series(5).solid().size(6.0),
        Style::series(1).size(4.0),
    );
    let mut numbers = Table::new(["test", "measure", "run", "place"]);
    let panel = |(test, title): (usize, &str)| {
        let y = Axis::new("").rows(standings.iter().map(|own| own.label().into()).collect()).labelled_ticks(test == 0);
        let ticks = (1..=players).step_by(players.div_ceil(7).max(1)).map(|place| (place as f64, place.to_string()));
        let mut panel =
            Panel::new(Axis::new("place (1 is best)").range(0.4, players as f64 + 0.6).ticks(ticks), y).titled(title);
        for (standing, y) in standings.iter().zip((0..).map(f64::from)) {
            if let Some(Estimate { value, low, high }) = standing.mean(test, players) {
                panel.line([(low, y), (high, y)], bar);
                panel.dots([(value, y)], mean);
            }
            panel.dots(standing.places[test].iter().map(|own| (own.1, y + 0.3)), single);
            standing.places[test]
                .iter()
                .for_each(|&(run, place)| numbers.push(row![TESTS[test].0, standing.measure.clone(), run, place]));
        }
        panel
    };
    let panels = ["dismantling", "spreading", "noise"].into_iter().enumerate().map(panel).collect();
    let figure = Figure::new(panels).columns(3).panel_size(200.0, (24.0 * players as f64).max(80.0));
    output.figure(
        "places",
        caption,
        figure.legend_dot("mean", mean).legend("95% interval", bar).legend_dot("one run", single),
        numbers,
    );
}
