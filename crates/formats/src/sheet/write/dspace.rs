//! The columns of DSpace's batch CSV: `id`, `collection`, and one for each name and language.

use catchword_rules::crosswalk::LeftOut;
use catchword_rules::profile::Scheme;
use catchword_rules::{Meaning, Vocabularies};
use indexmap::IndexMap;

use super::table::{ColumnRank, SpooledTable};
use crate::dspace::values_of;
use crate::outgoing::Outgoing;
use crate::sheet::cell;

/// The id that tells DSpace to make a new item.
const NEW_ITEM: &str = "+";

pub(super) fn add_cells(
    table: &mut SpooledTable,
    record: &Outgoing,
    vocabularies: &Vocabularies,
    left_out: &mut LeftOut,
) {
    let mut mapped = record.mapped_to(Scheme::Dspace, vocabularies, left_out);
    let id = dspace_id(record);
    if id.is_some() {
        // An item that came from DSpace goes back without an identifier that it never had.
        mapped.ark = None;
    }

    // DSpace needs the collection, whether or not the profile maps it.
    let mut collections = Vec::new();
    if mapped
        .statements
        .iter()
        .all(|statement| statement.target != "collection")
    {
        for value in record.profile.meaning(Meaning::Collection, record.fields) {
            collections.push(value.text);
            left_out.remove(&value.field.name);
        }
    }

    let mut by_heading: IndexMap<String, Vec<&str>> = IndexMap::new();
    by_heading.insert("id".to_owned(), vec![id.unwrap_or(NEW_ITEM)]);
    by_heading.insert("collection".to_owned(), collections);
    for value in values_of(record, &mapped, left_out) {
        let heading = match value.lang {
            Some(lang) => format!("{}[{lang}]", value.name),
            None => value.name.to_owned(),
        };
        by_heading.entry(heading).or_default().push(value.text);
    }
    for (heading, texts) in &by_heading {
        let column = table.column(heading, ColumnRank::FIRST);
        table.set_cell(column, cell::join(texts));
    }
}

/// The last part of a source id such as `dspace:1969.1:7`.
fn dspace_id<'a>(record: &Outgoing<'a>) -> Option<&'a str> {
    let (_handle_prefix, id) = record.source_id?.strip_prefix("dspace:")?.split_once(':')?;
    Some(id)
}
