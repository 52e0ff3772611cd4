//! Crashes in the middle of saves, an import, a batch and an upload.

use std::fs::File;
use std::io::Write;
use std::net::TcpStream;
use std::path::PathBuf;
use std::process::Command;
use std::time::Duration;

use nix::sys::signal::Signal;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use crate::{Api, MULTIPART, Server, Site, UPLOAD_START, files_in, path_of, signal, titled};

const ROWS: i64 = 3_000;

/// Saves until one fails, and returns the last revision that was acknowledged.
async fn keep_saving(api: Api, mut record: Value) -> Value {
    loop {
        let revision = &record["revision"];
        let edit = json!({"revision": revision, "fields": titled(&format!("After {revision}"))});
        match api.call("PUT", &path_of("records", &record), edit).await {
            Ok(saved) => record = saved,
            Err(_) => return record,
        }
    }
}

/// An upload that has sent 3 MB of the 100 that it announced.
fn begin_upload(api: &Api, record: &Value) -> TcpStream {
    let mut stream = TcpStream::connect(api.url.trim_start_matches("http://")).unwrap();
    let head = format!(
        "POST /api/v1{}/files HTTP/1.1\r\nHost: test\r\nAuthorization: Bearer {}\r\nContent-Type: \
         {MULTIPART}\r\nContent-Length: 100000000\r\n\r\n",
        path_of("records", record),
        api.token
    );
    stream
        .write_all(&[head.as_bytes(), UPLOAD_START.as_bytes(), &vec![7; 3 << 20]].concat())
        .unwrap();
    stream
}

/// Applies a job, and has `fault` strike while it runs and others save and upload.
async fn survive(
    site: &Site,
    server: &mut Server,
    job: &Value,
    fault: fn(&Site, &mut Server),
) -> Value {
    let api = server.api.clone();
    let path = path_of("batches", job);
    api.until(&path, |job| job["busy"] == false).await;
    let record = api
        .call("POST", "/records", json!({"fields": titled("Edited")}))
        .await
        .unwrap();
    let upload = begin_upload(&api, &record);
    let saving = tokio::spawn(keep_saving(api.clone(), record));
    let applying = tokio::spawn(Api::answer(api.request("POST", &format!("{path}/apply"))));
    let midway = api
        .until(&path, |job| {
            job["state"] != "preview" && (job["created"] != 0 || job["changed"] != 0)
        })
        .await;
    fault(site, server);
    assert_eq!(midway["state"], "running");
    drop((upload, applying));

    let acknowledged = saving.await.unwrap();
    let done = server.api.until(&path, |job| job["busy"] == false).await;
    let record = path_of("records", &acknowledged);
    let kept = server
        .api
        .until(
            &format!("{record}/revisions/{}", acknowledged["revision"]),
            |_| true,
        )
        .await;
    assert_eq!(kept["fields"], acknowledged["fields"]);
    assert_eq!(server.api.get(&format!("{record}/files")).await, json!([]));
    done
}

async fn everything_survives(fault: fn(&Site, &mut Server)) {
    let site = Site::new();
    let mut server = site.serve(&[]);
    let sheet = format!("title,subject.KWD\n{}", "Row,old\n".repeat(ROWS as usize));
    let import = server.api.upload("/imports", &sheet).await.unwrap();
    let done = survive(&site, &mut server, &import, fault).await;
    assert_eq!(
        (&done["state"], &done["created"]),
        (&json!("done"), &json!(ROWS))
    );

    let operation = json!({"kind": "replace", "field": "subject", "from": "old", "to": "new"});
    let change = json!({"query": {"q": "row"}, "operation": operation});
    let batch = server.api.call("POST", "/batches", change).await.unwrap();
    let done = survive(&site, &mut server, &batch, fault).await;
    assert_eq!(
        (&done["state"], &done["changed"]),
        (&json!("done"), &json!(ROWS))
    );

    assert_eq!(
        server.api.get("/records?q=row+new&limit=0").await["total"],
        ROWS
    );
    assert!(site.ok(&["verify"]).out.contains("0 files"));
    let is_leftover = |path: &PathBuf| {
        !path.starts_with(site.data().join("postgres")) && path.metadata().unwrap().len() > 1 << 20
    };
    assert!(!files_in(&site.data()).iter().any(is_leftover));
}

#[tokio::test(flavor = "multi_thread")]
async fn killing_the_server_loses_nothing() {
    everything_survives(|site, server| {
        server.crash();
        *server = site.serve(&[]);
    })
    .await;
}

#[tokio::test(flavor = "multi_thread")]
async fn killing_postgresql_loses_nothing_and_the_server_reconnects() {
    everything_survives(|site, _| {
        let main = site.postgres().unwrap();
        signal(main, Signal::SIGSTOP);
        let children = Command::new("pgrep")
            .args(["-P", &main.to_string()])
            .output()
            .unwrap()
            .stdout;
        String::from_utf8(children)
            .unwrap()
            .lines()
            .for_each(|child| signal(child.parse().unwrap(), Signal::SIGKILL));
        signal(main, Signal::SIGKILL);
    })
    .await;
}

#[tokio::test]
async fn a_file_past_the_limit_is_refused_by_name_and_one_at_it_is_kept() {
    let site = Site::new();
    let server = site.serve(&["--max-file-mb", "1"]);
    let files = path_of(
        "records",
        &server
            .api
            .call("POST", "/records", json!({"fields": titled("A")}))
            .await
            .unwrap(),
    ) + "/files";
    let refusal = server
        .api
        .upload(&files, &"x".repeat((1 << 20) + 1))
        .await
        .unwrap_err();
    assert!(
        refusal.starts_with("413") && refusal.contains("1 MB"),
        "{refusal}"
    );
    assert_eq!(
        server
            .api
            .upload(&files, &"x".repeat(1 << 20))
            .await
            .unwrap()
            .as_array()
            .unwrap()
            .len(),
        1
    );
}

/// PostgreSQL's own answer to a full disk is raised by a trigger, so that anyone can run this.
#[tokio::test]
async fn a_full_disk_is_named_and_the_record_stays_as_it_was() {
    let site = Site::new();
    let server = site.serve(&[]);
    let record = server
        .api
        .call("POST", "/records", json!({"fields": titled("Before")}))
        .await
        .unwrap();
    site.sql(
        "CREATE FUNCTION fill() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE disk_full; END';
         CREATE TRIGGER fill AFTER INSERT ON revisions EXECUTE FUNCTION fill()",
    );
    let path = path_of("records", &record);
    let edit = json!({"revision": 1, "fields": titled("After")});
    let refusal = server
        .api
        .call("PUT", &path, edit.clone())
        .await
        .unwrap_err();
    assert!(
        refusal.starts_with("507") && refusal.contains("disk is full"),
        "{refusal}"
    );
    assert_eq!(server.api.get(&path).await, record);
    site.sql("DROP TRIGGER fill ON revisions");
    assert_eq!(
        server.api.call("PUT", &path, edit).await.unwrap()["revision"],
        2
    );
}

/// A small disk in memory, mounted for as long as this lasts.
struct SmallDisk(PathBuf);

impl SmallDisk {
    fn mount(path: PathBuf) -> Option<Self> {
        std::fs::create_dir_all(&path).unwrap();
        let arguments = ["-t", "tmpfs", "-o", "size=160m", "tmpfs"];
        let mounted = Command::new("mount").args(arguments).arg(&path).output();
        mounted
            .is_ok_and(|output| output.status.success())
            .then(|| Self(path))
    }

    fn fill(&self, leaving: u64) {
        let mut filler = File::create(self.0.join("filler")).unwrap();
        while filler.write_all(&[0; 1 << 16]).is_ok() {}
        filler
            .set_len(filler.metadata().unwrap().len() - leaving)
            .unwrap();
    }
}

impl Drop for SmallDisk {
    fn drop(&mut self) {
        let _ = Command::new("umount").arg("--lazy").arg(&self.0).output();
    }
}

/// With 2 MB left a table cannot grow. With 15 MB the log cannot, and PostgreSQL stops.
#[tokio::test]
async fn a_disk_that_really_fills_is_named_and_loses_nothing() {
    let site = Site::new();
    let Some(disk) = SmallDisk::mount(site.data()) else {
        return eprintln!("Skipped: only root can mount a small disk.");
    };
    let server = site.serve(&[]);
    let mut acknowledged = Vec::new();
    let create = async |number: usize| {
        let digest = |line| hex::encode(Sha256::digest(format!("{number} {line}")));
        let noise: String = (0..6_000).map(digest).collect();
        server
            .api
            .call("POST", "/records", json!({"fields": titled(&noise)}))
            .await
    };
    for leaving in [2 << 20, 15 << 20] {
        disk.fill(leaving);
        let mut refusal = String::new();
        for number in 0..100 {
            match create(number).await {
                Ok(record) => acknowledged.push(record),
                Err(cause) if cause.starts_with("503") => {}
                Err(cause) => {
                    refusal = cause;
                    break;
                }
            }
        }
        assert!(
            refusal.starts_with("507") && refusal.contains("disk is full"),
            "{refusal}"
        );
        std::fs::remove_file(disk.0.join("filler")).unwrap();
        server.api.until("/records?limit=0", |_| true).await;
        acknowledged.push(create(100).await.unwrap());
    }
    for record in acknowledged {
        assert!(server.api.get(&path_of("records", &record)).await == record);
    }
    site.ok(&["verify"]);
}

#[tokio::test]
async fn each_failed_attempt_at_a_chunk_is_logged() {
    let site = Site::new();
    let server = site.serve(&["--log-format", "json"]);
    server
        .api
        .call("POST", "/records", json!({"fields": titled("Weir")}))
        .await
        .unwrap();
    let operation = json!({"kind": "replace", "field": "title", "from": "Weir", "to": "Dam"});
    let batch = json!({"query": {}, "operation": operation});
    let batch = server.api.call("POST", "/batches", batch).await.unwrap();
    site.sql(
        "CREATE FUNCTION jam() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE ''jammed''; END';
         CREATE TRIGGER jam AFTER INSERT ON revisions EXECUTE FUNCTION jam()",
    );
    let path = path_of("batches", &batch);
    server
        .api
        .call("POST", &format!("{path}/apply"), Value::Null)
        .await
        .unwrap();
    server
        .api
        .until(&path, |batch| batch["state"] == "failed")
        .await;

    let log = std::iter::from_fn(|| server.log.recv_timeout(Duration::from_secs(60)).ok());
    let mut failures = log.filter(|line| line.contains("jammed"));
    for attempt in 1..=5 {
        let line: Value = serde_json::from_str(&failures.next().unwrap()).unwrap();
        assert_eq!(
            (&line["job"], &line["attempt"]),
            (&batch["id"], &json!(attempt))
        );
    }
}
