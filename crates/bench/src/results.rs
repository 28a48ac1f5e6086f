//! The measurements as tables and plots.

use std::fs;

use anyhow::Result;
use plexrank_experiments::{Table, row};
use plexrank_figures::{Axis, Figure, Panel, Style};

use crate::Plan;
use crate::contest::{Cost, Duel, Measurements};

pub(crate) fn write(plan: &Plan, measured: &Measurements) -> Result<()> {
    fs::create_dir_all(&plan.out)?;
    for (name, table) in [("timing.csv", costs(measured)), ("ratios-timing.csv", ratios(plan, measured))] {
        println!("\n{}", table.to_text());
        fs::write(plan.out.join(name), table.into_csv())?;
    }
    if plan.scaling.is_empty() {
        return Ok(());
    }
    let image = scaling_plot(plan, measured).render()?;
    fs::write(plan.out.join("scaling-timing.svg"), image.svg)?;
    Ok(fs::write(plan.out.join("scaling-timing.png"), image.png)?)
}

fn costs(measured: &Measurements) -> Table {
    let columns = [
        "measure",
        "nodes",
        "layers",
        "edges",
        "program",
        "load_s",
        "solve_s",
        "total_s",
        "peak_mb",
        "iterations",
        "disagreement",
    ];
    let mut table = Table::new(columns);
    let others = measured
        .scaling
        .iter()
        .filter(|own| !measured.duels.iter().any(|duel| duel.size == own.size && duel.measure == own.measure));
    for Duel { size, measure, ours, peer_name, peer } in measured.duels.iter().chain(others) {
        for (program, cost, disagreement) in
            [("plexrank", ours, None)].into_iter().chain(peer.iter().map(|peer| (*peer_name, &peer.0, Some(peer.1))))
        {
            let Cost { load, solve, total, megabytes, iterations } = *cost;
            table.push(row![
                measure,
                size.nodes,
                size.layers,
                size.edges,
                program,
                load,
                solve,
                total,
                megabytes,
                iterations,
                disagreement
            ]);
        }
    }
    table
}

fn ratios(plan: &Plan, Measurements { duels, scaling, kernels, threads }: &Measurements) -> Table {
    let mut table = Table::new(["ratio", "value", "numerator", "denominator"]).decimals(3);
    let mut add = |name: String, above: f64, below: f64| table.push(row![name, above / below, above, below]);
    for (Duel { measure, ours, .. }, (peer, _)) in duels.iter().filter_map(|duel| Some((duel, duel.peer?))) {
        add(format!("{measure}: the peer's solve over ours"), peer.solve, ours.solve);
        add(format!("{measure}: the peer's whole run over ours"), peer.total, ours.total);
        add(format!("{measure}: the peer's memory over ours"), peer.megabytes, ours.megabytes);
    }
    add("a pass over a bare read of x".into(), kernels.pass, kernels.bare_read);
    add("a directed pass over an undirected one".into(), kernels.directed_pass, kernels.pass);
    add("f: the solve on one thread over two".into(), threads[0].solve, threads[1].solve);
    add("f: the whole run on one thread over two".into(), threads[0].total, threads[1].total);
    let growing: Vec<&Duel> = scaling.iter().filter(|duel| duel.size.layers == plan.network.layers).collect();
    for (small, large) in growing.iter().zip(growing.iter().skip(1)) {
        let step = format!("{} edges over {}", large.size.edges, small.size.edges);
        add(format!("{step}: load"), large.ours.load, small.ours.load);
        add(format!("{step}: whole run"), large.ours.total, small.ours.total);
        add(format!("{step}: memory"), large.ours.megabytes, small.ours.megabytes);
    }
    table
}

fn scaling_plot(plan: &Plan, measured: &Measurements) -> Figure {
    let growing = || measured.scaling.iter().filter(|duel| duel.size.layers == plan.network.layers);
    let panel = |label: &str, value: fn(&Cost) -> f64| {
        let mut panel = Panel::new(Axis::new("edges").log(), Axis::new(label).log());
        let ours: Vec<_> = growing().map(|duel| (duel.size.edges as f64, value(&duel.ours))).collect();
        let peer = growing().filter_map(|duel| Some((duel.size.edges as f64, value(&duel.peer?.0)))).collect();
        for (index, points) in [ours, peer].into_iter().enumerate() {
            panel.line(points.iter().copied(), Style::series(index));
            panel.dots(points, Style::series(index).size(3.0));
        }
        panel
    };
    let panels = vec![
        panel("seconds to load", |cost| cost.load),
        panel("seconds to solve f", |cost| cost.solve),
        panel("peak memory (MB)", |cost| cost.megabytes),
    ];
    Figure::new(panels)
        .columns(3)
        .panel_size(220.0, 200.0)
        .legend("plexrank", Style::series(0))
        .legend("SciPy", Style::series(1))
}
