//! Descriptions of access.

use super::{Context, Reporter, Rule};
use crate::{Meaning, Severity};

pub(super) static INHIBITOR_KEY: Rule = Rule {
    name: "inhibitor-key",
    title: "Key or password is in plain text",
    reason: "Every editor can read a record, and its history keeps every word. Say where the key \
        is kept, never what it is.",
    bad: "preservation.accessInhibitor = PDF is locked. Password: bluebonnet",
    good: "preservation.accessInhibitor = PDF is locked. The password is in the archives safe.",
    by_default: Some(Severity::Warning),
    check: inhibitor_key,
};

fn inhibitor_key(context: &Context, report: &mut Reporter) {
    let secret = pattern!(
        r#"(?ix)\b(?:password|passphrase|passcode|pwd|pin|key)\s*(?:[:=]\s*\S|is\s+(?:["“']|\S*[0-9]|\S+\.?$))|-----BEGIN\ "#
    );
    for inhibitor in context.all(Meaning::Inhibitor) {
        if secret.is_match(inhibitor.text) {
            let message = "Do not write the key here. Say who holds it, or where it is kept.";
            report.value(inhibitor, message);
        }
    }
}
