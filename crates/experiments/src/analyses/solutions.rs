use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Analysis, Error, Measures, Output, Result, Study, Table, row};

/// Residuals under this are rounding.
const SOLVED: f64 = 1e-12;

/// Positive scores in node order and layer order. Each vector is scaled to sum 1.
#[derive(Debug, Serialize, Deserialize, JsonSchema)]
struct Candidate {
    nodes: Vec<f64>,
    layers: Vec<f64>,
}

/// Whether given vectors solve Σ A x t = μ x^α and Σ A x x = λ t^β, with one node vector even if A is not symmetric.
#[derive(Debug, Serialize, Deserialize, JsonSchema)]
pub(super) struct Solutions {
    alpha: f64,
    beta: f64,
    candidates: Vec<Candidate>,
}

/// The constant c that makes the totals of `sums` and c · scores^power agree, and the worst relative miss.
fn balance(sums: &[f64], scores: &[f64], power: f64) -> (f64, f64) {
    let powers: Vec<f64> = scores.iter().map(|&score| libm::pow(score, power)).collect();
    let constant = sums.iter().sum::<f64>() / powers.iter().sum::<f64>();
    (constant, sums.iter().zip(powers).map(|(sum, power)| (sum / (constant * power) - 1.0).abs()).fold(0.0, f64::max))
}

impl Analysis for Solutions {
    fn run(&self, study: &Study, output: &mut Output) -> Result<()> {
        let multiplex = &study.network.multiplex;
        let unit = |values: &[f64]| values.iter().map(|value| value / values.iter().sum::<f64>()).collect::<Vec<_>>();
        let listed = |values: &[f64]| values.iter().map(|value| format!("{value:.4}")).collect::<Vec<_>>().join(" ");
        let mut table = Table::new(["candidate", "x", "t", "mu", "lambda", "residual", "solves"]);
        for (candidate, number) in self.candidates.iter().zip(1usize..) {
            let (x, t) = (unit(&candidate.nodes), unit(&candidate.layers));
            if (x.len(), t.len()) != (multiplex.node_count(), multiplex.layer_count()) {
                return Err(Error::new(format!("candidate {number} needs a score for each node and each layer")));
            }
            let (mut node_sums, mut layer_sums) = (vec![0.0; x.len()], vec![0.0; t.len()]);
            for entry in (0..t.len()).flat_map(|layer| multiplex.layer_entries(layer)) {
                node_sums[entry.source] += entry.weight * x[entry.target] * t[entry.layer];
                layer_sums[entry.layer] += entry.weight * x[entry.source] * x[entry.target];
            }
            let ((mu, node_miss), (lambda, layer_miss)) =
                (balance(&node_sums, &x, self.alpha), balance(&layer_sums, &t, self.beta));
            let residual = node_miss.max(layer_miss);
            table.push(row![number, listed(&x), listed(&t), mu, lambda, residual, residual < SOLVED]);
        }
        output.table(
            "",
            format!("Whether each pair solves the equations with α = {} and β = {}.", self.alpha, self.beta),
            table,
        );
        Ok(())
    }

    fn validate(&self, _: &Measures) -> Result<()> {
        let scores = self.candidates.iter().flat_map(|candidate| candidate.nodes.iter().chain(&candidate.layers));
        let positive = scores.chain([&self.alpha, &self.beta]).all(|&value| value > 0.0);
        if positive { Ok(()) } else { Err(Error::new("the exponents and the candidates' scores must be positive")) }
    }
}
