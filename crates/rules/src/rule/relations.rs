//! Relations between records.

use super::{Context, Report, Rule};
use crate::{Meaning, ark, meta};

/// The cause of a finding that the other record can mend, by referring back.
pub const ONE_WAY: &str = "one way";

/// Among a related record's ARKs in [`super::SiteFacts::related`], says that some of those who can
/// see the record being checked cannot see that one.
pub const RESTRICTED: &str = "restricted";

pub static RELATION: Rule = Rule {
    name: "relation",
    title: "Relation does not link both ways",
    reason: "The ARK makes a relation a link. It should name a record that exists and that refers \
        back, except that a whole need not list its many parts.",
    bad: "relation.has-version = [City of Clarendon Ledger]",
    good: "relation.has-version = [City of Clarendon Ledger], ark:/67531/metapth38109",
    check: relation,
};

fn relation(context: &Context, report: &mut Report) {
    let own = meta::get(context.fields, meta::ARK);
    for relation in context.written(Meaning::Relation) {
        let Some((_, other)) = ark::find(relation.text).last() else {
            report.value(
                relation,
                "Add the other record's ARK after its title, so that this becomes a link.",
            );
            continue;
        };
        let Some(site) = context.checker.site else { continue };
        let qualifier = relation.entry.qualifier();
        let term = qualifier.and_then(|code| {
            context.checker.vocabularies.term(relation.field.qualifiers.as_deref(), code)
        });
        let is_two_way =
            term.is_none_or(|term| term.reciprocal.is_some()) && qualifier != Some("part-of");
        let message = match (site.related.get(&other), own) {
            (_, Some(own)) if own == other => {
                "This is the record's own ARK. Give the other record's.".to_owned()
            }
            (None, _) if ark::naan(&other) == Some(&site.naan) => {
                format!("No record that you can see has the ARK {other}. Check it.")
            }
            (Some(theirs), Some(own)) if is_two_way && !theirs.iter().any(|ark| ark == own) => {
                let message = "The other record does not refer back to this one. \
                    Add the reciprocal relation there.";
                report.value(relation, message).because(ONE_WAY);
                continue;
            }
            (Some(theirs), _) if theirs.iter().any(|ark| ark == RESTRICTED) => {
                "The other record is not published, and some of this record's staff cannot see it. \
                 Publish it, or put it in the same collections."
                    .to_owned()
            }
            _ => continue,
        };
        report.value(relation, message);
    }
}
