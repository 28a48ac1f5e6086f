//! The Perron vector of any sparse non-negative matrix, by its strongly connected classes.
//!
//! A class whose own eigenvalue is the largest *leads*. A non-negative eigenvector can start only from a leader that
//! feeds no other leader, and is positive exactly on what that leader feeds.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use plexrank_tensor::observer::checkpoint;
use plexrank_tensor::sum_by;
use rayon::prelude::*;

use super::{LOOSEST_AIM, Operator, Perron, sketch, solve, solve_from, vector};
use crate::Options;

/// A plain sum of this many terms is no worse than a compensated one is allowed to be.
const SHORT_ROW: usize = 16;

/// Rows of (column, value). A column *feeds* the rows that hold it.
#[derive(Default)]
pub(crate) struct Sparse {
    ends: Vec<usize>,
    entries: Vec<(usize, f64)>,
    /// The components to report.
    classes: Vec<u32>,
    pub(crate) cliques: Option<Cliques>,
    pub(crate) symmetric: bool,
    /// As [`Operator::shift`].
    pub(crate) shift: f64,
}

/// Adds `weight` between every two states of a group, without storing it. An entry may stand for m states that hold one
/// value, and is then √m times that.
#[derive(Clone)]
pub(crate) struct Cliques {
    pub(crate) of_entry: Vec<u32>,
    pub(crate) count: usize,
    /// √m.
    pub(crate) roots: Vec<f64>,
    pub(crate) weight: f64,
}

impl Cliques {
    /// The most entries in one.
    pub(crate) fn largest(&self) -> usize {
        let mut sizes = vec![0; self.count];
        self.of_entry.iter().for_each(|&clique| sizes[clique as usize] += 1);
        sizes.into_iter().max().unwrap_or(0)
    }

    /// Each entry with the first of its clique.
    pub(super) fn links(&self) -> impl Iterator<Item = (usize, usize)> {
        let mut first = vec![None; self.count];
        self.of_entry
            .iter()
            .enumerate()
            .map(move |(entry, &clique)| (entry, *first[clique as usize].get_or_insert(entry)))
    }
}

/// What feeds what.
struct Classes {
    graph: DiGraph<(), (), usize>,
    /// Each class comes before those that feed it.
    members: Vec<Vec<NodeIndex<usize>>>,
    labels: Vec<u32>,
}

impl Sparse {
    pub(crate) fn push_row(&mut self, entries: impl Iterator<Item = (usize, f64)>) {
        self.entries.extend(entries.filter(|entry| entry.1 > 0.0));
        self.ends.push(self.entries.len());
    }

    pub(super) fn size(&self) -> usize {
        self.ends.len()
    }

    pub(super) fn row(&self, row: usize) -> &[(usize, f64)] {
        &self.entries[row.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[row]]
    }

    fn classes(&self) -> Classes {
        let mut graph = DiGraph::<(), (), usize>::with_capacity(self.size(), self.entries.len());
        (0..self.size()).for_each(|_| _ = graph.add_node(()));
        graph.extend_with_edges((0..self.size()).flat_map(|row| self.row(row).iter().map(move |entry| (entry.0, row))));
        graph.extend_with_edges(self.cliques.iter().flat_map(Cliques::links).flat_map(|(a, b)| [(a, b), (b, a)]));
        checkpoint();
        let (members, mut labels) = (kosaraju_scc(&graph), vec![0; self.size()]);
        for (class, members) in members.iter().enumerate() {
            members.iter().for_each(|member| labels[member.index()] = class as u32);
        }
        Classes { graph, members, labels }
    }

    /// A rough eigenvector of the classes taken apart. Its eigenvalue is the whole matrix's.
    pub(crate) fn leading_classes(&self, options: &Options) -> Perron {
        self.leaders(&self.classes().labels, options)
    }

    fn leaders(&self, labels: &[u32], options: &Options) -> Perron {
        let mut within =
            Self { classes: labels.to_vec(), cliques: self.cliques.clone(), shift: self.shift, ..Self::default() };
        (0..self.size())
            .for_each(|row| within.push_row(self.row(row).iter().copied().filter(|e| labels[e.0] == labels[row])));
        sketch(&mut within, options.tolerance.min(LOOSEST_AIM), options)
    }

    /// Nothing if every eigenvalue is 0.
    pub(crate) fn perron(mut self, options: &Options) -> Option<Perron> {
        let (size, Classes { graph, members: classes, labels }) = (self.size(), self.classes());
        if self.symmetric {
            drop((graph, classes));
            self.classes = labels;
            return Some(solve(&mut self, options)).filter(|perron| perron.multiplicity > 0);
        }
        let leaders = self.leaders(&labels, options);
        if leaders.multiplicity == 0 {
            return None;
        }

        let (mut start, mut multiplicity) = (leaders.vector, 0);
        let mut reaches_leader = vec![false; classes.len()];
        for (class, members) in classes.iter().enumerate() {
            let mut fed = members.iter().flat_map(|member| graph.neighbors(*member));
            let feeds_leader = fed.any(|row| reaches_leader[labels[row.index()] as usize]);
            let leads = members.iter().any(|member| start[member.index()] > 0.0);
            reaches_leader[class] = leads || feeds_leader;
            multiplicity += usize::from(leads && !feeds_leader);
            if feeds_leader {
                members.iter().for_each(|member| start[member.index()] = 0.0);
            }
        }
        // What the start feeds is the one component; all else stays 0.
        self.classes = vec![0; size];
        for members in classes.iter().rev() {
            let is_fed = |row: usize| start[row] > 0.0 || self.row(row).iter().any(|entry| self.classes[entry.0] == 1);
            if members.iter().any(|member| is_fed(member.index())) {
                members.iter().for_each(|member| self.classes[member.index()] = 1);
            }
        }
        let whole = solve_from(&mut self, start, options);
        let (stop, products) = (leaders.stop.max(whole.stop), leaders.products + whole.products);
        Some(Perron { multiplicity, stop, products, ..whole })
    }
}

impl Operator for Sparse {
    fn ones(&self) -> Vec<f64> {
        self.cliques.as_ref().map_or_else(|| vec![1.0; self.size()], |cliques| cliques.roots.clone())
    }

    fn cost(&self) -> usize {
        self.entries.len() + self.cliques.as_ref().map_or(0, |cliques| cliques.roots.len())
    }

    fn components(&self) -> Vec<u32> {
        self.classes.clone()
    }

    fn apply(&mut self, v: &[f64], factor: f64, keep: f64, out: &mut [f64]) -> f64 {
        let mut totals = Vec::new();
        if let Some(Cliques { of_entry, count, roots, .. }) = &self.cliques {
            totals.resize(*count, 0.0);
            of_entry.iter().zip(roots).zip(v).for_each(|((&clique, root), v)| totals[clique as usize] += root * v);
        }
        let coupled =
            |row: usize, own: &Cliques| own.weight * (own.roots[row] * totals[own.of_entry[row] as usize] - v[row]);
        out.par_iter_mut().with_min_len(1 << 12).enumerate().for_each(|(row, out)| {
            let entries = self.row(row);
            let term = |&(column, value): &(usize, f64)| value * v[column];
            let sum = if entries.len() <= SHORT_ROW {
                entries.iter().map(term).sum()
            } else {
                sum_by(entries.len(), |at| term(&entries[at]))
            };
            *out = factor * (sum + self.cliques.as_ref().map_or(0.0, |own| coupled(row, own))) + keep * *out;
        });
        vector::dot(v, out)
    }

    fn is_symmetric(&self) -> bool {
        self.symmetric
    }

    fn shift(&self) -> f64 {
        self.shift
    }
}
