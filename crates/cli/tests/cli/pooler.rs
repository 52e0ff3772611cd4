//! A site behind a real PgBouncer.

use std::os::unix::fs::{MetadataExt, chown};
use std::os::unix::net::UnixStream;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use catchword_store::cluster::Cluster;
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::{Site, path_of, titled};

const SOCKET: &str = ".s.PGSQL.5432";
/// What the manual gives for one server.
const AS_IN_THE_MANUAL: &str = "pool_mode = session\ndefault_pool_size = 50";

/// PgBouncer on a socket of its own, before an empty database.
struct Pooler {
    process: Child,
    folder: TempDir,
    _cluster: Cluster,
    /// The site whose private cluster is behind the pooler.
    behind: Site,
}

impl Pooler {
    fn start(settings: &str) -> Self {
        let behind = Site::new();
        let cluster = Cluster::join(&behind.data()).unwrap();
        // PgBouncer refuses to run as root, and the cluster's own path is too long for a socket.
        let folder = TempDir::new().unwrap();
        let path = folder.path();
        let postgres = behind.data().join("postgres");
        let owner = postgres.metadata().unwrap();
        chown(path, Some(owner.uid()), None).unwrap();
        std::fs::hard_link(postgres.join(SOCKET), path.join(SOCKET)).unwrap();
        let place = path.display();
        let configuration = format!(
            "[databases]\nsite = host={place} dbname=postgres user=catchword\n\
             [pgbouncer]\nunix_socket_dir = {place}\nauth_type = any\n{settings}\n"
        );
        std::fs::write(path.join("pgbouncer.ini"), configuration).unwrap();

        let process = Command::new(program())
            .args(["--quiet", "pgbouncer.ini"])
            .current_dir(path)
            .uid(owner.uid())
            .spawn()
            .expect("PgBouncer is not installed; scripts/test installs it");
        let mut pooler = Self {
            process,
            folder,
            _cluster: cluster,
            behind,
        };
        while UnixStream::connect(pooler.folder.path().join(".s.PGSQL.6432")).is_err() {
            assert_eq!(pooler.process.try_wait().unwrap(), None);
            std::thread::sleep(Duration::from_millis(20));
        }
        pooler
    }

    fn site(&self) -> Site {
        let place = self.folder.path().display();
        let url = format!("postgres://catchword@localhost:6432/site?host={place}");
        Site {
            database_url: Some(url),
            ..Site::new()
        }
    }

    /// Waits until exactly this many statements wait for a lock.
    async fn until_blocked(&self, statements: usize) {
        let sql = "SELECT 'blocked ' || count(*) || '.' FROM pg_stat_activity
                   WHERE wait_event_type = 'Lock' AND query LIKE '%credentials%'";
        for _ in 0..600 {
            let answer = self.behind.sql(sql);
            if answer.contains(&format!("blocked {statements}.")) {
                return;
            }
            tokio::time::sleep(Duration::from_millis(50)).await;
        }
        panic!("never were {statements} statements blocked");
    }
}

impl Drop for Pooler {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

/// Debian keeps it off an ordinary user's path.
fn program() -> &'static str {
    let debians = "/usr/sbin/pgbouncer";
    if Path::new(debians).exists() {
        return debians;
    }
    "pgbouncer"
}

#[tokio::test(flavor = "multi_thread")]
async fn in_session_mode_a_site_is_made_worked_on_backed_up_and_restored() {
    let pooler = Pooler::start(AS_IN_THE_MANUAL);
    let site = pooler.site();
    site.file("rows.csv", format!("title\n{}", "Mill\n".repeat(600)));
    site.ok(&["import", "rows.csv"]);

    let server = site.serve(&[]);
    let api = &server.api;
    let record = json!({"fields": titled("Mill")});
    api.call("POST", "/records", record).await.unwrap();
    let operation = json!({"kind": "replace", "field": "title", "from": "Mill", "to": "Barn"});
    let change = json!({"query": {}, "operation": operation});
    let batch = api.call("POST", "/batches", change).await.unwrap();
    let batch = path_of("batches", &batch);
    let apply = format!("{batch}/apply");
    api.call("POST", &apply, Value::Null).await.unwrap();
    api.until(&batch, |batch| batch["state"] == "done").await;
    assert_eq!(api.get("/records?q=barn&limit=0").await["total"], 601);
    let export = api.request("GET", "/export?format=dc").send().await;
    let export = export.unwrap().text().await.unwrap();
    assert_eq!(export.matches(">Barn<").count(), 601);

    site.ok(&["backup", "site.backup"]);
    let second = Pooler::start(AS_IN_THE_MANUAL);
    let copy = second.site();
    let backup = site.folder.path().join("site.backup");
    copy.ok(&["restore", backup.to_str().unwrap()]);
    copy.ok(&["verify"]);
    let export = ["export", "--to", "untl-json"];
    assert_eq!(copy.ok(&export).out, site.ok(&export).out);
}

#[tokio::test(flavor = "multi_thread")]
async fn in_session_mode_a_statement_times_out_or_ends_with_its_client() {
    let pooler = Pooler::start(AS_IN_THE_MANUAL);
    let site = pooler.site();
    let hasty = site.serve(&["--statement-timeout=2", "--lock-timeout=3600"]);
    let patient = site.serve(&[
        "--statement-timeout=3600",
        "--lock-timeout=3600",
        "--request-timeout=3600",
    ]);
    // The lock is held until psql's input is closed.
    let psql = r#"(echo 'BEGIN; LOCK credentials;'; cat) | psql -q "$DATABASE_URL""#;
    let mut holder = pooler.behind.command(&["with-database", "sh", "-c", psql]);
    let mut holder = holder.stdin(Stdio::piped()).spawn().unwrap();
    let refusal = loop {
        if let Err(refusal) = hasty.api.call("GET", "/records", Value::Null).await {
            break refusal;
        }
    };
    assert!(refusal.contains("took too long"), "{refusal}");
    drop(hasty);

    pooler.until_blocked(0).await;
    let request = tokio::spawn(patient.api.request("GET", "/records").send());
    pooler.until_blocked(1).await;
    request.abort();
    pooler.until_blocked(0).await;
    drop(holder.stdin.take());
    holder.wait().unwrap();
}

#[test]
fn a_pooler_that_shares_sessions_is_refused_before_anything_is_written() {
    for settings in [
        "pool_mode = transaction",
        "pool_mode = transaction\nserver_round_robin = 1\nmin_pool_size = 5",
        "pool_mode = statement",
    ] {
        let pooler = Pooler::start(settings);
        let site = pooler.site();
        for command in [&["verify"][..], &["serve", "--listen", "127.0.0.1:0"]] {
            let ran = site.run(command);
            assert_ne!(ran.code, 0);
            assert!(ran.err.contains("Set pool_mode=session"), "{}", ran.err);
        }
        let tables = "SELECT FROM pg_tables WHERE schemaname = 'public'";
        assert!(pooler.behind.sql(tables).contains("(0 rows)"));
    }
}

#[test]
fn a_pool_that_is_full_or_is_not_cleared_is_named() {
    for (settings, advice) in [
        ("default_pool_size = 1", "raise pool_size"),
        ("server_reset_query =", "server_reset_query = DISCARD ALL"),
    ] {
        let pooler = Pooler::start(settings);
        let site = pooler.site();
        let mut ran = site.run(&["verify"]);
        // Only a session that has been used has anything to clear.
        if !ran.err.contains(advice) {
            ran = site.run(&["verify"]);
        }
        assert!(ran.err.contains(advice), "{}", ran.err);
    }
}
