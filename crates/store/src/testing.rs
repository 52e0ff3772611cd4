//! Throwaway sites for tests, each in a database of its own on a real PostgreSQL.
//!
//! With `CATCHWORD_TEST_DATABASE_URL` that server is used. Otherwise the tests share a private
//! cluster in the temporary directory, which the last of them stops.

#![allow(
    clippy::unwrap_used,
    reason = "a test that cannot be set up should fail at once"
)]

use std::fs::File;
use std::path::Path;
use std::sync::Arc;

use catchword_rules::{Fields, Status, Term};
use sqlx::{AssertSqlSafe, Connection};
use uuid::Uuid;

use crate::account::{Grant, open_session};
use crate::cluster::Cluster;
use crate::site::{TABLES, load_tables, open_backup};
use crate::write::{Change, Origin, Write};
use crate::{Actor, Budgets, Catalog, Database, Options, Record, Role, Store};

/// A record that breaks no rule, in the collection `MAPS`.
pub const VALID: &str = "
    title.officialtitle = Map of Denton County
    language = eng
    description.content = Map of the county's roads and creeks.
    subject.KWD = roads
    subject.KWD = creeks
    collection = MAPS
    institution = LIB
    resourceType = image_map
    format = image";

/// Dropping it drops its database and its files.
pub struct TestSite {
    pub store: Store,
    pub options: Options,
    pub admin: Actor,
    server: Database,
    name: String,
    _folder: tempfile::TempDir,
    _cluster: Option<Cluster>,
}

/// A row of `revisions`, with its record's ARK and creator.
#[derive(Clone, Debug, PartialEq, sqlx::FromRow)]
#[non_exhaustive]
pub struct StoredRevision {
    pub record_id: Uuid,
    pub ark: String,
    pub created_by: i64,
    pub number: i32,
    pub account_id: i64,
    pub origin: String,
    pub job_id: Option<Uuid>,
    pub status: String,
    pub is_removal: bool,
    #[sqlx(json)]
    pub fields: Fields,
}

async fn run(server: &Database, sql: String) {
    let mut connection = server.connect().await.unwrap();
    sqlx::raw_sql(AssertSqlSafe(sql))
        .execute(&mut connection)
        .await
        .unwrap();
    connection.close().await.unwrap();
}

fn shared_cluster() -> Cluster {
    let user = rustix::process::geteuid().as_raw();
    Cluster::join(&std::env::temp_dir().join(format!("catchword-tests-{user}"))).unwrap()
}

/// The fields, with those that `outline` has in place of their own.
fn overlaid(mut fields: Fields, outline: &str) -> Fields {
    for (name, entries) in Fields::from_outline(outline).iter() {
        fields.set(name, entries.to_vec());
    }
    fields
}

impl TestSite {
    /// A site that has been migrated, and has nothing else.
    pub async fn empty() -> Self {
        let (server, cluster) = match std::env::var("CATCHWORD_TEST_DATABASE_URL") {
            Ok(url) => (Database::from_url(&url).unwrap(), None),
            Err(_) => {
                let cluster = tokio::task::spawn_blocking(shared_cluster).await.unwrap();
                (Database::in_cluster(&cluster), Some(cluster))
            }
        };
        let name = format!("test_{}", Uuid::now_v7().simple());
        let folder = tempfile::tempdir().unwrap();
        run(
            &server,
            format!("CREATE DATABASE {name} TEMPLATE template0 ENCODING 'UTF8'"),
        )
        .await;
        let options = Options::new(Database(server.0.clone().database(&name)), folder.path());
        let store = Store::open(&options).await.unwrap();
        Self {
            store,
            options,
            admin: Actor::system(),
            server,
            name,
            _folder: folder,
            _cluster: cluster,
        }
    }

    /// A site with the collections `MAPS` and `PHOTOS`, and the institution `LIB`.
    pub async fn new() -> Self {
        let site = Self::empty().await;
        for (vocabulary, code, label) in [
            ("collections", "MAPS", "County Maps"),
            ("collections", "PHOTOS", "Photographs"),
            ("institutions", "LIB", "City Library"),
        ] {
            site.store
                .add_term(
                    &site.admin,
                    &*site.catalog().await,
                    vocabulary,
                    Term::new(code, label),
                )
                .await
                .unwrap();
        }
        site.settle().await;
        site
    }

    /// Opens the site again, with some budgets changed.
    pub async fn with_budgets(mut self, change: impl FnOnce(&mut Budgets)) -> Self {
        let mut budgets = self.store.budgets().clone();
        change(&mut budgets);
        self.store.close().await;
        self.store = Store::open_within(&self.options, budgets).await.unwrap();
        self
    }

    /// As it is now.
    pub async fn catalog(&self) -> Arc<Catalog> {
        self.store.catalog().await.unwrap()
    }

    /// A new one without a password. With no collections it is unlimited.
    pub async fn account(&self, name: &str, role: Role, collections: &[&str]) -> Actor {
        let grant = Grant {
            collections: collections.iter().map(|&code| code.to_owned()).collect(),
            ..Grant::unlimited(role)
        };
        self.store
            .add_account(&self.admin, name, &grant, None)
            .await
            .unwrap()
    }

    /// A session's secret, as if the account had signed in.
    pub async fn session(&self, actor: &Actor) -> String {
        open_session(
            &mut self.store.pool.acquire().await.unwrap(),
            actor,
            "in a test",
        )
        .await
        .unwrap()
    }

    /// [`VALID`], with the fields that `outline` has in place of its own.
    pub fn fields(outline: &str) -> Fields {
        overlaid(Fields::from_outline(VALID), outline)
    }

    /// A new record of the administrator's, with [`Self::fields`].
    pub async fn draft(&self, outline: &str) -> Record {
        let create = Change::Create {
            profile: "untl".to_owned(),
            fields: Self::fields(outline),
        };
        self.store
            .write(
                &self.admin,
                Origin::Form,
                Write::new(Uuid::now_v7(), create),
            )
            .await
            .unwrap()
            .record
    }

    /// As [`Self::draft`], and then published.
    pub async fn published(&self, outline: &str) -> Record {
        let publish = Write::new(
            self.draft(outline).await.id,
            Change::Status {
                to: Status::Published,
                seen: None,
            },
        );
        self.store
            .write(&self.admin, Origin::Form, publish)
            .await
            .unwrap()
            .record
    }

    /// Saves `record` with the fields that `outline` has in place of its own.
    pub async fn edit(
        &self,
        actor: &Actor,
        record: &Record,
        outline: &str,
    ) -> crate::Result<Record> {
        let fields = overlaid(record.fields.clone(), outline);
        let edit = Write::new(
            record.id,
            Change::Edit {
                base: record.revision,
                fields,
            },
        );
        Ok(self.store.write(actor, Origin::Form, edit).await?.record)
    }

    /// The record as it is now.
    pub async fn reload(&self, record: &Record) -> Record {
        self.store.record(&self.admin, record.id).await.unwrap()
    }

    /// Does all waiting background work.
    pub async fn settle(&self) {
        while self.store.work_once().await.unwrap() || self.store.make_preview().await.unwrap() {}
        self.store.catch_up().await.unwrap();
    }

    /// Awaits something that itself waits for a job, doing background work meanwhile.
    pub async fn while_working<T>(&self, waiting: impl Future<Output = T>) -> T {
        let store = self.store.clone();
        let (stop, mut stopped) = tokio::sync::oneshot::channel::<()>();
        let worker = tokio::spawn(async move {
            while stopped.try_recv().is_err() {
                store.work_once().await.unwrap();
                tokio::time::sleep(std::time::Duration::from_millis(5)).await;
            }
        });
        let outcome = waiting.await;
        stop.send(()).unwrap();
        worker.await.unwrap();
        outcome
    }

    /// Runs SQL behind the store's back, as a fault or the passing of time would.
    pub async fn tamper(&self, sql: &str) -> sqlx::Result<()> {
        sqlx::raw_sql(AssertSqlSafe(sql))
            .execute(&self.store.pool)
            .await?;
        Ok(())
    }

    /// Runs SQL that takes locks, and holds them until the result is dropped.
    pub async fn hold(&self, sql: &str) -> impl Drop + use<> {
        let mut transaction = self.store.pool.begin().await.unwrap();
        sqlx::raw_sql(AssertSqlSafe(sql))
            .execute(&mut *transaction)
            .await
            .unwrap();
        transaction
    }

    /// Waits until exactly this many of the site's statements are waiting for a lock.
    pub async fn until_blocked(&self, statements: i64) {
        let sql = "SELECT count(*) FROM pg_stat_activity
                   WHERE datname = current_database() AND wait_event_type = 'Lock'";
        for _ in 0..3_000 {
            let blocked: i64 = sqlx::query_scalar(sql)
                .fetch_one(&self.store.pool)
                .await
                .unwrap();
            if blocked == statements {
                return;
            }
            tokio::time::sleep(std::time::Duration::from_millis(20)).await;
        }
        panic!("never were {statements} statements blocked");
    }

    /// A site whose database is as the release that made a backup left it, opened by this release.
    pub async fn upgraded_in_place(backup: &Path) -> Self {
        let mut site = Self::empty().await;
        site.store.close().await;
        let (mut zip, manifest) = open_backup(File::open(backup).unwrap()).unwrap();
        let mut connection = site.options.database.connect().await.unwrap();
        load_tables(&mut connection, &mut zip, &manifest)
            .await
            .unwrap();
        site.store = Store::open(&site.options).await.unwrap();
        site
    }

    /// A new site, restored from a backup.
    pub async fn restored(backup: &Path) -> Self {
        let mut site = Self::empty().await;
        site.store
            .clone()
            .restore(File::open(backup).unwrap())
            .await
            .unwrap();
        site.store = Store::open(&site.options).await.unwrap();
        site
    }

    /// Every revision of every record, removed ones too, in the order of records and numbers.
    pub async fn all_revisions(&self) -> Vec<StoredRevision> {
        let sql = "SELECT record_id, ark, created_by, number, account_id, origin, job_id,
                          revisions.status, is_removal, fields::json
                   FROM revisions JOIN records ON records.id = record_id
                   ORDER BY record_id, number";
        sqlx::query_as(sql)
            .fetch_all(&self.store.pool)
            .await
            .unwrap()
    }

    /// The tables that a backup would leave out.
    pub async fn tables_not_backed_up(&self) -> Vec<String> {
        let sql = "SELECT relname::text FROM pg_class
                   WHERE relnamespace = current_schema()::regnamespace AND relkind IN ('r', 'p')
                     AND NOT relispartition";
        let tables: Vec<String> = sqlx::query_scalar(sql)
            .fetch_all(&self.store.pool)
            .await
            .unwrap();
        tables
            .into_iter()
            .filter(|table| table != "_sqlx_migrations" && !TABLES.contains(&table.as_str()))
            .collect()
    }
}

impl Drop for TestSite {
    fn drop(&mut self) {
        let server = self.server.clone();
        let sql = format!("DROP DATABASE {} WITH (FORCE)", self.name);
        // On a thread of its own, because the test's runtime cannot be blocked on from inside.
        let dropping = std::thread::spawn(move || {
            let mut runtime = tokio::runtime::Builder::new_current_thread();
            runtime
                .enable_all()
                .build()
                .unwrap()
                .block_on(run(&server, sql));
        });
        let _ = dropping.join();
    }
}
