//! Lets advice be tried on inputs that can be read only once, such as standard input and pipes.

use std::collections::HashMap;
use std::io::{self, Cursor, Read};
use std::sync::{Arc, Mutex, PoisonError};

/// Enough for the first chunk of text in any encoding.
const KEPT: usize = 4 << 20;

type Bytes = Arc<Mutex<Vec<u8>>>;

/// The first bytes of each such input, by name.
#[derive(Clone, Default)]
pub(crate) struct Samples(HashMap<String, Bytes>);

impl Samples {
    pub(crate) fn record(&mut self, name: &str, reader: Box<dyn Read + Send>) -> Box<dyn Read + Send> {
        Box::new(Recorder { reader, kept: self.0.entry(name.into()).or_default().clone() })
    }

    pub(crate) fn replay(&self, name: &str) -> Box<dyn Read + Send> {
        let kept = self.0.get(name).map(|kept| kept.lock().unwrap_or_else(PoisonError::into_inner).clone());
        Box::new(Cursor::new(kept.unwrap_or_default()))
    }
}

struct Recorder {
    reader: Box<dyn Read + Send>,
    kept: Bytes,
}

impl Read for Recorder {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.reader.read(buffer)?;
        let mut kept = self.kept.lock().unwrap_or_else(PoisonError::into_inner);
        let room = KEPT - kept.len();
        kept.extend(&buffer[..length.min(room)]);
        Ok(length)
    }
}
