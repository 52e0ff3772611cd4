//! What must hold after every step. None of it asks the store's own code what is allowed.

use std::collections::BTreeSet;

use catchword_rules::ark;
use catchword_store::record::Removal;
use catchword_store::testing::StoredRevision;
use catchword_store::{Actor, Role};

use super::world::{KnownJob, Values, World, values_in, values_of, values_of_field};
use crate::Client;

type Verdict = Result<(), String>;

fn require(holds: bool, otherwise: impl FnOnce() -> String) -> Verdict {
    if holds { Ok(()) } else { Err(otherwise()) }
}

fn collections(revision: &StoredRevision) -> BTreeSet<String> {
    let entries = revision.fields.get("collection").iter();
    entries
        .map(|entry| format!("collection:{}", entry.text()))
        .collect()
}

fn sees(actor: &Actor, revision: &StoredRevision) -> bool {
    let collections = collections(revision);
    let is_own_unfiled = collections.is_empty() && revision.created_by == actor.id;
    let Some(limits) = &actor.limits else {
        return true;
    };
    is_own_unfiled || limits.iter().any(|limit| collections.contains(limit))
}

/// The least role that may take a record from one revision to the next.
fn role_for(before: Option<&StoredRevision>, next: &StoredRevision) -> Role {
    let from = before.map_or("draft", |before| &before.status);
    let is_in_or_out = next.is_removal || before.is_some_and(|before| before.is_removal);
    match (from, next.status.as_str()) {
        (from, to) if from == to => Role::Cataloger,
        ("published", _) | (_, "published") => Role::Supervisor,
        _ if is_in_or_out => Role::Cataloger,
        ("draft" | "returned", "review") | ("review", "draft") => Role::Cataloger,
        _ => Role::Supervisor,
    }
}

impl World {
    pub async fn check(&mut self) -> Verdict {
        self.check_revisions().await?;
        let held: Values = self
            .latest()
            .iter()
            .flat_map(|own| values_of(&own.fields))
            .collect();
        require(self.acknowledged.is_subset(&held), || {
            format!(
                "{:?} was acknowledged, and is in no record.",
                self.acknowledged
            )
        })?;
        self.check_terms_and_template().await?;
        self.check_public_outputs().await?;
        let found = self.site.store.verify(|_| ()).await.unwrap();
        require(found.is_clean(), || {
            format!("Verification found {found:?}.")
        })
    }

    pub async fn check_revisions(&mut self) -> Verdict {
        let revisions = self.site.all_revisions().await;
        let known = std::mem::replace(&mut self.memory.revisions, revisions.clone());
        let known: BTreeSet<_> = known
            .iter()
            .map(|own| (own.record_id, own.number))
            .collect();
        for history in revisions.chunk_by(|one, next| one.record_id == next.record_id) {
            for (index, next) in history.iter().enumerate() {
                if !known.contains(&(next.record_id, next.number)) {
                    let verdict = self.check_revision(&history[..index], next).await;
                    verdict.map_err(|broken| format!("{broken}\nIn {next:?}"))?;
                }
            }
        }
        Ok(())
    }

    async fn check_revision(
        &mut self,
        earlier: &[StoredRevision],
        next: &StoredRevision,
    ) -> Verdict {
        let job = self
            .memory
            .jobs
            .iter()
            .find(|job| Some(job.id) == next.job_id);
        self.check_nothing_is_lost(earlier, next, job)?;
        self.check_rights(earlier.last(), next, job)?;
        if next.is_removal && self.latest().contains(next) {
            let removal = if next.origin == "undo" {
                Removal::Undone
            } else {
                Removal::Discarded
            };
            let listed = self
                .site
                .store
                .discarded(&self.site.admin, removal, &next.ark, None, 1);
            require(listed.await.unwrap().len() == 1, || {
                "It cannot be found again.".to_owned()
            })?;
        }
        // An imported ARK is the source's to give, and a restore may make its record anew.
        let holder = *self.arks.entry(next.ark.clone()).or_insert(next.record_id);
        require(
            holder == next.record_id || ark::naan(&next.ark) != Some("99999"),
            || format!("{} has been given to a second record.", next.ark),
        )
    }

    fn check_nothing_is_lost(
        &self,
        earlier: &[StoredRevision],
        next: &StoredRevision,
        job: Option<&KnownJob>,
    ) -> Verdict {
        let Some(before) = earlier.last() else {
            return Ok(());
        };
        let mut kept = values_of(&next.fields);
        let mut removable = job.map_or(&self.removes, |job| &job.removes).clone();
        if next.origin == "undo" {
            let made = earlier
                .iter()
                .rposition(|own| own.job_id == next.job_id)
                .unwrap();
            removable = values_of(&earlier[made].fields);
            if next.is_removal {
                kept.clear();
            } else {
                removable = &removable - &values_of(&earlier[made - 1].fields);
            }
        }
        let is_only_imported = earlier
            .iter()
            .all(|own| own.job_id.is_some() && own.origin != "batch");
        if before.is_removal && is_only_imported {
            return Ok(());
        }
        let lost = &(&values_of(&before.fields) - &kept) - &removable;
        require(lost.is_empty(), || {
            format!("{lost:?} is gone, and nobody meant to remove it.")
        })
    }

    fn check_rights(
        &self,
        before: Option<&StoredRevision>,
        next: &StoredRevision,
        job: Option<&KnownJob>,
    ) -> Verdict {
        let account = |id| self.accounts.iter().find(|actor| actor.id == id).unwrap();
        let actor = account(next.account_id);
        let needed = role_for(before, next).max(job.map_or(Role::Cataloger, |job| job.needs));
        require(actor.role >= needed, || {
            format!("{actor:?} did what takes a {needed:?}.")
        })?;
        if let Some(applier) = job
            .and_then(|job| job.applier)
            .filter(|_| next.origin != "undo")
        {
            let applier = account(applier);
            require(applier.role >= actor.role && sees(applier, next), || {
                format!("{applier:?} ran a job with the rights of {actor:?}.")
            })?;
        }
        let was_seen = before.is_none_or(|before| sees(actor, before));
        require(was_seen && sees(actor, next), || {
            format!("It is outside the limits of {actor:?}.")
        })?;
        let left = &before.map(collections).unwrap_or_default() - &collections(next);
        let is_own = |left| {
            actor
                .limits
                .as_ref()
                .is_none_or(|limits| limits.contains(left))
        };
        require(left.iter().all(is_own), || {
            format!("{actor:?} took it out of {left:?}.")
        })
    }

    async fn check_terms_and_template(&self) -> Verdict {
        for (code, definition) in &self.memory.definitions {
            let term = self.site.store.term("collections", code).await.unwrap();
            require(term.definition == *definition, || {
                format!("{code} has lost {definition}.")
            })?;
        }
        let template = self
            .site
            .store
            .template(&self.site.admin, self.template)
            .await
            .unwrap();
        let values = values_of(&template.fields);
        require(values == self.memory.in_template, || {
            format!("The template has only {values:?}.")
        })
    }

    async fn check_public_outputs(&mut self) -> Verdict {
        let (published, others): (Vec<_>, Vec<_>) = self
            .latest()
            .into_iter()
            .partition(|record| record.status == "published");
        let mut public = Values::new();
        for record in &published {
            for field in ["title", "subject", "description"] {
                public.extend(values_of_field(&record.fields, field));
            }
            for relation in record.fields.get("relation") {
                if others
                    .iter()
                    .all(|other| !relation.text().ends_with(&other.ark))
                {
                    public.extend(values_in(relation.text()));
                }
            }
        }
        let mut addresses = vec!["/oai?verb=ListRecords&metadataPrefix=untl".to_owned()];
        addresses.extend(
            self.pick(&published)
                .map(|record| format!("/{}", record.ark)),
        );
        addresses.extend(
            self.pick(&others)
                .map(|record| format!("/{}?format=untl", record.ark)),
        );
        let visitor = Client::visitor(&self.site);
        for (number, address) in addresses.iter().enumerate() {
            let shown = values_in(&visitor.get(address).await.text);
            // The harvest is of everything, so it shows that this check sees what is there.
            let is_right = if number == 0 {
                shown == public
            } else {
                shown.is_subset(&public)
            };
            require(is_right, || {
                format!("{address} shows {shown:?}, and {public:?} is public.")
            })?;
        }
        Ok(())
    }
}
