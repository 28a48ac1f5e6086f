//! A program against the crates of 36ba367. It must build and pass as it stands: never edit it.

use std::path::{Path, PathBuf};

use plexrank_baselines as baselines;
use plexrank_experiments::{
    Analysis, Availability, Catalog, Cell, Check, Condition, Context, Diagnosis, Entry, Error, ErrorKind, Items,
    Measure, Measures, NamedMeasure, Outcome, Output, Registry, Result, RunOptions, Scores, Series, Shard, Status,
    Structure, Study, Summary, Table, Verdict, find_name, layer_shares, printable, read_layer_weights, read_yaml, row,
    run, schema,
};
use plexrank_figures::{Axis, Color, Figure, Panel, Style};
use plexrank_metrics::{Ranking, TIE_TOLERANCE, isim_curve, kendall, pearson, spearman, top_k};
use plexrank_solver as solver;
use plexrank_tensor::layout::{SlotColumns, Strengths};
use plexrank_tensor::{Generator, LayerEdges, Multiplex, Names, Network, Random, sum_by};
use plexrank_tensor_io::{
    Duplicates, Format, Input, ReadOptions, Reading, Symmetrize, read, write_comune, write_edges,
};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::json;

#[derive(Serialize, Deserialize, JsonSchema)]
struct Participation {
    scale: f64,
}

impl Measure for Participation {
    fn score(&self, network: &Network, context: &Context) -> Result<Scores> {
        let mut scores = vec![0.0; network.nodes.len()];
        (0..network.layers.len())
            .flat_map(|layer| network.multiplex.layer_entries(layer))
            .for_each(|edge| scores[edge.source] += self.scale);
        context.observer.iter().for_each(|tell| tell(1, 0.0));
        let mut scores = Scores::new(scores);
        scores.warnings.push("it only counts".into());
        Ok(scores)
    }

    fn validate(&self) -> Result<()> {
        if self.scale > 0.0 { Ok(()) } else { Err(Error::new("the scale must be positive")) }
    }

    fn condition(&self, structure: &Structure) -> Condition {
        Condition::new(structure.aggregate.is_connected(), "it counts")
    }
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct Leader {}

impl Analysis for Leader {
    fn run(&self, study: &Study, output: &mut Output) -> Result<()> {
        let all: Vec<&Series> = study.series(Items::Nodes, None)?;
        let first: &NamedMeasure = study.measures.get(None)?;
        let steeper = study.measures.variant(first, &[("alpha", json!(3))])?;
        let scores = steeper.score(study.network, Some(study.scores(&first.name)?))?;
        let tau = kendall(&steeper.series(&scores, Items::Nodes)?[0].ranking, &all[0].ranking)?;
        let mut table = Table::new(["measure", "leader", "tau"]).decimals(2);
        for series in all {
            table.push(row![series, study.network.nodes.label(series.ranking.order()[0]), tau]);
        }
        output.table("", "The leaders.", table);
        let mut panel = Panel::new(Axis::new("x").whole(), Axis::new("y").log());
        panel.dots([(1.0, 1.0), (2.0, 10.0)], Style::new(Color::INK));
        output.figure("dots", "Two dots.", Figure::new(vec![panel]), Table::new(["x"]));
        Ok(())
    }

    fn validate(&self, measures: &Measures) -> Result<()> {
        measures.get(None).map(drop)
    }
}

fn star() -> Multiplex {
    let layers =
        vec![LayerEdges::undirected(vec![(0, 1), (0, 2)]), LayerEdges::undirected(vec![(0, 3)]).weighted(vec![2.0])];
    Multiplex::new(4, layers).unwrap()
}

#[test]
fn the_computing_crates() {
    let (multiplex, mut options) = (star(), solver::Options::default());
    options.exponents = solver::Exponents { alpha: 3.0, beta: 2.0 };
    (options.method, options.start) = (solver::Method::Proven, solver::Start::Uniform);
    let mut seen = 0;
    let solution =
        solver::solve_observed(&multiplex, &options, &mut |progress: solver::Progress| seen = progress.iteration)
            .unwrap();
    assert_eq!((solution.stop, solution.iterations), (solver::Stop::Converged, seen));
    assert_eq!(solution, solver::solve(&multiplex, &options).unwrap());
    assert!(solver::verify(&multiplex, &options, &solution.scores).unwrap().error_bound < 1e-8);
    assert!(solver::APrioriBound::new(&multiplex, options.exponents).unwrap().rho < 1.0);

    let (options, ones) = (baselines::Options::default(), baselines::Influence::Ones);
    let centralities: [baselines::Centrality; 5] = [
        baselines::eig_ver(&multiplex, &options),
        baselines::eig_cen(&multiplex, &options),
        baselines::agg_eig(&multiplex, &options),
        baselines::local_het(&multiplex, &ones, &options),
        baselines::global_het(&multiplex, &ones, &options),
    ]
    .map(Result::unwrap);
    assert!(centralities.iter().all(|own| own.converged && own.is_unique() && top_k(&own.scores, 1) == Ok(vec![0])));
    let degrees = baselines::agg_deg(&multiplex, &options).unwrap().outgoing;
    let multirank = baselines::multirank(&multiplex, &baselines::MultiRankOptions::default()).unwrap();
    assert_eq!(multirank.stop, baselines::MultiRankStop::Converged);

    let ranking = Ranking::new(&degrees).unwrap();
    assert!(ranking.are_tied(1, 2) && ranking.rank(3) == 2 && ranking.top(1) == [0]);
    assert!((pearson(&degrees, &degrees).unwrap() - spearman(&ranking, &ranking).unwrap()).abs() < TIE_TOLERANCE);
    assert_eq!(isim_curve(&ranking, &ranking).unwrap(), [0.0; 4]);

    let layout = multiplex.layout();
    let dots = layout.pass(&vec![1.0; layout.row_count()], &mut vec![0.0; layout.slot_count()]);
    assert_eq!(sum_by(2, |layer| dots[layer]) * layout.weight_scale(), 8.0);
    let _ = (SlotColumns::new(layout), Strengths::new(layout), Random::new(1, 0).unit());
}

#[test]
fn the_readers() {
    let mut options = ReadOptions::default();
    (options.symmetrize, options.duplicates) = (Some(Symmetrize::Sum), Some(Duplicates::Max));
    (options.input_format, options.columns) = (Some(Format::Table), Some("source,target".to_owned()));
    let (network, reading): (Network, Reading) = read(&[Input::bytes("in", "1 2\n2 1\n")], &options).unwrap();
    assert_eq!((network.multiplex.weight_range(), reading.rows, reading.consulted.len()), ((2.0, 2.0), 2, 0));
    let error: plexrank_tensor_io::Error = read(&[Input::bytes("in", "1 2\n2\n")], &options).unwrap_err();
    assert_eq!((error.file.as_deref(), error.line, error.clone() == error), (Some("in"), Some(2), true));

    let folder = tempfile::tempdir().unwrap();
    let named = Network::new(star(), Names::numbered(4), Names::from_text(vec!["x".into(), "y".into()])).unwrap();
    let path = write_comune(&named, folder.path(), "star").unwrap();
    assert_eq!(read(&[Input::path(path)], &ReadOptions::default()).unwrap().0.layers.id(1), "y");
    let mut text = Vec::new();
    write_edges(&Generator::new(5, 1, 3).layer_edges().unwrap(), &mut text).unwrap();
    assert_eq!(text.len(), 24);
}

#[test]
fn the_experiments() {
    let mut registry = Registry::standard();
    registry.add_measure::<Participation>("participation").add_analysis::<Leader>("leader");
    assert!(registry.measure_kinds().any(|kind| kind == "f") && registry.measure_takes("f", "alpha").unwrap());
    assert!(schema(&registry).to_string().contains("leader"));

    let catalog = Catalog::from_environment().unwrap();
    let entry: &Entry = catalog.entry("florentine").unwrap();
    assert!(!entry.directed && catalog.availability("florentine") == Ok(Availability::Bundled));
    let network = catalog.load("florentine", &ReadOptions::default()).unwrap().0;
    let weights = read_layer_weights("marriage=2", Path::new("")).unwrap();
    let measure = registry.measure("f", &json!({ "layer_weights": weights })).unwrap();
    let scores = measure.score(&network, &Context::default()).unwrap();
    let medici = find_name(&network.nodes, "node", "medici").unwrap();
    assert_eq!(layer_shares(&network, &scores, 0, &[medici]).unwrap()[0].len(), 2);
    assert!(measure.verify(&network, &scores).is_ok() && scores.node_sides().len() == 1);
    assert!(Diagnosis::of(&*measure, &network, &Structure::of(&network)).well_defined);
    assert_eq!(registry.measure("g", &json!({})).err().map(|error| error.kind()), Some(ErrorKind::Input));
    assert!(printable("\n") == "\\n" && Cell::from(1usize) == Cell::Whole(1) && "1/2".parse::<Shard>().is_ok());

    let folder = tempfile::tempdir().unwrap();
    let file: PathBuf = folder.path().join("own.yaml");
    let text = "version: 1\ndataset: florentine\nmeasures: [f, { kind: participation, scale: 2 }]\nanalyses: [leader]\n\
        expect: [{ source: a count, table: nodes, row: Medici, column: participation, value: 22 }]\n";
    std::fs::write(&file, text).unwrap();
    assert_eq!(read_yaml::<serde_json::Value>(&file).unwrap()["version"], 1);
    let mut options = RunOptions::new(folder.path().join("results"));
    options.check = true;
    let summary: Summary = run(&registry, &[file], &options).unwrap();
    let outcome: &Outcome = &summary.outcomes[0];
    assert_eq!(outcome.status, Status::Done { computed: 1, skipped: 0 });
    assert!(outcome.notes.iter().any(|note| note.contains("it only counts")));
    assert!(summary.checks().map(|check: &Check| check.verdict).eq([Verdict::Reproduced]) && summary.exit_code() == 0);
    assert!(options.out.join("own/leader-dots.png").exists());
}
