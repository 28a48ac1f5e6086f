//! A measure that is a Python function.

use std::panic::AssertUnwindSafe;
use std::sync::Arc;
use std::sync::mpsc::{Sender, channel};

use numpy::PyReadonlyArray1;
use plexrank::{Abilities, Context, Error, Measure, Registry, Result, Scores};
use pyo3::prelude::*;
use serde_json::Value;

use crate::network::Network;

/// Asks the calling thread to run a function. If it is dropped unanswered, the measure fails.
pub(crate) struct Request {
    pub(crate) function: usize,
    network: Arc<plexrank::Network>,
    settings: String,
    answer: Sender<Vec<f64>>,
}

impl Request {
    pub(crate) fn serve(self, function: &Bound<PyAny>) -> PyResult<()> {
        let scores = function.call1((Network::unread(self.network), self.settings))?;
        _ = self.answer.send(scores.extract::<PyReadonlyArray1<f64>>()?.as_array().to_vec());
        Ok(())
    }
}

#[derive(Clone)]
struct Function {
    index: usize,
    settings: String,
    requests: Sender<Request>,
    known: Option<Arc<plexrank::Network>>,
}

pub(crate) fn register(
    registry: &mut Registry,
    name: &str,
    schema: Value,
    index: usize,
    requests: Sender<Request>,
    known: Option<Arc<plexrank::Network>>,
) {
    // Nothing in it ever changes, so a panic cannot leave it half changed.
    let function = AssertUnwindSafe(Function { index, settings: String::new(), requests, known });
    registry.measures_mut().add_untyped(name, schema, move |settings| {
        Arc::new(Function { settings: settings.to_string(), ..(*function).clone() })
    });
}

impl Measure for Function {
    fn score(&self, network: &plexrank::Network, _: &Context) -> Result<Scores> {
        let known = self.known.clone().filter(|known| std::ptr::eq(&**known, network));
        let (answer, answered) = channel();
        let network = known.unwrap_or_else(|| Arc::new(network.clone()));
        _ = self.requests.send(Request { function: self.index, network, settings: self.settings.clone(), answer });
        answered.recv().map(Scores::new).map_err(|_| Error::new("the Python function raised an exception"))
    }

    fn abilities(&self) -> Abilities {
        let mut abilities = Abilities::default();
        abilities.is_volatile = true;
        abilities
    }
}
