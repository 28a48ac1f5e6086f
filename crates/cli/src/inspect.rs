//! `plexrank inspect`.

use std::io::Write;

use anyhow::Result;
use plexrank_experiments::{Diagnosis, Registry, Structure, Table, printable, row};
use plexrank_tensor::Network;
use plexrank_tensor_io::Reading;
use serde_json::{Value, json};

use crate::input::Source;
use crate::terminal::{say, with_progress};

const EXAMPLES: &str = "Examples:
  plexrank inspect my-network.csv
  plexrank inspect book.xlsx --sheet edges --format json";

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Table,
    Json,
}

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Arguments {
    /// How to print it
    #[arg(long, value_enum, default_value = "table")]
    format: Format,
    #[command(flatten)]
    source: Source,
}

struct Inspection<'a> {
    network: Network,
    reading: Reading,
    structure: Structure,
    measures: Vec<(&'a str, Diagnosis)>,
}

pub(crate) fn run(arguments: &Arguments, out: &mut dyn Write) -> Result<()> {
    let ((network, reading), registry) = (arguments.source.load()?, Registry::standard());
    reading.warnings.iter().for_each(|warning| say("warning", warning));
    let inspection = with_progress("inspecting", |tell| {
        let (structure, mut measures) = (Structure::of(&network), Vec::new());
        for kind in registry.measure_kinds() {
            tell(kind.into());
            measures.push((kind, Diagnosis::of(&*registry.measure(kind, &json!({}))?, &network, &structure)));
        }
        anyhow::Ok(Inspection { network, reading, structure, measures })
    })?;
    Ok(match arguments.format {
        Format::Table => inspection.write_tables(out),
        Format::Json => writeln!(out, "{:#}", inspection.to_json()),
    }?)
}

impl Inspection<'_> {
    fn facts(&self) -> Value {
        let (multiplex, all) = (&self.network.multiplex, &self.structure.aggregate);
        json!({
            "format": self.reading.format, "nodes": multiplex.node_count(), "layers": multiplex.layer_count(),
            "edges": multiplex.edge_count(), "rows": self.reading.rows, "directed": multiplex.is_directed(),
            "weighted": multiplex.weight_range() != (1.0, 1.0), "isolated_nodes": all.isolated_nodes,
            "components": all.components, "loops": all.loops, "repeats": self.reading.repeats,
            "nodes_with_coordinates": self.network.coordinates.iter().flatten().count(),
        })
    }

    fn to_json(&self) -> Value {
        let (Network { multiplex, layers, .. }, mut json) = (&self.network, self.facts());
        let layer = |(index, own): (usize, &plexrank_tensor::Connectivity)| {
            json!({
                "id": layers.id(index), "label": layers.label(index), "edges": multiplex.layer_edge_count(index),
                "active_nodes": own.active_nodes,
                "components": own.components,
                "directed": multiplex.is_layer_directed(index),
            })
        };
        (json["guesses"], json["notes"]) = (json!(self.reading.guesses), json!(self.reading.notes));
        json["warnings"] = json!(self.reading.warnings);
        json["by_layer"] = self.structure.layers.iter().enumerate().map(layer).collect();
        json["measures"] = self.measures.iter().map(|(kind, diagnosis)| (*kind, json!(diagnosis))).collect();
        json
    }

    fn write_tables(&self, out: &mut dyn Write) -> std::io::Result<()> {
        for (fact, value) in self.facts().as_object().into_iter().flatten() {
            let word = value.as_bool().map(|yes| if yes { "yes" } else { "no" }).or(value.as_str());
            writeln!(out, "{:24}{}", fact.replace('_', " "), word.map_or(value.to_string(), String::from))?;
        }
        for (kind, lines) in [("guessed", &self.reading.guesses), ("note", &self.reading.notes)] {
            lines.iter().try_for_each(|line| writeln!(out, "{kind:24}{}", printable(line)))?;
        }
        let Network { multiplex, layers, .. } = &self.network;
        let mut table = Table::new(["layer", "label", "edges", "active nodes", "components", "directed"]).in_full();
        for (index, own) in self.structure.layers.iter().enumerate() {
            let (edges, directed) = (multiplex.layer_edge_count(index), multiplex.is_layer_directed(index));
            table.push(row![layers.id(index), layers.label(index), edges, own.active_nodes, own.components, directed]);
        }
        write!(out, "\n{}", table.to_text())?;
        let mut table = Table::new(["measure", "well defined", "unique", "why"]);
        self.measures.iter().for_each(|(kind, own)| table.push(row![*kind, own.well_defined, own.unique, &own.reason]));
        write!(out, "\n{}", table.to_text())
    }
}
