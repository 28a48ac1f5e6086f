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

/// The formats of matrices, lists and attributes, each with the flags that it needs.
fn further_formats(rows: &[Row], saving: Saving, folder: &Path) -> Vec<(Vec<Input>, &'static str)> {
    let lines = |layer: Option<u32>, line: &dyn Fn(Row) -> String| {
        rows.iter()
            .filter(|row| layer.is_none_or(|layer| row.0 == layer))
            .map(|&row| line(row) + "\n")
            .collect::<String>()
    };
    let weight = |layer, a, b| {
        rows.iter().find(|row| row.0 == layer && [(a, b), (b, a)].contains(&(row.1, row.2))).map_or(0.0, |row| row.3)
    };
    let matrix = |layer, separator: &str| {
        (1..10)
            .map(|a| (1..10).map(|b| weight(layer, a, b).to_string()).collect::<Vec<_>>().join(separator) + "\n")
            .collect::<String>()
    };
    let whole = |name: &str, text: String| vec![saving.save(folder, name, &text)];
    let each = |ending: &str, text: &dyn Fn(u32) -> String| {
        [1, 2].map(|layer| saving.save(folder, &format!("{layer}.{ending}"), &text(layer))).to_vec()
    };
    let mut book = rust_xlsxwriter::Workbook::new();
    for layer in [1, 2] {
        let cells = (1..10).map(|a| (1..10).map(move |b| weight(layer, a, b)));
        book.add_worksheet().set_name(layer.to_string()).unwrap().write_row_matrix(1, 1, cells).unwrap();
    }
    let market = |layer| {
        let entries = lines(Some(layer), &|(_, a, b, w)| format!("{} {} {w}", a.max(b), a.min(b)));
        format!("%%MatrixMarket matrix coordinate real symmetric\n9 9 {}\n{entries}", entries.lines().count())
    };
    let nodes: String = (1..10).map(|node| format!("<node id='{node}'/>\n")).collect();
    let edge = |(l, a, b, w): Row| {
        format!("<edge source='{a}' target='{b}'><data key='layer'>{l}</data><data key='weight'>{w}</data></edge>")
    };
    let wide = |(l, a, b, w): Row| if l == 1 { format!("{a},{b},{w},") } else { format!("{a},{b},0,{w}") };
    vec![
        (
            whole(
                "pajek",
                "*Vertices 9\n*Edges\n".to_owned() + &lines(None, &|(l, a, b, w)| format!("{l}: {a} {b} {w}")),
            ),
            "",
        ),
        (whole("matrices", format!("*Vertices 9\n*Matrix :1\n{}*Matrix :2\n{}", matrix(1, " "), matrix(2, " "))), ""),
        (whole("ucinet", format!("DL N=9 NM=2\nDATA:\n{}{}", matrix(1, " "), matrix(2, "\n"))), ""),
        (each("matrix", &|layer| matrix(layer, saving.separator)), ""),
        (each("mtx", &market), ""),
        (
            whole(
                "graph",
                format!("<graphml><graph edgedefault='undirected'>{nodes}{}</graph></graphml>", lines(None, &edge)),
            ),
            "",
        ),
        (whole("networkx", lines(None, &|(l, a, b, w)| format!("{a} {b} {{'weight': {w}, 'layer': {l}}}"))), ""),
        (whole("wide", "from,to,x,y\n".to_owned() + &lines(None, &wide)), "--layer-columns rest"),
        (
            whole("contacts", lines(None, &|(l, a, b, w)| format!("2020-0{l}-1{a} {a} {b} {w}"))),
            "--columns time,source,target,weight --window 1mo",
        ),
        (vec![Input::bytes("sheets.xlsx", book.save_to_buffer().unwrap())], "--sheet all"),
        (whole("net.sif", lines(None, &|(l, a, b, _)| format!("{a} {l} {b}"))), UNWEIGHTED),
        (each("adjlist", &|layer| lines(Some(layer), &|(_, a, b, _)| format!("{a} {b}"))), UNWEIGHTED),
    ]
}

const UNWEIGHTED: &str = "--unweighted";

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
        let saving = Saving { encoding, line_end, separator, gzip };
        let mut saved = every_format(&rows, saving, folder.path());
        saved.push(vec![Input::path(write_comune(&network, folder.path(), "written").unwrap())]);
        for inputs in saved {
            let found = read(&inputs, &ReadOptions::default()).unwrap().0;
            prop_assert_eq!(&solve(&found.multiplex, &Options::default()).unwrap(), &expected, "{:?}", inputs);
        }
        let unweighted = Multiplex::new(9, [1, 2].map(|index| LayerEdges::undirected(layer(index).pairs)).into()).unwrap();
        let unweighted = solve(&unweighted, &Options::default()).unwrap();
        for (inputs, flags) in further_formats(&rows, saving, folder.path()) {
            let found = read(&inputs, &crate::options(flags)).unwrap().0;
            let expected = if flags == UNWEIGHTED { &unweighted } else { &expected };
            prop_assert_eq!(&solve(&found.multiplex, &Options::default()).unwrap(), expected, "{:?}", inputs);
        }
    }
}
