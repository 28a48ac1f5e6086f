//! Where every reader sends its rows. With [`crate::merge`] it alone decides what a row means.

use foldhash::fast::RandomState;
use indexmap::IndexMap;
use plexrank_tensor::{MAX_LAYERS, MAX_NODES, Multiplex, Network};
use rayon::prelude::*;

use crate::error::{counted, shown};
use crate::ids::{Ids, Ordered};
use crate::input::Opened;
use crate::merge::{Conflict, LayerRows, Tally, merge_layer};
use crate::rows::{Batch, Direction, MAX_LINES};
use crate::text::Text;
use crate::witness::Witness;
use crate::{Error, Input, ReadOptions, Reading};

pub(crate) struct Builder<'a> {
    pub(crate) options: &'a ReadOptions,
    pub(crate) reading: Reading,
    pub(crate) witness: Witness,
    pub(crate) read_a_workbook: bool,
    pub(crate) nodes: Ids,
    pub(crate) layers: Ids,
    /// By layer key.
    rows: IndexMap<u32, LayerRows, RandomState>,
    /// Lines are counted on across files, as *places*. This is each file's name and the place before its first line.
    files: Vec<(String, u64)>,
    last_place: u64,
    decimal_marks: [Option<u64>; 2],
    zeros: u64,
    dropped_loops: u64,
    couplings: u64,
    /// The number of links between different nodes in different layers, and the place of the first.
    interlayer: (u64, u32),
}

impl<'a> Builder<'a> {
    pub(crate) fn new(options: &'a ReadOptions) -> Self {
        let (reading, nodes, layers, rows, files, decimal_marks, interlayer) = Default::default();
        let (last_place, zeros, dropped_loops, couplings) = (0, 0, 0, 0);
        Self {
            options,
            reading,
            read_a_workbook: false,
            witness: Witness::new(options.digests),
            nodes,
            layers,
            rows,
            files,
            last_place,
            decimal_marks,
            zeros,
            dropped_loops,
            couplings,
            interlayer,
        }
    }

    pub(crate) fn open(&mut self, input: &Input) -> Result<Opened, Error> {
        input.open(&mut self.witness)
    }

    pub(crate) fn open_text(&mut self, input: &Input) -> Result<Text, Error> {
        Text::open(self.open(input)?, self.options)
    }

    /// Says that the coming rows are from this file.
    pub(crate) fn start_file(&mut self, name: &str) {
        self.files.push((name.into(), self.last_place));
        self.decimal_marks = [None; 2];
    }

    fn locate(&self, place: u64) -> (&str, u64) {
        let file = self.files.iter().rfind(|file| file.1 < place);
        file.map_or(("", place), |(name, before)| (name, place - before))
    }

    fn error_at(&self, place: u64, message: String) -> Error {
        let (file, line) = self.locate(place);
        Error::at(file, line, message)
    }

    pub(crate) fn append(&mut self, batch: &Batch) -> Result<(), Error> {
        let before = self.files.last().map_or(0, |file| file.1);
        let mut current = (u32::MAX, 0);
        for row in &batch.rows {
            let place = before + u64::from(row.line);
            let [source, target] =
                [row.source, row.target].map(|key| batch.name(key).map_or(key, |name| self.nodes.name_key(name)));
            if row.layer != current.0 {
                let key = batch.name(row.layer).map_or(row.layer, |name| self.layers.name_key(name));
                let entry = self.rows.entry(key);
                current = (row.layer, entry.index());
                entry.or_default();
            }
            if self.rows.len() > MAX_LAYERS
                || self.nodes.name_count() > MAX_NODES
                || place > MAX_LINES
                || place < self.last_place
            {
                let limits = format!("{MAX_LAYERS} layers, {MAX_NODES} nodes or {MAX_LINES} lines");
                return Err(
                    self.error_at(place, format!("past the limit of {limits}; check the columns with --columns"))
                );
            }
            self.last_place = place;

            let rows = &mut self.rows[current.1];
            let counter = match () {
                // Not a row of the file: it only names the far layer of the next one.
                () if row.weight.is_sign_negative() => &mut 0,
                () if row.crosses && source == target => &mut self.couplings,
                () if row.weight == 0.0 => &mut self.zeros,
                () if row.crosses => {
                    self.interlayer.1 = if self.interlayer.0 == 0 { place as u32 } else { self.interlayer.1 };
                    &mut self.interlayer.0
                }
                () if source == target && self.options.drop_loops => &mut self.dropped_loops,
                () => {
                    let directed = row.direction == Direction::Directed
                        || (row.direction == Direction::Unstated && self.options.directed);
                    let list =
                        if directed && self.options.symmetrize.is_none() { &mut rows.arcs } else { &mut rows.edges };
                    list.push((source, target), if self.options.unweighted { 1.0 } else { row.weight }, place as u32);
                    rows.weighted |= batch.weighted;
                    rows.stated_undirected |= row.direction == Direction::Undirected;
                    &mut self.reading.rows
                }
            };
            *counter += 1;
            if row.crosses || row.weight == 0.0 || source == target {
                self.nodes.mentioned.extend([source, target]);
            }
        }
        if batch.rewrote_ids {
            self.reading.note("ids written like 1.0 or 1e+05 were read as the integers 1 and 100000");
        }
        self.check_decimal_marks(batch.decimal_marks, before)
    }

    /// Beside decimal commas, 1.234 may well be a thousand and more.
    fn check_decimal_marks(&mut self, marks: [Option<u64>; 2], before: u64) -> Result<(), Error> {
        self.decimal_marks = [0, 1].map(|mark| self.decimal_marks[mark].or(marks[mark]));
        match self.decimal_marks {
            [Some(comma), Some(point)] => Err(self.error_at(
                before + point,
                format!(
                    "this weight has a point, and the one on line {comma} a comma; use one decimal mark, \
                    and none for thousands"
                ),
            )),
            [Some(_), None] => {
                self.reading.guess("decimal commas");
                Ok(())
            }
            _ => Ok(()),
        }
    }

    /// Counts a row that only joins a node to itself in another layer.
    pub(crate) fn skip_coupling(&mut self) {
        self.couplings += 1;
    }

    pub(crate) fn finish(mut self) -> Result<(Network, Reading), Error> {
        let first_file = self.files.first().map(|file| file.0.clone()).unwrap_or_default();
        if self.interlayer.0 > 0 && !self.options.drop_interlayer {
            let rows = counted(self.interlayer.0, "row");
            let message = format!(
                "different nodes in different layers are joined in {rows}, first here, so this is no \
                    multiplex; --drop-interlayer leaves them out"
            );
            return Err(self.error_at(self.interlayer.1.into(), message));
        }
        if self.reading.rows == 0 {
            let cause =
                if self.last_place == 0 { "it has no rows of edges" } else { "every row has weight 0 or was left out" };
            return Err(Error::in_file(first_file, format!("the network has no edge: {cause}")));
        }

        let (keys, mut rows): (Vec<u32>, Vec<LayerRows>) = std::mem::take(&mut self.rows).into_iter().unzip();
        let mut layer_indices: Vec<(u32, u32)> = keys.into_iter().map(|key| (key, key)).collect();
        let layers = self.layers.order(&mut [&mut layer_indices]);
        let lists = rows.iter_mut().flat_map(|rows| [&mut rows.edges.pairs[..], &mut rows.arcs.pairs[..]]);
        let nodes = self.nodes.order(&mut lists.collect::<Vec<_>>());
        for (ids, kind) in [(&self.nodes, "nodes"), (&self.layers, "layers")] {
            if let Some([first, second]) = ids.lookalikes().map(|pair| pair.map(shown)) {
                self.reading.note(format!("{first} and {second} look alike, but were read as two {kind}"));
            }
        }
        (self.nodes, self.layers) = Default::default();
        let mut by_layer: Vec<LayerRows> = (0..layers.names.len()).map(|_| LayerRows::default()).collect();
        rows.into_iter().zip(layer_indices).for_each(|(rows, (index, _))| by_layer[index as usize] = rows);

        let merged: Vec<_> =
            by_layer.into_par_iter().with_max_len(1).map(|rows| merge_layer(rows, self.options)).collect();
        let (mut edges, mut tally) = (Vec::new(), Tally::default());
        for (layer, result) in merged.into_iter().enumerate() {
            let (layer_edges, layer_tally) =
                result.map_err(|conflict| self.explain(&conflict, &nodes, &layers.names.id(layer)))?;
            edges.push(layer_edges);
            tally.add(&layer_tally);
        }
        self.say_what_was_done(&tally, nodes.unlisted, layers.unlisted);

        let build = || Network::new(Multiplex::new(nodes.names.len(), edges)?, nodes.names, layers.names);
        let mut network = build().map_err(|error| Error::in_file(first_file, error.to_string()))?;
        network.coordinates = nodes.coordinates;
        if self.options.sheet.is_some() && !self.read_a_workbook {
            self.reading.warn("--sheet was ignored: the input is no workbook");
        }
        (self.reading.consulted, self.reading.digests) = self.witness.finish()?;
        Ok((network, self.reading))
    }

    fn explain(&self, conflict: &Conflict, nodes: &Ordered, layer: &str) -> Error {
        let [source, target] = [conflict.pair.0, conflict.pair.1].map(|node| shown(&nodes.names.id(node as usize)));
        let [(file, _), (other_file, other_line)] = conflict.places.map(|place| self.locate(place.into()));
        let other = if file == other_file {
            format!("line {other_line}")
        } else {
            format!("line {other_line} of {other_file}")
        };
        let edge = format!("the edge from {source} to {target} in layer {}", shown(layer));
        let message = match conflict.weights {
            Some([forward, backward]) => format!(
                "{edge} weighs {forward:?}, but {other} has it the other way with {backward:?}; use \
                    --directed to keep both, or --symmetrize sum|mean|max to join them"
            ),
            None => format!("{edge} is repeated on {other}; remove one, or choose --duplicates sum|mean|max|min"),
        };
        self.error_at(conflict.places[0].into(), message)
    }

    fn say_what_was_done(&mut self, tally: &Tally, unlisted_nodes: usize, unlisted_layers: usize) {
        let repeats = match self.options.duplicates {
            Some(_) => "merged as --duplicates says",
            None if tally.summed > 0 => "their weights were added up; --duplicates chooses otherwise",
            None => "each edge counts once; --duplicates sum counts the rows",
        };
        let both_ways = match (self.options.symmetrize, tally.one_way) {
            (Some(_), _) => "listed in both directions: joined as --symmetrize says".into(),
            (None, 0) => "listed in both directions: each is one undirected edge".into(),
            (None, one_way) => format!(
                "listed in both directions and {one_way} in only one: all were read as undirected, but \
                    the data may be directed (--directed)"
            ),
        };
        let notes = [
            (tally.repeats, "repeated row", repeats),
            (tally.both_ways, "pair", &both_ways),
            (tally.doubled, "undirected edge", "among directed ones: each runs both ways"),
            (self.zeros, "row", "of weight 0: no edge"),
            (self.dropped_loops, "self-loop", "left out"),
            (
                self.couplings,
                "row",
                "joining a node to itself in another layer: skipped, as the multiplex has that coupling",
            ),
            (self.interlayer.0, "row", "joining different nodes in different layers: left out"),
            (unlisted_nodes as u64, "node", "missing from the list of nodes: kept, after the listed ones"),
            (unlisted_layers as u64, "layer", "missing from the list of layers: kept, after the listed ones"),
        ];
        for (count, noun, words) in notes.into_iter().filter(|note| note.0 > 0) {
            self.reading.note(format!(
                "{}{} {words}",
                counted(count, noun),
                if noun == "repeated row" { ":" } else { "" }
            ));
        }
        self.reading.repeats = tally.repeats;
        self.reading.rows += self.zeros + self.dropped_loops + self.interlayer.0;
    }
}
