//! Relations between records.

use foldhash::HashMap;

use super::context::{RESTRICTED, SiteFacts, closing_address};
use super::{Context, Reporter, Rule};
use crate::{Meaning, Value, ark, meta};

/// The cause of a finding that the other record can mend, by referring back.
pub const ONE_WAY: &str = "one way";

pub(super) static RELATION: Rule = Rule {
    name: "relation",
    title: "Relation does not link both ways",
    reason: "The ARK makes a relation a link. It should name a record that exists and that refers \
        back, except that a whole need not list its many parts.",
    bad: "relation.has-version = [City of Clarendon Ledger]",
    good: "relation.has-version = [City of Clarendon Ledger], ark:/67531/metapth38109",
    by_default: None,
    check: relation,
};

fn relation(context: &Context, report: &mut Reporter) {
    for relation in context.written(Meaning::Relation) {
        let Some((_, other)) = ark::find(relation.text).last() else {
            let message =
                "Add the other record's ARK after its title, so that this becomes a link.";
            report
                .value(relation, message)
                .suggest_if_any(with_ark(context, relation.text));
            continue;
        };
        if let Some(site) = context.site {
            check_link(context, site, relation, &other, report);
        }
    }
}

/// The relation with an ARK in place of the address that the other record was imported from.
fn with_ark(context: &Context, relation: &str) -> Option<String> {
    let address = closing_address(relation)?;
    let ark = context.site?.related.get(address)?.first()?;
    let title = relation.trim_end().strip_suffix(address)?;
    Some(format!("{title}{ark}"))
}

/// `other` is the ARK that the relation names.
fn check_link(
    context: &Context,
    site: &SiteFacts,
    relation: &Value,
    other: &str,
    report: &mut Reporter,
) {
    let own = meta::get(context.fields, meta::ARK);
    if own == Some(other) {
        report.value(
            relation,
            "This is the record's own ARK. Give the other record's.",
        );
        return;
    }
    let Some(their_links) = site.related.get(other) else {
        if ark::naan(other) == Some(&site.naan) {
            let message = format!("No record that you can see has the ARK {other}. Check it.");
            report.value(relation, message);
        }
        return;
    };
    let lacks_link_back = own.is_some_and(|own| !their_links.iter().any(|ark| ark == own));
    if lacks_link_back && is_two_way(context, relation) {
        let message = "The other record does not refer back to this one. \
            Add the reciprocal relation there.";
        report.value(relation, message).because(ONE_WAY);
    } else if their_links.iter().any(|ark| ark == RESTRICTED) {
        let message = "The other record is not published, and some of this record's staff cannot \
            see it. Publish it, or put it in the same collections.";
        report.value(relation, message);
    }
}

/// A whole need not list its many parts. A relation of no known kind is taken to go both ways.
fn is_two_way(context: &Context, relation: &Value) -> bool {
    let Some(code) = relation.entry.qualifier() else {
        return true;
    };
    let term = context
        .vocabularies
        .term(relation.field.qualifiers.as_deref(), code);
    code != "part-of" && term.is_none_or(|term| term.reciprocal.is_some())
}

pub(super) static RELATION_KIND: Rule = Rule {
    name: "relation-kind",
    title: "Relation is of the wrong kind",
    reason: "Two records have one relation, and a display note can explain a second. “Conforms to” \
        is in the list only because Dublin Core has it.",
    bad: "relation.has-translation = Carta, ark:/67531/metapth203126\n\
        relation.has-transcription = Carta, ark:/67531/metapth203126",
    good: "relation.has-translation = Carta, ark:/67531/metapth203126\n\
        relation.has-transcription = Letter, ark:/67531/metapth203348",
    by_default: None,
    check: relation_kind,
};

fn relation_kind(context: &Context, report: &mut Reporter) {
    let mut kinds = HashMap::default();
    for relation in context.written(Meaning::Relation) {
        let kind = relation.entry.qualifier();
        if kind == Some("conforms-to") {
            let message = "“Conforms to” is not in use. Name the standard in a display note.";
            report.value(relation, message);
        } else if let Some((_, other)) = ark::find(relation.text).last()
            && *kinds.entry(other).or_insert(kind) != kind
        {
            let message = "This record is already related in another way. Keep one relation, and \
                explain the other in a display note.";
            report.value(relation, message);
        }
    }
}
