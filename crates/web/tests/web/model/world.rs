//! The site under test, and what the test knows of it.

use std::collections::{BTreeMap, BTreeSet};

use catchword_rules::{Fields, Profile, Term};
use catchword_store::testing::{StoredRevision, TestSite};
use catchword_store::{Actor, Error, Role};
use rand::rngs::StdRng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use tempfile::NamedTempFile;
use uuid::Uuid;

use super::imports::{ExportedFile, Source};

pub const COLLECTIONS: [&str; 3] = ["MAPS", "PHOTOS", "PLANS"];

pub type Values = BTreeSet<String>;

/// The test's own words in a text.
pub fn values_in(text: &str) -> Values {
    let words = text.split(|letter: char| !letter.is_ascii_alphanumeric());
    let is_value = |word: &&str| {
        word.strip_prefix('v')
            .is_some_and(|n| n.parse::<u32>().is_ok())
    };
    words.filter(is_value).map(str::to_owned).collect()
}

pub fn values_of(fields: &Fields) -> Values {
    values_in(&serde_json::to_string(fields).unwrap())
}

pub fn values_of_field(fields: &Fields, field: &str) -> Values {
    values_in(&serde_json::to_string(fields.get(field)).unwrap())
}

#[derive(Clone, Debug)]
pub struct KnownJob {
    pub id: Uuid,
    /// The least role that may run it or take it back.
    pub needs: Role,
    /// What whoever started it meant to remove.
    pub removes: Values,
    pub applier: Option<i64>,
}

/// What a restore takes back along with the site.
#[derive(Clone, Default)]
pub struct Memory {
    pub revisions: Vec<StoredRevision>,
    pub jobs: Vec<KnownJob>,
    /// The value last saved as each collection's definition, and in the template.
    pub definitions: BTreeMap<&'static str, String>,
    pub in_template: Values,
}

pub struct World {
    pub site: TestSite,
    pub random: StdRng,
    pub memory: Memory,
    pub backup: Option<(NamedTempFile, Memory)>,
    /// Each account as it was when the step began.
    pub accounts: Vec<Actor>,
    /// Each account as it was at some earlier time, as a request that was slow would have it.
    pub stale_accounts: Vec<Actor>,
    pub template: Uuid,
    pub sources: Vec<Source>,
    pub files: Vec<ExportedFile>,
    /// Every ARK that has ever been seen, restores or not.
    pub arks: BTreeMap<String, Uuid>,
    /// What this step meant to remove, other than through a job, and what it was told was saved.
    pub removes: Values,
    pub acknowledged: Values,
    pub diary: Vec<String>,
    accepted_steps: usize,
    last_value: u32,
}

impl World {
    pub async fn new(seed: u64) -> Self {
        let site = TestSite::new().await;
        let plans = Term::new("PLANS", "Plans");
        site.store
            .add_term(&site.admin, &*site.catalog().await, "collections", plans)
            .await
            .unwrap();
        let accounts = vec![
            site.account("head", Role::Admin, &[]).await,
            site.account("lead", Role::Supervisor, &[]).await,
            site.account("maps", Role::Cataloger, &["MAPS"]).await,
            site.account("rover", Role::Cataloger, &[]).await,
        ];
        let template = Uuid::now_v7();
        let fields = Fields::from_outline("collection = MAPS\ncollection = PLANS");
        site.store
            .save_template(&site.admin, template, "T", Profile::untl(), fields)
            .await
            .unwrap();
        let mut world = Self {
            site,
            random: StdRng::seed_from_u64(seed),
            memory: Memory::default(),
            backup: None,
            stale_accounts: accounts.clone(),
            accounts,
            template,
            sources: Vec::new(),
            files: Vec::new(),
            arks: BTreeMap::new(),
            removes: Values::new(),
            acknowledged: Values::new(),
            diary: Vec::new(),
            accepted_steps: 0,
            last_value: 0,
        };
        world.add_sources();
        world
    }

    pub async fn begin_step(&mut self) {
        let accounts = self.site.store.accounts().await.unwrap();
        self.accounts = accounts.into_iter().map(|account| account.actor).collect();
        self.removes.clear();
        self.acknowledged.clear();
    }

    pub fn new_value(&mut self) -> String {
        self.last_value += 1;
        format!("v{}", self.last_value)
    }

    pub fn chance(&mut self, percent: u32) -> bool {
        self.random.random_ratio(percent, 100)
    }

    pub fn pick<T: Clone>(&mut self, among: &[T]) -> Option<T> {
        among.choose(&mut self.random).cloned()
    }

    pub fn anyone(&mut self) -> Actor {
        self.accounts.choose(&mut self.random).unwrap().clone()
    }

    /// Mostly an account that may, so that most steps get somewhere, and sometimes any.
    pub fn likely(&mut self, role: Role) -> Actor {
        let able: Vec<Actor> = self
            .accounts
            .iter()
            .filter(|one| one.role >= role)
            .cloned()
            .collect();
        match self.pick(&able) {
            Some(actor) if self.chance(80) => actor,
            _ => self.anyone(),
        }
    }

    /// Each record's latest revision, removed ones too.
    pub fn latest(&self) -> Vec<StoredRevision> {
        let by_record = self
            .memory
            .revisions
            .chunk_by(|one, next| one.record_id == next.record_id);
        by_record
            .map(|revisions| revisions[revisions.len() - 1].clone())
            .collect()
    }

    pub fn any_record(&mut self) -> Option<StoredRevision> {
        let mut records = self.latest();
        records.retain(|record| !record.is_removal);
        self.pick(&records)
    }

    /// Notes a step. A refusal is an answer like any other, but a failure is not.
    pub fn note<T>(&mut self, actor: &Actor, what: String, outcome: Result<T, Error>) -> Option<T> {
        let answer = outcome
            .as_ref()
            .map_or_else(ToString::to_string, |_| "Done.".to_owned());
        let Actor {
            name, role, limits, ..
        } = actor;
        self.diary
            .push(format!("{name} ({role:?}, {limits:?}) {what}: {answer}"));
        match outcome {
            Ok(value) => {
                self.accepted_steps += 1;
                Some(value)
            }
            Err(Error::Database(_) | Error::Io(_) | Error::Unreachable(_)) => {
                panic!("{}", self.diary.join("\n"))
            }
            Err(_) => None,
        }
    }

    /// A sequence in which nearly everything was refused would prove nothing.
    pub fn require_variety(&self) {
        assert!(
            self.accepted_steps * 3 > self.diary.len(),
            "{}",
            self.diary.join("\n")
        );
    }
}
