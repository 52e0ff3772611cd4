//! Mending the records of a file, with the findings that they would have in this site.

use catchword_formats::Format;
use catchword_rules::remedy::Mending;
use chrono::Utc;
use uuid::Uuid;

use crate::record::CheckContext;
use crate::write::{ImportedRecord, Provenance, assume_new_terms};
use crate::{Actor, Result, Store};

impl Store {
    pub(super) async fn mend_imports(
        &self,
        actor: &Actor,
        mending: &Mending,
        imports: &mut [(Uuid, ImportedRecord, Provenance)],
    ) -> Result<()> {
        let catalog = self.catalog().await?;
        let mut contents = Vec::new();
        for (_, import, _) in imports.iter() {
            contents.push((catalog.profile(&import.profile)?.as_ref(), &import.fields));
        }
        let mut connection = self.pool.acquire().await?;
        let mut checks = CheckContext::of(&mut connection, &catalog, actor, &[], &contents).await?;
        checks.learn_usage(&mut connection, &contents).await?;
        drop(connection);
        let records = imports.iter().map(|(_, import, _)| import);
        assume_new_terms(actor, &catalog, records, &mut checks.vocabularies);

        let today = Utc::now().date_naive();
        for (id, import, provenance) in imports {
            let profile = catalog.profile(&import.profile)?;
            let facts = checks.facts(profile, &import.fields, *id, actor.id);
            let checker = checks.checker(profile, &facts, today);
            if is_correction(import, provenance) {
                mending.apply_to_part(&checker, &mut import.fields);
            } else {
                mending.apply(&checker, &mut import.fields);
            }
        }
        Ok(())
    }
}

/// Whether it is a row with one of our ids, which may have columns for only some of the record.
fn is_correction(import: &ImportedRecord, provenance: &Provenance) -> bool {
    provenance.format(import) == Format::Csv && import.own_id().is_some()
}
