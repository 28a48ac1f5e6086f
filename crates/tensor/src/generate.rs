//! Seeded random multiplexes, without loops or repeated edges.

use rayon::prelude::*;

use crate::{Error, LayerEdges, MAX_LAYERS, MAX_NODES, Multiplex, Random};

const MAX_EDGES: usize = 4_000_000_000;
/// After this many rounds of redrawing repeats the hubs are saturated, and the rest is drawn uniformly.
const SKEWED_ROUNDS: usize = 16;

/// How the ends of an edge are drawn.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Degrees {
    /// All nodes alike, as by Erdős and Rényi.
    Uniform,
    /// As by Chung and Lu, with a power law of exponent 2.5 and the same hubs in every layer.
    HeavyTailed,
}

/// The settings of a random multiplex. The same settings give the same network at any thread count.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Generator {
    /// The number of nodes. Their indices are shuffled, so they say nothing of degree.
    pub nodes: usize,
    /// The number of layers.
    pub layers: usize,
    /// The number of edges, shared evenly by the layers.
    pub edges: usize,
    /// The law of the degrees.
    pub degrees: Degrees,
    /// Weights are log-uniform over this many orders of magnitude, from 1 up; 0 gives no weights.
    pub weight_orders: f64,
    /// Whether the layers are directed.
    pub directed: bool,
    /// The seed.
    pub seed: u64,
}

impl Generator {
    /// A heavy-tailed, unweighted, undirected multiplex with seed 1.
    pub fn new(nodes: usize, layers: usize, edges: usize) -> Self {
        Self { nodes, layers, edges, degrees: Degrees::HeavyTailed, weight_orders: 0.0, directed: false, seed: 1 }
    }

    /// Refuses settings that describe no network.
    pub fn validate(&self) -> Result<(), Error> {
        let refuse = |cause: String| Err(Error::Generator(cause));
        if self.nodes > MAX_NODES || self.layers > MAX_LAYERS {
            return Err(Error::TooLarge);
        }
        if self.nodes < 2 || self.layers == 0 || !(1..=MAX_EDGES).contains(&self.edges) {
            return refuse(format!("it needs at least 2 nodes, 1 layer and from 1 to {MAX_EDGES} edges"));
        }
        if self.edges.div_ceil(self.layers) as u64 > self.pair_count() {
            return refuse(format!("a layer of {} nodes holds at most {} edges", self.nodes, self.pair_count()));
        }
        if !(0.0..=200.0).contains(&self.weight_orders) {
            return refuse("the weights can span from 0 to 200 orders of magnitude".into());
        }
        Ok(())
    }

    /// The edges of each layer, in random order.
    pub fn layer_edges(&self) -> Result<Vec<LayerEdges>, Error> {
        self.check_memory(false)?;
        let mut by_popularity: Vec<u32> = (0..self.nodes as u32).collect();
        Random::new(self.seed, 0).shuffle(&mut by_popularity);
        Ok((0..self.layers).into_par_iter().map(|layer| self.layer(layer, &by_popularity)).collect())
    }

    /// The multiplex.
    pub fn generate(&self) -> Result<Multiplex, Error> {
        self.check_memory(true)?;
        Multiplex::new(self.nodes, self.layer_edges()?)
    }

    /// Asks for the peak at once, while a refusal is still an error. A later one would abort the program.
    fn check_memory(&self, laid_out: bool) -> Result<(), Error> {
        self.validate()?;
        let weighted = self.weight_orders > 0.0;
        let drawn_at_once = self.edges.div_ceil(self.layers) * self.layers.min(rayon::current_num_threads());
        let listed = self.edges * if weighted { 16 } else { 8 } + 4 * self.nodes;
        let layout = self.edges * if weighted { 28 } else { 12 } + 24 * self.nodes;
        let bytes = listed + (16 * drawn_at_once).max(if laid_out { layout } else { 0 });
        let mut probe = Vec::<u8>::new();
        let granted = probe.try_reserve_exact(bytes).is_ok();
        std::hint::black_box(&probe);
        let refusal =
            || format!("it needs about {:.1} GB of memory, which this machine does not grant", bytes as f64 / 1e9);
        if granted { Ok(()) } else { Err(Error::Generator(refusal())) }
    }

    fn pair_count(&self) -> u64 {
        self.nodes as u64 * (self.nodes as u64 - 1) / if self.directed { 1 } else { 2 }
    }

    fn layer(&self, layer: usize, by_popularity: &[u32]) -> LayerEdges {
        let wanted = self.edges / self.layers + usize::from(layer < self.edges % self.layers);
        let mut random = Random::new(self.seed, layer as u64 + 1);
        let mut pairs = Vec::with_capacity(wanted);
        for round in 0.. {
            let missing = wanted - pairs.len();
            if missing == 0 {
                break;
            }
            let skewed = self.degrees == Degrees::HeavyTailed && round < SKEWED_ROUNDS;
            let mut end = || {
                let unit = random.unit();
                by_popularity[(if skewed { unit * unit * unit } else { unit } * self.nodes as f64) as usize]
            };
            // A nearly full layer rejects most draws, so late rounds draw more than they need.
            let draws = if round < SKEWED_ROUNDS { missing } else { wanted };
            let mut fresh: Vec<_> = (0..draws)
                .map(|_| (end(), end()))
                .map(|(a, b)| if self.directed { (a, b) } else { (a.min(b), a.max(b)) })
                .filter(|pair| pair.0 != pair.1 && pairs.binary_search(pair).is_err())
                .collect();
            fresh.sort_unstable();
            fresh.dedup();
            if fresh.len() > missing {
                random.shuffle(&mut fresh);
                fresh.truncate(missing);
            }
            pairs.extend(fresh);
            pairs.sort();
        }
        random.shuffle(&mut pairs);
        let weights = || (0..wanted).map(|_| libm::exp10(random.unit() * self.weight_orders)).collect();
        LayerEdges { weights: (self.weight_orders > 0.0).then(weights), pairs, directed: self.directed }
    }
}
