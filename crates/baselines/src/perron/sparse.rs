//! The Perron vector of any sparse non-negative matrix, by its strongly connected classes.
//!
//! A class whose own eigenvalue is the largest *leads*. A non-negative eigenvector can start only from a leader that
//! feeds no other leader, and is positive exactly on what that leader feeds.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use rayon::prelude::*;

use super::{LOOSEST_AIM, Operator, Perron, sketch, solve_from, vector};
use crate::Options;

/// Rows of (column, value). A column *feeds* the rows that hold it.
#[derive(Default)]
pub(crate) struct Sparse {
    ends: Vec<usize>,
    entries: Vec<(usize, f64)>,
    /// The components to report.
    classes: Vec<u32>,
}

impl Sparse {
    pub(crate) fn push_row(&mut self, entries: impl Iterator<Item = (usize, f64)>) {
        self.entries.extend(entries.filter(|entry| entry.1 > 0.0));
        self.ends.push(self.entries.len());
    }

    fn row(&self, row: usize) -> &[(usize, f64)] {
        &self.entries[row.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[row]]
    }

    /// Nothing if every eigenvalue is 0.
    pub(crate) fn perron(mut self, options: &Options) -> Option<Perron> {
        let size = self.ends.len();
        let mut graph = DiGraph::<(), (), usize>::with_capacity(size, self.entries.len());
        let nodes: Vec<_> = (0..size).map(|_| graph.add_node(())).collect();
        graph.extend_with_edges((0..size).flat_map(|row| self.row(row).iter().map(move |entry| (entry.0, row))));
        // Each class comes before those that feed it.
        let classes = kosaraju_scc(&graph);
        let mut within = Self { classes: vec![0; size], ..Self::default() };
        for (class, members) in classes.iter().enumerate() {
            members.iter().for_each(|member| within.classes[member.index()] = class as u32);
        }
        let labels = within.classes.clone();
        (0..size).for_each(|row| within.push_row(self.row(row).iter().copied().filter(|e| labels[e.0] == labels[row])));
        let leaders = sketch(&mut within, options.tolerance.min(LOOSEST_AIM), options);
        if leaders.multiplicity == 0 {
            return None;
        }

        let (mut start, mut multiplicity) = (leaders.vector, 0);
        let mut reaches_leader = vec![false; classes.len()];
        for (class, members) in classes.iter().enumerate() {
            let mut fed = members.iter().flat_map(|member| graph.neighbors(nodes[member.index()]));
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
        vec![1.0; self.ends.len()]
    }

    fn cost(&self) -> usize {
        self.entries.len()
    }

    fn components(&self) -> Vec<u32> {
        self.classes.clone()
    }

    fn apply(&mut self, v: &[f64], factor: f64, keep: f64, out: &mut [f64]) -> f64 {
        out.par_iter_mut().with_min_len(1 << 13).enumerate().for_each(|(row, out)| {
            *out = factor * self.row(row).iter().map(|&(column, value)| value * v[column]).sum::<f64>() + keep * *out;
        });
        vector::dot(v, out)
    }

    fn is_symmetric(&self) -> bool {
        false
    }
}
