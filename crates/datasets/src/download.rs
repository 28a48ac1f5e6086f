//! One address to one file, patiently: what may pass is tried again, and what cannot fails at once.

use std::fs::File;
use std::io::{self, Read, Write};
use std::sync::{Arc, LazyLock};
use std::time::{Duration, SystemTime};

use plexrank_tensor::observer::checkpoint;
use ureq::tls::{Certificate, RootCerts, TlsConfig};

const MAX_DOWNLOAD: u64 = 64 << 30;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Patience {
    attempts: u32,
    /// Doubled after each attempt.
    first_pause: Duration,
    /// A server that asks for more is given up.
    longest_pause: Duration,
    /// The longest silence. A slow download that keeps moving has no limit.
    stall: Duration,
}

impl Default for Patience {
    fn default() -> Self {
        let seconds = Duration::from_secs;
        Self { attempts: 4, first_pause: Duration::from_millis(500), longest_pause: seconds(120), stall: seconds(20) }
    }
}

/// The built-in roots with the system's, which `SSL_CERT_FILE` and `SSL_CERT_DIR` replace.
static ROOTS: LazyLock<RootCerts> = LazyLock::new(|| {
    let system = rustls_native_certs::load_native_certs().certs;
    let all = webpki_root_certs::TLS_SERVER_ROOT_CERTS.iter().chain(&system);
    all.map(|root| Certificate::from_der(root).to_owned()).into()
});

/// Why one attempt failed.
struct Failure {
    cause: String,
    /// If another is worth making, the least pause before it.
    pause: Option<Duration>,
}

impl Failure {
    fn lasting(cause: impl ToString) -> Self {
        Self { cause: cause.to_string(), pause: None }
    }

    fn passing(cause: impl ToString) -> Self {
        Self { cause: cause.to_string(), pause: Some(Duration::ZERO) }
    }
}

impl From<ureq::Error> for Failure {
    /// A machine without a network must learn so at once, so only a connection that was made is tried again.
    fn from(error: ureq::Error) -> Self {
        use io::ErrorKind::{BrokenPipe, ConnectionAborted, ConnectionReset, UnexpectedEof};
        match error {
            ureq::Error::Timeout(ureq::Timeout::Resolve | ureq::Timeout::Connect) => Self::lasting(error),
            ureq::Error::Timeout(_) => Self::passing("the server stalled"),
            ureq::Error::Io(error)
                if [BrokenPipe, ConnectionAborted, ConnectionReset, UnexpectedEof].contains(&error.kind()) =>
            {
                Self::passing(format!("the connection was cut: {error}"))
            }
            _ if error.to_string().contains("certificate") => {
                Self::lasting(format!("{error}; SSL_CERT_FILE names a file of certificates to trust"))
            }
            _ => Self::lasting(error),
        }
    }
}

/// `Retry-After` is seconds, or a date.
fn retry_after(value: &str) -> Option<Duration> {
    let until = |date: SystemTime| date.duration_since(SystemTime::now()).unwrap_or_default();
    value.trim().parse().map(Duration::from_secs).ok().or_else(|| httpdate::parse_http_date(value).ok().map(until))
}

impl Patience {
    /// Into a file without a name, which vanishes even if the program is killed. The error is the last attempt's.
    pub(crate) fn download(&self, url: &str) -> Result<File, String> {
        let agent = self.agent();
        let mut attempts = 1;
        loop {
            let (cause, asked) = match attempt(&agent, url) {
                Ok(content) => return Ok(content),
                Err(Failure { cause, pause: None }) => return Err(cause),
                Err(Failure { cause, pause: Some(asked) }) => (cause, asked),
            };
            if asked > self.longest_pause {
                return Err(format!("{cause}, and it asks to be left alone for {} s", asked.as_secs()));
            } else if attempts == self.attempts {
                return Err(format!("{cause}, in the last of {attempts} attempts"));
            }
            pause(asked.max(self.first_pause * (1 << (attempts - 1))));
            attempts += 1;
        }
    }

    fn agent(&self) -> ureq::Agent {
        #[allow(
            deprecated,
            reason = "it lacks post-quantum key exchange, which public files with a known digest do not need"
        )]
        let tls =
            TlsConfig::builder().unversioned_rustls_crypto_provider(Arc::new(rustls::crypto::ring::default_provider()));
        let config = ureq::Agent::config_builder()
            .tls_config(tls.root_certs(ROOTS.clone()).build())
            .http_status_as_error(false)
            .timeout_resolve(Some(self.stall / 2))
            .timeout_connect(Some(self.stall / 2))
            .timeout_per_read(Some(self.stall))
            .timeout_per_write(Some(self.stall));
        config.build().new_agent()
    }
}

fn pause(length: Duration) {
    let start = std::time::Instant::now();
    while let Some(left) = length.checked_sub(start.elapsed()) {
        checkpoint();
        std::thread::sleep(left.min(Duration::from_millis(100)));
    }
}

fn attempt(agent: &ureq::Agent, url: &str) -> Result<File, Failure> {
    let mut response = agent.get(url).call()?;
    let status = response.status();
    if !status.is_success() {
        let may_pass = [408, 425, 429, 500, 502, 503, 504].contains(&status.as_u16());
        let asked = response.headers().get("retry-after").and_then(|value| retry_after(value.to_str().ok()?));
        return Err(Failure {
            cause: format!("the server answered {status}"),
            pause: may_pass.then(|| asked.unwrap_or_default()),
        });
    }
    let unwritable = |error| Failure::lasting(format!("a temporary file cannot be written: {error}"));
    let mut content = tempfile::tempfile().map_err(unwritable)?;
    let (mut body, mut block) = (response.body_mut().with_config().limit(MAX_DOWNLOAD).reader(), vec![0; 1 << 16]);
    loop {
        checkpoint();
        match body.read(&mut block).map_err(ureq::Error::from)? {
            0 => return Ok(content),
            length => content.write_all(&block[..length]).map_err(unwritable)?,
        }
    }
}

#[cfg(test)]
mod tests {
    use std::io::{BufRead, BufReader, Seek};
    use std::net::TcpListener;

    use super::*;

    const WHOLE: &str = "200 OK\r\nContent-Length: 5\r\n\r\nwhole";

    /// Gives these answers in turn, and never closes a connection.
    fn download(answers: &'static [&'static str]) -> Result<String, String> {
        let server = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("http://{}/", server.local_addr().unwrap());
        let serving = std::thread::spawn(move || {
            let answer = |(answer, stream): (&&str, io::Result<std::net::TcpStream>)| {
                let mut stream = stream.unwrap();
                BufReader::new(&stream).lines().map_while(Result::ok).find(String::is_empty);
                write!(stream, "HTTP/1.1 {answer}").unwrap();
                stream
            };
            answers.iter().zip(server.incoming()).map(answer).collect::<Vec<_>>()
        });
        let (first_pause, stall) = (Duration::from_millis(1), Duration::from_millis(500));
        let content = Patience { first_pause, stall, ..Patience::default() }.download(&url);
        drop(serving);
        content.map(|mut file| file.rewind().and_then(|()| io::read_to_string(file)).unwrap())
    }

    #[test]
    fn a_stall_is_timed_out_and_tried_again() {
        assert_eq!(download(&["200 OK\r\nContent-Length: 5\r\n\r\nwh", "", WHOLE]).unwrap(), "whole");
    }

    #[test]
    fn what_cannot_pass_is_not_tried_again() {
        assert!(download(&["404 Not Found\r\nContent-Length: 0\r\n\r\n", WHOLE]).unwrap_err().contains("404"));
        let later =
            &["429 Slow down\r\nRetry-After: Fri, 01 Jan 2100 00:00:00 GMT\r\nContent-Length: 0\r\n\r\n", WHOLE];
        assert!(download(later).unwrap_err().contains("left alone"));
    }
}
