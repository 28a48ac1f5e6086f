//! One network, saved in every format, encoding, separator, line end and row order, is the same to the last bit.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::Path;

use plexrank_solver::{Options, solve};
use plexrank_tensor::{LayerEdges, Multiplex, Network, Random};
use plexrank_tensor_io::{Input, ReadOptions, read, write_comune};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// Layer, source, target and weight.
type Row = (u32, u32, u32, f64);

#[derive(Debug, Clone, Copy)]
struct Saving {
    encoding: usize,
    line_end: &'static str,
    separator: &'static str,
    gzip: bool,
}

impl Saving {
    fn save(self, folder: &Path, name: &str, text: &str) -> Input {
        let text = text.replace('\n', self.line_end);
        let marked = format!("\u{feff}{text}");
        let mut bytes: Vec<u8> = match self.encoding {
            0 => text.into(),
            1 => marked.into(),
            2 => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            3 => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            _ => text.chars().map(|letter| letter as u8).collect(),
        };
        if self.gzip {
            let mut packed = flate2::write::GzEncoder::new(Vec::new(), Default::default());
            packed.write_all(&bytes).unwrap();
            bytes = packed.finish().unwrap();
        }
        std::fs::write(folder.join(name), bytes).unwrap();
        Input::path(folder.join(name))
    }
}

fn workbook(rows: &[Row]) -> Input {
    let mut book = rust_xlsxwriter::Workbook::new();
    book.add_worksheet().write(0, 0, "Notes on the data").unwrap();
    let sheet = book.add_worksheet();
    sheet.write(0, 1, "A title").unwrap().write_row(2, 1, ["Weight", "From", "To", "Layer"]).unwrap();
    for (&(layer, a, b, weight), line) in rows.iter().zip(3..) {
        sheet.write_row(line, 1, [weight, a.into(), b.into(), layer.into()]).unwrap();
    }
    Input::bytes("book.xlsx", book.save_to_buffer().unwrap())
}

fn every_format(rows: &[Row], saving: Saving, folder: &Path) -> Vec<Vec<Input>> {
    let lines = |line: &dyn Fn(Row) -> String| rows.iter().map(|&row| line(row) + "\n").collect::<String>();
    let save = |name: &str, text: String| saving.save(folder, name, &text);
    let mark = if saving.separator == ";" { "," } else { "." };
    let table = lines(&|(l, a, b, w)| {
        [w.to_string().replace('.', mark), format!("né{b}"), format!("\"né{a}\""), l.to_string()].join(saving.separator)
    });
    let layer_file = |layer: u32| {
        save(
            &format!("{layer}.txt"),
            lines(&|(l, a, b, w)| if l == layer { format!("{a} {b} {w}") } else { String::new() }),
        )
    };
    save("all.edges", lines(&|(l, a, b, w)| format!("{a} {l} {b} {l} {w}")));
    save("layers.txt", "layerID layerLabel\n1 A\n2 B\n".into());
    let whole = |name: &str, text: String| vec![save(name, text)];
    vec![
        whole("net_multiplex.edges", lines(&|(l, a, b, w)| format!("{l} {a} {b} {w}"))),
        whole(
            "table.csv",
            format!("# Café\n{}\n{table}", ["value", "TARGET", "source", "layer"].join(saving.separator)),
        ),
        vec![layer_file(2), layer_file(1)],
        whole("by-layer", "far/away/1.txt;A;\nC:\\far\\2.txt;B\n".into()),
        whole("extended", "far/all.edges;far/layers.txt;\n".into()),
        whole(
            "multinet",
            "#EDGE ATTRIBUTES\nweight,NUMERIC\n#EDGES\n".to_owned()
                + &lines(&|(l, a, b, w)| {
                    format!("{a},{b},{l},{w}\n{b},{a},{l},{w}")
                        .lines()
                        .take(1 + usize::from(a != b))
                        .collect::<Vec<_>>()
                        .join("\n")
                }),
        ),
        whole("intra", "*Intra\n".to_owned() + &lines(&|(l, a, b, w)| format!("{l} {a} {b} {w}"))),
        whole(
            "multilayer",
            "# Infomap\n*Multilayer\n".to_owned() + &lines(&|(l, a, b, w)| format!("{l} {a} {l} {b} {w}")),
        ),
        whole("tensor.tns", lines(&|(l, a, b, w)| format!("{a} {b} {l} {w:e}"))),
        vec![workbook(rows)],
    ]
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 120, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..Default::default() })]

    #[test]
    fn scores_do_not_depend_on_how_the_network_was_saved(
        extra in prop::collection::vec((1..3u32, 1..10u32, 1..10u32, 0.5..3.0), 0..25),
        (encoding, gzip, seed) in (0..5usize, any::<bool>(), any::<u64>()),
        line_end in prop::sample::select(vec!["\n", "\r\n", "\r"]),
        separator in prop::sample::select(vec![",", ";", "\t", " ", "|"]),
    ) {
        // A path through all nodes and both layers, so that every format knows them all.
        let path = (1..9).map(|node| (1 + node % 2, node, node + 1, 1.0));
        let edges: BTreeMap<_, _> = path.chain(extra).map(|(l, a, b, w)| ((l, a.min(b), a.max(b)), w)).collect();
        let layer = |layer| {
            let (pairs, weights) = edges.iter().filter(|(key, _)| key.0 == layer).map(|(&(_, a, b), &w)| ((a - 1, b - 1), w)).unzip();
            LayerEdges::undirected(pairs).weighted(weights)
        };
        let network = Network::numbered(Multiplex::new(9, vec![layer(1), layer(2)]).unwrap());
        let expected = solve(&network.multiplex, &Options::default()).unwrap();

        let mut random = Random::new(seed, 0);
        let mut rows: Vec<Row> = edges.iter().map(|(&(l, a, b), &w)| if random.unit() < 0.5 { (l, a, b, w) } else { (l, b, a, w) }).collect();
        random.shuffle(&mut rows);
        let folder = tempfile::tempdir().unwrap();
        let mut saved = every_format(&rows, Saving { encoding, line_end, separator, gzip }, folder.path());
        saved.push(vec![Input::path(write_comune(&network, folder.path(), "written").unwrap())]);
        for inputs in saved {
            let found = read(&inputs, &ReadOptions::default()).unwrap().0;
            prop_assert_eq!(&solve(&found.multiplex, &Options::default()).unwrap(), &expected, "{:?}", inputs);
        }
    }
}
