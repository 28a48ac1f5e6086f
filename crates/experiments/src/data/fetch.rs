//! Gets one file into the cache. Nothing enters it before its digest is known to be right.

use std::fs::{self, File};
use std::io::{self, Seek};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use schemars::JsonSchema;
use serde::Deserialize;
use ureq::tls::TlsConfig;

use crate::digest::{sha256_of, sha256_of_file};
use crate::run::write_whole;
use crate::{Error, ErrorKind, Result};

const MAX_DOWNLOAD: u64 = 64 << 30;

#[derive(Debug, Clone, PartialEq, Deserialize, JsonSchema)]
pub(super) struct RemoteFile {
    pub(super) name: String,
    pub(super) sha256: String,
    #[serde(default)]
    urls: Vec<String>,
}

#[derive(Debug, Clone)]
pub(super) struct Sources {
    pub(super) cache: PathBuf,
    pub(super) mirror: Option<PathBuf>,
    pub(super) offline: bool,
}

impl Sources {
    pub(super) fn fetch(&self, set: &str, file: &RemoteFile) -> Result<PathBuf> {
        let cached = self.cache.join(set).join(&file.name);
        match sha256_of_file(&cached) {
            Ok(digest) if digest.eq_ignore_ascii_case(&file.sha256) => return Ok(cached),
            Ok(_) => _ = fs::remove_file(&cached),
            Err(_) => {}
        }
        if let Some(mirrored) =
            self.mirror.iter().map(|mirror| mirror.join(set).join(&file.name)).find(|path| path.is_file())
        {
            let content = File::open(&mirrored).map_err(Error::io(&mirrored))?;
            return admit(content, file, &cached).map_err(|error| error.within(mirrored.display()));
        }

        let mut cause =
            if self.offline { "PLEXRANK_OFFLINE forbids the download" } else { "it has no address" }.to_owned();
        let mut refused = None;
        for url in file.urls.iter().filter(|_| !self.offline) {
            match download(url).map(|content| admit(content, file, &cached)) {
                Ok(Ok(path)) => return Ok(path),
                Ok(Err(error)) => refused = Some(error.within(url)),
                Err(error) => cause = format!("the download failed ({error})"),
            }
        }
        let message = format!(
            "the data set {set} is not in the cache, and {cause}. Run `plexrank data fetch {set}` with \
                a network, or set PLEXRANK_DATA_MIRROR to a folder that holds {set}/{}",
            file.name
        );
        Err(refused.unwrap_or_else(|| Error::of_kind(ErrorKind::MissingData, message)))
    }
}

fn admit(mut content: File, file: &RemoteFile, cached: &Path) -> Result<PathBuf> {
    let digest = content.rewind().and_then(|()| sha256_of(&content)).map_err(Error::new)?;
    if !digest.eq_ignore_ascii_case(&file.sha256) {
        return Err(Error::new(format!(
            "the SHA-256 digest is {digest}, but the catalogue has {}; nothing was cached",
            file.sha256
        )));
    }
    content.rewind().map_err(Error::new)?;
    write_whole(cached, content)?;
    Ok(cached.into())
}

/// Into a file without a name, which vanishes even if the program is killed.
fn download(url: &str) -> Result<File, ureq::Error> {
    #[allow(
        deprecated,
        reason = "it lacks post-quantum key exchange, which public files with a known digest do not need"
    )]
    let tls =
        TlsConfig::builder().unversioned_rustls_crypto_provider(Arc::new(rustls::crypto::ring::default_provider()));
    let seconds = |seconds| Some(Duration::from_secs(seconds));
    let config = ureq::Agent::config_builder()
        .tls_config(tls.build())
        .timeout_resolve(seconds(10))
        .timeout_connect(seconds(10))
        .timeout_recv_response(seconds(30))
        .timeout_global(seconds(1800));
    let mut response = config.build().new_agent().get(url).call()?;
    let mut content = tempfile::tempfile()?;
    io::copy(&mut response.body_mut().with_config().limit(MAX_DOWNLOAD).reader(), &mut content)?;
    Ok(content)
}
