//! Steps on one record, a term or a template.

use catchword_rules::{Entry, Fields, Profile, Status, Term};
use catchword_store::testing::{StoredRevision, TestSite};
use catchword_store::write::{Change, Origin, Write, Written};
use catchword_store::{Actor, Role};
use rand::RngExt;
use uuid::Uuid;

use super::world::{COLLECTIONS, World, values_in, values_of, values_of_field};

impl World {
    async fn write(
        &mut self,
        actor: &Actor,
        id: Uuid,
        change: Change,
        what: String,
    ) -> Option<Written> {
        let write = Write::new(id, change).noting("A comment");
        let outcome = self.site.store.write(actor, Origin::Form, write).await;
        self.note(actor, what, outcome)
    }

    fn any_collections(&mut self) -> Vec<Entry> {
        let mut codes = vec![self.pick(&COLLECTIONS).unwrap()];
        if self.chance(40) && codes[0] != "MAPS" {
            codes.push("MAPS");
        }
        codes
            .into_iter()
            .map(|code| Entry::new(None, code))
            .collect()
    }

    pub async fn create(&mut self) {
        let actor = self.anyone();
        let [title, subject, note] = [(); 3].map(|()| self.new_value());
        let mut fields = TestSite::fields(&format!(
            "title.officialtitle = {title}\nsubject.KWD = {subject}\nsubject.KWD = roads\n\
             note.nonDisplay = {note}"
        ));
        fields.set("collection", self.any_collections());
        let written = values_of(&fields);
        let change = Change::Create {
            profile: "untl".to_owned(),
            fields,
        };
        if self
            .write(&actor, Uuid::now_v7(), change, format!("creates {title}"))
            .await
            .is_some()
        {
            self.acknowledged = written;
        }
    }

    /// One of the record's last few revisions, as a form that has been open a while would have it.
    fn recent_revision(&mut self, record: &StoredRevision) -> StoredRevision {
        let number = (record.number - self.pick(&[0, 0, 0, 1, 2]).unwrap()).max(1);
        let mut revisions = self.memory.revisions.iter();
        revisions
            .find(|own| own.record_id == record.record_id && own.number == number)
            .unwrap()
            .clone()
    }

    fn change_one_field(&mut self, fields: &mut Fields, value: &str) -> &'static str {
        let (field, qualifier) = match self.random.random_range(0..10) {
            0..3 => ("title", "officialtitle"),
            3..5 => ("subject", "KWD"),
            5 => ("description", "content"),
            6 => ("note", "nonDisplay"),
            7 => {
                fields.set("collection", self.any_collections());
                return "collection";
            }
            _ => {
                let other = self.any_record().unwrap();
                let relation = format!("{value}, {}", other.ark);
                fields.push("relation", Entry::new(Some("has-version"), relation));
                return "relation";
            }
        };
        if field != "subject" {
            self.removes = values_of_field(fields, field);
            fields.take(field);
        }
        fields.push(field, Entry::new(Some(qualifier), value));
        field
    }

    pub async fn edit(&mut self) {
        let Some(record) = self.any_record() else {
            return self.create().await;
        };
        let actor = self.anyone();
        let base = self.recent_revision(&record);
        let value = self.new_value();
        let mut fields = base.fields;
        let field = self.change_one_field(&mut fields, &value);
        let what = format!(
            "sets {field} of {} to {value} from revision {}",
            base.ark, base.number
        );
        let change = Change::Edit {
            base: base.number,
            fields,
        };
        if self
            .write(&actor, record.record_id, change, what)
            .await
            .is_some()
            && field != "collection"
        {
            self.acknowledged.insert(value);
        }
    }

    pub async fn restore_revision(&mut self) {
        let Some(record) = self.any_record() else {
            return;
        };
        let actor = self.anyone();
        let seen = self.recent_revision(&record);
        let revision = self.random.random_range(1..=seen.number);
        self.removes = values_of(&seen.fields);
        let what = format!(
            "restores {} to {revision}, seeing {}",
            seen.ark, seen.number
        );
        let change = Change::RestoreOver {
            base: seen.number,
            revision,
            field: None,
        };
        self.write(&actor, record.record_id, change, what).await;
    }

    pub async fn set_status(&mut self) {
        let Some(record) = self.any_record() else {
            return;
        };
        let actor = self.likely(Role::Supervisor);
        let to = if self.chance(50) {
            Status::Published
        } else {
            self.pick(&Status::ALL).unwrap()
        };
        let what = format!("makes {} {}", record.ark, to.code());
        self.write(
            &actor,
            record.record_id,
            Change::Status { to, seen: None },
            what,
        )
        .await;
    }

    pub async fn discard(&mut self) {
        let Some(record) = self.any_record() else {
            return;
        };
        let actor = self.anyone();
        let what = format!("discards {}", record.ark);
        self.write(&actor, record.record_id, Change::Discard, what)
            .await;
    }

    pub async fn reinstate(&mut self) {
        let mut removed = self.latest();
        removed.retain(|record| record.is_removal);
        let Some(record) = self.pick(&removed) else {
            return;
        };
        let actor = self.anyone();
        let what = format!("reinstates {}", record.ark);
        self.write(&actor, record.record_id, Change::Reinstate, what)
            .await;
    }

    pub async fn edit_term_and_template(&mut self) {
        let actor = self.likely(Role::Admin);
        let code = self.pick(&COLLECTIONS).unwrap();
        let value = self.new_value();
        let store = self.site.store.clone();
        let term = store.term("collections", code).await.unwrap();
        let term = Term {
            definition: value.clone(),
            ..term
        };
        let outcome = store
            .update_term(&actor, &*self.site.catalog().await, "collections", term)
            .await;
        if self
            .note(&actor, format!("defines {code} as {value}"), outcome)
            .is_some()
        {
            self.memory.definitions.insert(code, value.clone());
        }

        let mut fields = store
            .template(&self.site.admin, self.template)
            .await
            .unwrap()
            .fields
            .0;
        fields.push("note", Entry::new(Some("display"), &value));
        let outcome = store
            .save_template(&actor, self.template, "T", Profile::untl(), fields)
            .await;
        if self
            .note(&actor, format!("adds {value} to the template"), outcome)
            .is_some()
        {
            self.memory.in_template.extend(values_in(&value));
        }
    }
}
