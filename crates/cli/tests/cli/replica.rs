//! A site with a real streaming replica.

use std::os::unix::fs::MetadataExt;
use std::process::Command;

use catchword_store::cluster::Cluster;
use serde_json::json;
use tempfile::TempDir;

use crate::{Site, titled};

const SOCKET: &str = ".s.PGSQL.5432";

/// Copies the primary's cluster into the replica's data directory, as a standby that follows it
/// for as long as the returned folder is kept.
fn make_standby(site: &Site, replica: &Site) -> TempDir {
    // The standby may run as another account, and the primary's own path is too long for a socket.
    let meeting = TempDir::new().unwrap();
    let socket = site.data().join("postgres").join(SOCKET);
    std::fs::hard_link(socket, meeting.path().join(SOCKET)).unwrap();
    let folder = replica.data().join("postgres");
    let copy = Command::new("pg_basebackup")
        .args([
            "--write-recovery-conf",
            "--checkpoint=fast",
            "--username=catchword",
        ])
        .arg("--host")
        .arg(meeting.path())
        .arg("--pgdata")
        .arg(&folder)
        .output()
        .unwrap();
    assert!(
        copy.status.success(),
        "{}",
        String::from_utf8_lossy(&copy.stderr)
    );
    std::fs::remove_file(folder.join(format!("{SOCKET}.lock"))).unwrap();
    // Run by root, the copy is root's, and PostgreSQL would refuse it.
    let owner = site.data().join("postgres").metadata().unwrap();
    let owner = format!("{}:{}", owner.uid(), owner.gid());
    let chown = Command::new("chown")
        .args(["-R", &owner])
        .args([&folder, meeting.path()])
        .status();
    assert!(chown.unwrap().success());
    meeting
}

#[tokio::test(flavor = "multi_thread")]
async fn exports_and_harvests_read_the_replica_and_all_else_the_primary() {
    let site = Site::new();
    let _primary = Cluster::join(&site.data()).unwrap();
    site.file(
        "rows.csv",
        "title,meta.hidden\nReplicated,False\nReplicated too,False\n",
    );
    site.ok(&["import", "rows.csv"]);
    let replica = Site::new();
    let _meeting = make_standby(&site, &replica);
    let standby = Cluster::join(&replica.data()).unwrap();
    assert!(
        replica
            .sql("SELECT pg_wal_replay_pause()")
            .contains("1 row")
    );

    let url = standby.url();
    let server = site.serve(&["--replica-url", &url]);
    site.file("rows.csv", "title,meta.hidden\nLagging,False\n");
    site.ok(&["import", "rows.csv"]);
    server
        .api
        .call("POST", "/records", json!({"fields": titled("Saved")}))
        .await
        .unwrap();
    assert_eq!(server.api.get("/records?limit=0").await["total"], 4);

    let harvest = format!(
        "{}/oai?verb=ListRecords&metadataPrefix=oai_dc",
        server.api.url
    );
    let outputs = async || {
        let export = server
            .api
            .request("GET", "/export?format=dc")
            .send()
            .await
            .unwrap();
        let harvest = server.api.client.get(&harvest).send().await.unwrap();
        [
            export.text().await.unwrap(),
            harvest.text().await.unwrap(),
            site.ok(&["export", "--to", "dc", "--replica-url", &url])
                .out,
        ]
    };
    for output in outputs().await {
        assert!(
            output.contains("Replicated") && !output.contains("Lagging"),
            "{output}"
        );
    }

    replica.sql("SELECT pg_wal_replay_resume()");
    for _ in 0..600 {
        if replica.sql("SELECT title FROM records").contains("Lagging") {
            break;
        }
        tokio::time::sleep(std::time::Duration::from_millis(100)).await;
    }
    for output in outputs().await {
        assert!(output.contains("Lagging"), "{output}");
    }
}
