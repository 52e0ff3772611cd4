//! A query, checked and turned into a condition on `records`. Every list, count, export and batch
//! goes through here, and so through the account's limits.

mod parameters;
mod values;

use sqlx::{Postgres, QueryBuilder};

use super::Query;
use super::condition::SearchCondition;
use super::text::{self, Phrase};
use crate::{Actor, Budgets, Catalog, Error, Result, facet};
use parameters::parsed;

#[derive(Debug, Default)]
pub(crate) struct Filter {
    /// A record needs one facet from each.
    groups: Vec<Vec<String>>,
    phrases: Vec<Phrase>,
    conditions: Vec<SearchCondition>,
}

impl Filter {
    /// Refuses a search that only seems to narrow the records, before a batch is run on it.
    pub(crate) fn require_meant(catalog: &Catalog, query: &Query) -> Result<()> {
        query.require_complete()?;
        let takes_everything = Self::new(&Actor::system(), catalog, query)?.is_everything();
        if takes_everything && !query.is_everything() {
            return Err(Error::invalid(
                "The filters leave out nothing, so this would change every record. Complete them, \
                 or leave them out if you mean them all.",
            ));
        }
        Ok(())
    }

    pub(crate) fn new(actor: &Actor, catalog: &Catalog, query: &Query) -> Result<Self> {
        if query.pairs().filter(|(key, _)| *key != "id").count() > Budgets::SEARCH_PARAMETERS {
            return Err(Error::Invalid(format!(
                "The search has more than the limit of {} parameters.",
                Budgets::SEARCH_PARAMETERS
            )));
        }
        let mut filter = Self {
            groups: parameters::facet_groups(actor, query)?,
            ..Self::default()
        };
        filter.groups.extend(actor.admitting_facets());
        filter.add_words(catalog, query)?;
        filter.add_ids(query)?;
        filter.conditions.extend(parameters::times(actor, query)?);
        if let Some(field) = query.get("field") {
            filter
                .conditions
                .push(values::in_field(catalog, query, field)?);
        }
        filter.add_terms(catalog, query)?;
        Ok(filter)
    }

    fn add_words(&mut self, catalog: &Catalog, query: &Query) -> Result<()> {
        let Some(typed) = query.get("q") else {
            return Ok(());
        };
        let within = query.get("in").map(|name| {
            searchable_field(catalog, name).ok_or_else(|| {
                Error::Invalid(format!("There is no searchable field named “{name}”."))
            })
        });
        let within = within.transpose()?;
        self.phrases = text::parse(typed, within.as_deref(), |name| {
            searchable_field(catalog, name)
        });
        if self.phrases.is_empty() {
            // Only punctuation was typed. To match everything would set a batch loose on all.
            self.conditions.push(SearchCondition::Ids(Vec::new()));
        }
        Ok(())
    }

    fn add_ids(&mut self, query: &Query) -> Result<()> {
        let mut ids = Vec::new();
        for id in query.all("id") {
            ids.push(parsed("id", id, "a record's id")?);
        }
        if !ids.is_empty() {
            self.conditions.push(SearchCondition::Ids(ids));
        }
        if let Some(job) = query.get("deleted_by") {
            let job = parsed("deleted_by", job, "a harvest's id")?;
            self.conditions.push(SearchCondition::DeletedAtSource(job));
        }
        if let Some(job) = query.get("job") {
            self.conditions.push(SearchCondition::WrittenByJob(parsed(
                "job",
                job,
                "a job's id",
            )?));
        }
        Ok(())
    }

    fn add_terms(&mut self, catalog: &Catalog, query: &Query) -> Result<()> {
        let Some(vocabulary) = query.get("vocabulary") else {
            return Ok(());
        };
        if query.get("term").is_none() {
            return Err(Error::invalid("Name the term, as well as its vocabulary."));
        }
        let codes = query.all("term");
        if vocabulary == "systems" {
            self.groups
                .push(codes.map(|code| facet::of(facet::SYSTEM, code)).collect());
        } else {
            let uses = codes.flat_map(|code| values::term_uses(catalog, vocabulary, code));
            self.conditions
                .push(SearchCondition::HasAny(uses.collect()));
        }
        Ok(())
    }

    pub(crate) fn facet_groups(&self) -> &[Vec<String>] {
        &self.groups
    }

    pub(crate) fn has_words(&self) -> bool {
        !self.phrases.is_empty()
    }

    /// Whether the roll-up alone can count it.
    pub(crate) fn is_only_facets(&self) -> bool {
        self.phrases.is_empty() && self.conditions.is_empty()
    }

    pub(crate) fn is_everything(&self) -> bool {
        self.is_only_facets() && self.groups.is_empty()
    }

    pub(crate) fn push(&self, sql: &mut QueryBuilder<Postgres>) {
        sql.push("NOT removed");
        for group in &self.groups {
            sql.push(" AND facets && ").push_bind(group);
        }
        self.push_phrases(sql);
        for condition in &self.conditions {
            sql.push(" AND ");
            condition.push(sql);
        }
    }

    fn push_phrases(&self, sql: &mut QueryBuilder<Postgres>) {
        if self.phrases.is_empty() {
            return;
        }
        let (excluded, wanted): (Vec<&Phrase>, Vec<&Phrase>) =
            self.phrases.iter().partition(|phrase| phrase.is_excluded);
        let mut terms: Vec<String> = wanted.iter().map(|phrase| phrase.index_query()).collect();
        if terms.is_empty() {
            // Every record has the word "|", from which the index can subtract.
            terms.push("'|'".to_owned());
        }
        for phrase in excluded.iter().filter(|phrase| phrase.pattern().is_none()) {
            terms.push(format!("!{}", phrase.index_query()));
        }
        sql.push(" AND lexemes(words) @@ ")
            .push_bind(terms.join(" & "))
            .push("::tsquery");

        for pattern in wanted.iter().filter_map(|phrase| phrase.pattern()) {
            sql.push(" AND words ~ ").push_bind(pattern);
        }
        for phrase in excluded {
            let Some(pattern) = phrase.pattern() else {
                continue;
            };
            sql.push(" AND NOT EXISTS (SELECT FROM records AS other WHERE other.id = records.id");
            sql.push(" AND lexemes(other.words) @@ ")
                .push_bind(phrase.index_query());
            sql.push("::tsquery AND other.words ~ ")
                .push_bind(pattern)
                .push(")");
        }
    }
}

/// The field's own name, from one in any letter case.
fn searchable_field(catalog: &Catalog, name: &str) -> Option<String> {
    let mut fields = catalog.profiles().flat_map(|profile| &profile.fields);
    let field = fields.find(|field| field.searchable && field.name.eq_ignore_ascii_case(name))?;
    Some(field.name.clone())
}
