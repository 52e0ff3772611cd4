//! Steps that import: from outside sources, the site's own exports, and sheets of corrections.

use std::io::Write as _;

use catchword_formats::Input;
use catchword_store::job::{ImportOptions, ImportSettings, Tally};
use catchword_store::search::Query;
use catchword_store::write::EditPolicy;
use catchword_store::{Actor, Export, Result, Role};
use rand::RngExt;
use serde_json::json;
use tempfile::NamedTempFile;
use uuid::Uuid;

use super::world::{KnownJob, Values, World, values_of, values_of_field};

#[derive(Clone, Copy, Debug)]
enum Kind {
    Json,
    Sheet,
    /// Two providers use the same identifier.
    Oai(&'static str),
}

/// Another system, which has one record.
pub struct Source {
    kind: Kind,
    title: String,
    subject: String,
    is_hidden: bool,
    /// Every value that it has had.
    given: Values,
}

impl Source {
    fn file(&self) -> String {
        let Self { title, subject, .. } = self;
        let hidden = if self.is_hidden { "True" } else { "False" };
        match self.kind {
            Kind::Json => json!({
                "title": [{"qualifier": "officialtitle", "content": title}],
                "subject": [{"qualifier": "KWD", "content": subject}],
                "collection": [{"content": "MAPS"}],
                "meta": [{"qualifier": "ark", "content": "ark:/12345/json"},
                         {"qualifier": "hidden", "content": hidden}],
            })
            .to_string(),
            Kind::Sheet => format!(
                "meta.ark,meta.hidden,title,subject,collection\n\
                 ark:/12345/sheet,{hidden},{title},{subject},MAPS\n"
            ),
            Kind::Oai(host) => format!(
                "<OAI-PMH><request>http://{host}/oai</request><ListRecords><record>
                   <header><identifier>oai:library:1</identifier></header>
                   <metadata><dc><title>{title}</title><subject>{subject}</subject></dc></metadata>
                 </record></ListRecords></OAI-PMH>"
            ),
        }
    }
}

/// An export of one record, which someone keeps and may edit.
#[derive(Clone)]
pub struct ExportedFile {
    what: String,
    record: Uuid,
    format: &'static str,
    text: String,
    title: String,
    /// The titles that have been edited out of it.
    replaced: Values,
}

fn file_of(content: &str) -> NamedTempFile {
    let mut file = NamedTempFile::new().unwrap();
    file.write_all(content.as_bytes()).unwrap();
    file
}

impl World {
    pub fn add_sources(&mut self) {
        for kind in [
            Kind::Json,
            Kind::Sheet,
            Kind::Oai("north.example"),
            Kind::Oai("south.example"),
        ] {
            let [title, subject] = [(); 2].map(|()| self.new_value());
            let given = Values::from([title.clone(), subject.clone()]);
            self.sources.push(Source {
                kind,
                title,
                subject,
                is_hidden: true,
                given,
            });
        }
    }

    async fn import_at_once(
        &self,
        actor: &Actor,
        content: &str,
        edits: EditPolicy,
    ) -> Result<(Uuid, Tally)> {
        let store = &self.site.store;
        let file = file_of(content);
        let inputs = vec![Input::from(file.path().to_owned())];
        let catalog = self.site.catalog().await;
        let options = catalog.read_options(catalog.profile("untl")?);
        let mut manner = ImportOptions::default();
        manner.edits = edits;
        let job = store.begin_import(actor, "An import").await?;
        store
            .import_files_as(actor, Some(job), inputs, options, manner, drop)
            .await?;
        store.end_import(job, None).await?;
        Ok((job, store.job(actor, job).await?.tally.run))
    }

    /// The job then waits at its preview, for a later step to apply it.
    async fn upload(
        &self,
        actor: &Actor,
        content: &str,
        edits: EditPolicy,
    ) -> Result<(Uuid, Tally)> {
        let store = &self.site.store;
        let upload = store
            .store_file(file_of(content).into_file(), false)
            .await?;
        let settings = ImportSettings {
            profile: "untl".to_owned(),
            ..ImportSettings::default()
        };
        let job = store
            .draft_import(actor, &upload.sha256, "upload", settings.clone())
            .await?;
        store
            .preview_import_with(actor, job, settings, edits)
            .await?;
        self.site.settle().await;
        Ok((job, Tally::default()))
    }

    /// `new` is a value that no file has had before, and `removes` what this one means to replace.
    async fn import(
        &mut self,
        what: String,
        content: &str,
        new: Option<String>,
        mut removes: Values,
    ) {
        let actor = self.likely(Role::Admin);
        let edits = if self.chance(80) {
            EditPolicy::Merge
        } else {
            self.pick(&EditPolicy::ALL).unwrap()
        };
        let is_direct = self.chance(70);
        if !is_direct {
            self.work_through().await;
        }
        if edits == EditPolicy::Overwrite {
            removes.extend(
                self.latest()
                    .iter()
                    .flat_map(|record| values_of(&record.fields)),
            );
        }
        let (verb, outcome) = if is_direct {
            ("imports", self.import_at_once(&actor, content, edits).await)
        } else {
            ("previews", self.upload(&actor, content, edits).await)
        };
        let job = self.memory.jobs.len();
        let what = format!(
            "{verb} {what} ({edits:?}) as job {job}, {:?}",
            outcome.as_ref().map(|done| done.1)
        );
        if let Some((id, tally)) = self.note(&actor, what, outcome) {
            self.memory.jobs.push(KnownJob {
                id,
                needs: Role::Cataloger,
                removes,
                applier: None,
            });
            if tally.total() > tally.skipped && edits != EditPolicy::Keep {
                self.acknowledged.extend(new);
            }
        }
    }

    pub async fn import_source(&mut self) {
        let value = self.new_value();
        let change = self.random.random_range(0..6);
        let number = self.random.random_range(0..self.sources.len());
        let source = &mut self.sources[number];
        match change {
            0 => source.title.clone_from(&value),
            1 => source.subject.clone_from(&value),
            2 => source.is_hidden = !source.is_hidden,
            _ => {}
        }
        source.given.insert(value.clone());
        let Source {
            kind,
            title,
            subject,
            is_hidden,
            ..
        } = &source;
        let what = format!("{kind:?} with {title}, {subject}, hidden {is_hidden}");
        let content = source.file();
        let removes = source.given.clone();
        self.import(what, &content, Some(value).filter(|_| change < 2), removes)
            .await;
    }

    pub async fn export(&mut self) {
        let Some(record) = self.any_record() else {
            return;
        };
        let Some(title) = values_of_field(&record.fields, "title").pop_first() else {
            return;
        };
        let format = self
            .pick(&["untl", "csv", "dc", "mods", "marcxml", "dspace"])
            .unwrap();
        let query = Query::default().and("id", record.record_id);
        let export = Export {
            query,
            format: format.to_owned(),
            raw: false,
        };
        let file = NamedTempFile::new().unwrap();
        let admin = self.site.admin.clone();
        let outcome = self
            .site
            .store
            .export(&admin, &export, file.reopen().unwrap(), drop)
            .await;
        let what = format!(
            "the {format} of {} at revision {}",
            record.ark, record.number
        );
        self.note(&admin, format!("exports {what}"), outcome);
        let text = std::fs::read_to_string(file.path()).unwrap();
        let record = record.record_id;
        self.files.push(ExportedFile {
            what,
            record,
            format,
            text,
            title,
            replaced: Values::new(),
        });
    }

    pub async fn import_export(&mut self) {
        if self.files.is_empty() {
            return self.export().await;
        }
        let value = self.new_value();
        let is_edited = self.chance(50);
        let number = self.random.random_range(0..self.files.len());
        let file = &mut self.files[number];
        if is_edited {
            let words = file
                .text
                .split_inclusive(|letter: char| !letter.is_ascii_alphanumeric());
            let edit = |word: &str| match word.strip_prefix(&file.title) {
                Some(end) if !end.starts_with(char::is_alphanumeric) => format!("{value}{end}"),
                _ => word.to_owned(),
            };
            file.text = words.map(edit).collect();
            file.replaced
                .insert(std::mem::replace(&mut file.title, value.clone()));
        }
        let ExportedFile {
            what,
            record,
            format,
            text,
            title,
            mut replaced,
        } = file.clone();
        // A format that names no revision is taken for the latest export that it fits.
        if !matches!(format, "untl" | "csv") && !replaced.is_empty() {
            for other in self
                .files
                .iter()
                .filter(|own| own.record == record && own.format == format)
            {
                replaced.extend(other.replaced.iter().chain([&other.title]).cloned());
            }
        }
        let new = Some(value).filter(|_| is_edited);
        self.import(format!("{what}, titled {title}"), &text, new, replaced)
            .await;
    }

    pub async fn import_corrections(&mut self) {
        // A job that is under way must not change the title that the sheet means to replace.
        self.work_through().await;
        let Some(record) = self.any_record() else {
            return;
        };
        let value = self.new_value();
        let sheet = format!("id,title\n{},{value}\n", record.record_id);
        let removes = values_of_field(&record.fields, "title");
        self.import(
            format!("the title {value} for {}", record.ark),
            &sheet,
            Some(value),
            removes,
        )
        .await;
    }
}
