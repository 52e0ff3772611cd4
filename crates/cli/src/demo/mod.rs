//! The sample site: invented records in every status, with pictures, and an account for each role.

mod picture;

use anyhow::{Context, Result};
use catchword_rules::{Fields, Profile, Status, Term};
use catchword_store::account::{Grant, generate_password};
use catchword_store::file::{FileChange, RecordFile};
use catchword_store::write::{Change, Origin, Write};
use catchword_store::{Actor, Role, Store};
use uuid::Uuid;

/// Each profile's records. The first file says how they are written.
const RECORDS: [(&str, &str); 5] = [
    ("untl", include_str!("photographs.txt")),
    ("untl", include_str!("papers.txt")),
    ("untl", include_str!("university.txt")),
    ("tamu", include_str!("tamu.txt")),
    ("hrc", include_str!("hrc.txt")),
];

const TERMS: [(&str, &str, &str); 11] = [
    ("collections", "AVP", "Alder Valley Photographs"),
    ("collections", "MAPS", "County Maps and Plats"),
    ("collections", "HFP", "Halloran Family Papers"),
    ("collections", "AVC", "Alder Valley Courier"),
    ("collections", "VOICES", "Valley Voices Oral Histories"),
    ("collections", "ETD", "Theses and Dissertations"),
    ("collections", "EXT", "Extension Bulletins"),
    ("collections", "STAGE", "Traveling Theater Collection"),
    ("institutions", "AVPL", "Alder Valley Public Library"),
    ("institutions", "AVHS", "Alder Valley Historical Society"),
    ("institutions", "AVU", "Alder Valley University"),
];

/// The collections whose invented county or library a rule would otherwise warn about.
const QUIET_WARNINGS: [(&str, &str); 5] = [
    ("AVP", "unknown-place"),
    ("MAPS", "unknown-place"),
    ("HFP", "unknown-place"),
    ("AVC", "unknown-place"),
    ("EXT", "house-term"),
];

const TEMPLATE: &str = "
    title.officialtitle = [{{{what it shows}}}]
    date.creation = {{{date}}}
    language = nol
    description.content = Photograph of {{{who or what, and where}}}.
    description.physical = 1 photograph : b&w ; {{{height}}} x {{{width}}} cm.
    collection = AVP
    institution = AVPL
    resourceType = image_photo
    format = image
    identifier.LOCAL-CONT-NO = AVPL_{{{identifier}}}";

struct Staff<'a> {
    store: &'a Store,
    cataloger: Actor,
    supervisor: Actor,
}

/// Returns the new accounts' names and passwords.
pub async fn load(store: &Store) -> Result<Vec<(&'static str, String)>> {
    let system = Actor::system();
    let mut passwords = Vec::new();
    for (vocabulary, code, label) in TERMS {
        if store.term(vocabulary, code).await.is_err() {
            let catalog = store.catalog().await?;
            store
                .add_term(&system, &catalog, vocabulary, Term::new(code, label))
                .await?;
        }
    }
    for role in [Role::Supervisor, Role::Cataloger] {
        if store.account(role.code()).await.is_err() {
            let password = generate_password();
            store
                .add_account(
                    &system,
                    role.code(),
                    &Grant::unlimited(role),
                    Some(&password),
                )
                .await?;
            passwords.push((role.code(), password));
        }
    }
    let cataloger = store.account("cataloger").await?.actor;
    let supervisor = store.account("supervisor").await?.actor;
    let staff = Staff {
        store,
        cataloger,
        supervisor,
    };
    store
        .save_template(
            &staff.supervisor,
            Uuid::now_v7(),
            "Valley photograph",
            Profile::untl(),
            Fields::from_outline(TEMPLATE),
        )
        .await?;

    for (collection, rule) in QUIET_WARNINGS {
        store
            .turn_warning_off(
                &staff.supervisor,
                collection,
                rule,
                "Alder Valley is invented.",
            )
            .await?;
    }

    for (profile, text) in RECORDS.into_iter().rev() {
        for group in text.split("\n==\n").skip(1) {
            let mut parts = group.split("\n-- ");
            let shared = Fields::from_outline(parts.next().unwrap_or_default());
            for record in parts {
                staff
                    .add(profile, &shared, record)
                    .await
                    .with_context(|| format!("In the sample {record}"))?;
            }
        }
    }
    while store.make_preview().await? {}
    store.catch_up().await?;
    Ok(passwords)
}

impl Staff<'_> {
    async fn add(&self, profile: &str, shared: &Fields, record: &str) -> Result<()> {
        let (heading, outline) = record.split_once('\n').unwrap_or((record, ""));
        let (marks, comment) = heading.split_once(": ").unwrap_or((heading, ""));
        let mut fields = self
            .store
            .catalog()
            .await?
            .profile(profile)?
            .starting_fields();
        for (name, entries) in shared.iter().chain(Fields::from_outline(outline).iter()) {
            fields.set(name, entries.to_vec());
        }
        let id = Uuid::now_v7();
        let create = Change::Create {
            profile: profile.to_owned(),
            fields,
        };
        self.store
            .write(&self.cataloger, Origin::Form, Write::new(id, create))
            .await?;

        for mark in marks.split(' ') {
            let mut note = "";
            let (actor, change) = match Status::parse(mark) {
                Some(Status::Draft) => continue,
                Some(to @ Status::Review) => (&self.cataloger, Change::Status { to, seen: None }),
                Some(to) => {
                    note = comment;
                    (&self.supervisor, Change::Status { to, seen: None })
                }
                None if mark == "assigned" => {
                    (&self.supervisor, Change::Assign(Some(self.cataloger.id)))
                }
                None => (&self.cataloger, self.picture(mark, outline).await?),
            };
            self.store
                .write(actor, Origin::Form, Write::new(id, change).noting(note))
                .await?;
        }
        Ok(())
    }

    async fn picture(&self, kind: &str, seed: &str) -> Result<Change> {
        let stored = self
            .store
            .store_file(picture::draw(kind, seed)?, false)
            .await?;
        let file = RecordFile::new(&format!("{kind}.png"), &stored);
        Ok(Change::Files(FileChange::Add(vec![file])))
    }
}
