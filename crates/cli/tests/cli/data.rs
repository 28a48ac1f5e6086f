use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;

use sha2::{Digest, Sha256};

use crate::{Folder, OFFICE, Ran};

/// A folder whose catalogue has the set `mine`, at a loopback server that answers once for each body. One that
/// starts with a digit is a status with its headers.
fn served(bodies: &'static [&'static str]) -> Folder {
    let (folder, server) = (Folder::new(), TcpListener::bind("127.0.0.1:0").unwrap());
    let digest: String = Sha256::digest(OFFICE).iter().map(|byte| format!("{byte:02x}")).collect();
    let file =
        format!("{{ name: mine.csv, sha256: '{digest}', urls: ['http://{}/mine.csv'] }}", server.local_addr().unwrap());
    folder.write("catalog.yaml", format!("version: 1\ndatasets:\n  mine: {{ directed: true, files: [{file}] }}\n"));
    std::thread::spawn(move || {
        for (body, stream) in bodies.iter().zip(server.incoming()) {
            let mut stream = stream.unwrap();
            BufReader::new(&stream).lines().map_while(Result::ok).find(String::is_empty);
            match body.starts_with(|first: char| first.is_ascii_digit()) {
                true => write!(stream, "HTTP/1.1 {body}\r\nConnection: close\r\nContent-Length: 0\r\n\r\n").unwrap(),
                false => write!(stream, "HTTP/1.1 200 OK\r\nContent-Length: {}\r\n\r\n{body}", OFFICE.len()).unwrap(),
            }
        }
    });
    folder
}

fn run(folder: &Folder, arguments: &str, offline: &str) -> Ran {
    let mut command = folder.command(arguments);
    Ran::of(
        command
            .env("PLEXRANK_CATALOG", "catalog.yaml")
            .env("PLEXRANK_DATA_MIRROR", "mirror")
            .env("PLEXRANK_OFFLINE", offline),
    )
}

#[test]
fn a_download_is_cached_and_a_damaged_cache_is_fetched_again() {
    let folder = served(&[OFFICE, OFFICE]);
    run(&folder, "data fetch mine", "1").exits(1).says("PLEXRANK_OFFLINE");
    run(&folder, "data fetch mine", "0").exits(0);
    run(&folder, "rank mine", "1").exits(0).says("authorities");
    folder.write("cache/mine/mine.csv", "from,to\na,b\n");
    run(&folder, "rank mine --symmetrize max", "0").exits(0).says("5 nodes");
}

#[test]
fn a_wrong_digest_or_a_cut_download_leaves_nothing_in_the_cache() {
    const FORGED: &str = "from,to,layer,weight\nAda,Bo,work,9\nBo,Cy,work,1\nCy,Di,work,1\nAda,Cy,lunch,1\nDi,Ed,lunch,3\n\
        Bo,Ed,chess,1\n";
    let folder = served(&[FORGED, "from,to,la"]);
    run(&folder, "data fetch mine", "0").exits(2).says("digest");
    run(&folder, "data fetch mine", "0").exits(1).says("download failed");
    folder.write("mirror/mine/mine.csv", FORGED);
    run(&folder, "data fetch mine", "1").exits(2).says("digest");
    assert!(!folder.path("cache").exists());
    folder.write("mirror/mine/mine.csv", OFFICE);
    run(&folder, "data list", "1").says("in the mirror");
    run(&folder, "data fetch mine", "1").exits(0);
    assert_eq!(folder.read("cache/mine/mine.csv"), OFFICE);
}

#[test]
fn a_busy_server_and_a_cut_body_are_tried_again_after_the_pause_that_is_asked() {
    let folder = served(&["429 Too Many Requests\r\nRetry-After: 4", "503 Unavailable", "from,to,la", OFFICE]);
    let start = std::time::Instant::now();
    run(&folder, "data fetch mine", "0").exits(0);
    assert!(start.elapsed().as_secs() >= 4 + 1 + 2);
    assert_eq!(folder.read("cache/mine/mine.csv"), OFFICE);
}

#[test]
fn a_mirror_serves_where_no_cache_can_be_written() {
    let folder = served(&[OFFICE]);
    folder.write("cache", "a file, in which even root can make no folder");
    run(&folder, "rank mine", "0").exits(2).says("PLEXRANK_CACHE");
    folder.write("mirror/mine/mine.csv", OFFICE);
    run(&folder, "rank mine", "1").exits(0).says("5 nodes");
}
