//! Backups and fixity checks of files that are damaged, or that the storage will not give.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use axum::body::{Body, Bytes};
use axum::http::{Method, StatusCode, Uri};
use axum::response::{IntoResponse, Response};
use futures_util::StreamExt;
use sha2::{Digest, Sha256};

use crate::{Site, files_in};

const LETTERS: [&str; 4] = ["Dear Sir", "Dear Madam", "Dear Editor", "Dear All"];

fn write_letters(site: &Site) {
    let mut sheet = "title,filename\n".to_owned();
    for (number, letter) in LETTERS.iter().enumerate() {
        site.file(&format!("letter{number}.txt"), letter);
        sheet += &format!("Letter {number},letter{number}.txt\n");
    }
    site.file("list.csv", sheet);
}

fn stored(site: &Site, content: &str) -> PathBuf {
    let files = files_in(&site.data().join("files"));
    files
        .into_iter()
        .find(|path| path.ends_with(hex::encode(Sha256::digest(content))))
        .unwrap()
}

#[test]
fn a_damaged_file_is_named_and_costs_no_good_backup() {
    let site = Site::new();
    write_letters(&site);
    site.ok(&["import", "list.csv"]);
    site.ok(&["backup", "site.backup"]);
    let path = site.folder.path().join("site.backup");
    let good = std::fs::read(&path).unwrap();

    std::fs::write(stored(&site, "Dear Sir"), "Dear Sur").unwrap();
    std::fs::remove_file(stored(&site, "Dear Madam")).unwrap();
    for name in ["site.backup.incomplete", "site.backup.incomplete-2"] {
        let ran = site.run(&["backup", "site.backup"]);
        assert_eq!(ran.code, 1);
        for said in [
            "changed: the file letter0.txt",
            "missing: the file letter1.txt",
            name,
        ] {
            assert!(ran.err.contains(said), "{}", ran.err);
        }
        assert!(std::fs::read(&path).unwrap() == good);
    }

    let copy = Site::new();
    let ran = copy.run(&["restore", &format!("{}.incomplete", path.display())]);
    assert!(ran.code == 1 && ran.err.contains("letter0.txt") && ran.err.contains("letter1.txt"));
    assert_eq!(
        copy.ok(&["export", "--to", "untl-json"]).lines().len(),
        LETTERS.len()
    );
}

#[test]
fn a_restore_names_a_file_that_rotted_in_the_backup_and_spares_a_sound_copy() {
    let site = Site::new();
    write_letters(&site);
    site.ok(&["import", "list.csv"]);
    site.ok(&["backup", "site.backup"]);
    let mut backup = std::fs::read(site.folder.path().join("site.backup")).unwrap();
    let letter = backup
        .windows(8)
        .position(|bytes| bytes == b"Dear Sir")
        .unwrap();
    backup[letter] = b'N';
    let rotten = site.file("rotten.backup", backup);

    let ran = Site::new().run(&["restore", rotten.to_str().unwrap()]);
    assert!(
        ran.code == 1 && ran.err.contains("changed: the file letter0.txt"),
        "{}",
        ran.err
    );

    std::fs::remove_dir_all(site.data().join("postgres")).unwrap();
    site.ok(&["restore", "rotten.backup"]);
    site.ok(&["verify"]);
}

type Objects = Arc<Mutex<HashMap<String, Bytes>>>;

/// Enough of S3 to store objects. It refuses one letter, never answers for one, and breaks off one.
async fn faulty_bucket(objects: Objects, method: Method, uri: Uri, body: Bytes) -> Response {
    let key = uri.path().to_owned();
    let headers = [
        ("etag", "\"1\""),
        ("last-modified", "Thu, 01 Jan 2026 00:00:00 GMT"),
    ];
    if method == Method::PUT {
        objects.lock().unwrap().insert(key, body);
        return headers.into_response();
    }
    let Some(object) = objects.lock().unwrap().get(&key).cloned() else {
        return StatusCode::NOT_FOUND.into_response();
    };
    match &*object {
        b"Dear Sir" => StatusCode::FORBIDDEN.into_response(),
        b"Dear Madam" => std::future::pending().await,
        b"Dear Editor" => {
            let start = futures_util::stream::iter([Ok::<_, std::io::Error>(object.slice(..4))]);
            let stalled = Body::from_stream(start.chain(futures_util::stream::pending()));
            (
                headers,
                [("content-length", object.len().to_string())],
                stalled,
            )
                .into_response()
        }
        _ => (headers, object).into_response(),
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn storage_that_refuses_or_stalls_marks_that_file_and_the_rest_are_checked() {
    let objects = Objects::default();
    let bucket = move |method, uri, body| faulty_bucket(Arc::clone(&objects), method, uri, body);
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let endpoint = format!("http://{}", listener.local_addr().unwrap());
    tokio::spawn(axum::serve(listener, axum::Router::new().fallback(bucket)).into_future());

    let site = Site::new();
    write_letters(&site);
    let run = |arguments: &[&str]| {
        let mut command = site.command(arguments);
        command.envs([
            ("CATCHWORD_STORAGE_URL", "s3://letters"),
            ("CATCHWORD_STORAGE_TIMEOUT", "3"),
            ("AWS_ENDPOINT", &endpoint),
            ("AWS_ALLOW_HTTP", "true"),
            ("AWS_ACCESS_KEY_ID", "key"),
            ("AWS_SECRET_ACCESS_KEY", "secret"),
        ]);
        tokio::task::block_in_place(|| command.output().unwrap())
    };
    assert!(run(&["import", "list.csv"]).status.success());
    let verified = run(&["verify"]);
    let said = String::from_utf8(verified.stdout).unwrap();
    assert_eq!(verified.status.code(), Some(1));
    assert!(said.contains("and 4 files"), "{said}");
    for number in 0..3 {
        assert!(
            said.contains(&format!("unreadable: the file letter{number}.txt")),
            "{said}"
        );
    }
}
