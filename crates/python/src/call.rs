//! Runs the library on other threads, while the caller's own waits without the GIL.
//!
//! Only that thread hears of Ctrl-C, so it also shows the progress and runs the user's Python functions.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use plexrank::Registry;
use plexrank::observer::{Observer, Progress, observe};
use pyo3::prelude::*;

use crate::errors::{exception, input_error};
use crate::function::{Request, register};

const TICK: Duration = Duration::from_millis(50);

/// How one call is to be made.
#[pyclass(frozen, module = "plexrank._native")]
pub(crate) struct Call {
    threads: usize,
    /// Told the state of the work at each tick.
    progress: Py<PyAny>,
    /// Each measure in Python: its name, the schema of its settings, and the function.
    functions: Vec<(String, String, Py<PyAny>)>,
}

#[derive(Default)]
struct Watcher {
    latest: Mutex<Option<Progress>>,
    stop: AtomicBool,
}

impl Observer for Watcher {
    fn report(&self, progress: Progress) {
        if let Ok(mut latest) = self.latest.try_lock() {
            *latest = Some(progress);
        }
    }

    fn should_stop(&self) -> bool {
        self.stop.load(Ordering::Relaxed)
    }
}

impl Call {
    pub(crate) fn with(threads: usize, progress: Py<PyAny>, functions: Vec<(String, String, Py<PyAny>)>) -> Self {
        Self { threads, progress, functions }
    }

    fn registry(&self, requests: Sender<Request>, known: Option<&Arc<plexrank::Network>>) -> PyResult<Registry> {
        let mut registry = Registry::standard();
        for (index, (name, schema, _)) in self.functions.iter().enumerate() {
            let schema = serde_json::from_str(schema).map_err(input_error)?;
            register(&mut registry, name, schema, index, requests.clone(), known.cloned());
        }
        Ok(registry)
    }

    /// `known` is a network that need not be copied for a Python function. The first exception in Python stops the work,
    /// and is raised as it is.
    pub(crate) fn make<T: Send>(
        &self,
        py: Python,
        known: Option<&Arc<plexrank::Network>>,
        work: impl FnOnce(&Registry) -> plexrank::Result<T> + Send,
    ) -> PyResult<T> {
        let (sender, requests) = channel();
        let (registry, requests) = (self.registry(sender.clone(), known)?, Mutex::new(requests));
        let watcher = Arc::new(Watcher::default());
        std::thread::scope(|scope| {
            let (observer, threads) = (watcher.clone(), self.threads);
            let worker = scope.spawn(move || {
                // The channel closes with the last sender, which wakes the caller.
                let _sender = sender;
                observe(observer, threads, move || work(&registry))
            });
            let mut raised = None;
            loop {
                let request = py.detach(|| requests.lock().unwrap_or_else(PoisonError::into_inner).recv_timeout(TICK));
                let served = match request {
                    Err(RecvTimeoutError::Disconnected) => break,
                    _ if raised.is_some() => continue,
                    Ok(request) => {
                        let function = &self.functions[request.function].2;
                        request.serve(function.bind(py))
                    }
                    Err(RecvTimeoutError::Timeout) => Ok(()),
                };
                raised = served.and_then(|()| self.tick(py, &watcher)).err();
                watcher.stop.store(raised.is_some(), Ordering::Relaxed);
            }
            let done = py.detach(|| worker.join()).unwrap_or_else(|panic| std::panic::resume_unwind(panic));
            raised.map_or_else(|| done.flatten().map_err(exception), Err)
        })
    }

    fn tick(&self, py: Python, watcher: &Watcher) -> PyResult<()> {
        py.check_signals()?;
        let latest = *watcher.latest.lock().unwrap_or_else(PoisonError::into_inner);
        self.progress.call1(py, (latest.map(|progress| progress.to_string()).unwrap_or_default(),)).map(drop)
    }
}
