//! Digests of content.

use std::io::{self, Read};

use sha2::{Digest, Sha256};

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

/// In hexadecimal.
pub fn sha256(content: impl AsRef<[u8]>) -> String {
    hex(&Sha256::digest(content.as_ref()))
}

/// Reads to the end.
pub fn for_each_block(mut reader: impl Read, mut visit: impl FnMut(&[u8])) -> io::Result<()> {
    let mut block = vec![0; 1 << 16];
    loop {
        match reader.read(&mut block)? {
            0 => return Ok(()),
            length => visit(&block[..length]),
        }
    }
}

/// The same of a stream.
pub fn sha256_of(reader: impl Read) -> io::Result<String> {
    let mut digest = Sha256::new();
    for_each_block(reader, |block| digest.update(block))?;
    Ok(hex(&digest.finalize()))
}
