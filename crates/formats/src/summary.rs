//! What an export has to tell the user.

use catchword_rules::crosswalk::LeftOut;
use catchword_rules::text::{counted, listed};

use crate::format::Format;

/// Marks what in `left_out` is a sentence for the user, and not the name of a field.
const ADVICE: &str = "Before loading: ";

/// Totals over all the records of an export.
#[derive(Clone, Debug, Default)]
pub struct ExportSummary {
    /// How many were written, whole or not.
    pub records: u64,
    /// What the format could not carry of any record, such as `degree` or `control characters`.
    /// An entry that starts with "Before loading: " says instead what the receiver needs.
    pub left_out: LeftOut,
    /// Cells given a leading apostrophe so that a spreadsheet does not run them.
    pub guarded: u64,
}

impl ExportSummary {
    /// What the user should know about the export. Empty when every record went out as it is.
    pub fn notices(&self, format: Format) -> Vec<String> {
        let mut notices = Vec::new();
        let (advice, names): (Vec<&String>, Vec<&String>) = self
            .left_out
            .iter()
            .partition(|name| name.starts_with(ADVICE));
        if !names.is_empty() {
            notices.push(left_out_notice(&names, format));
        }
        notices.extend(advice.into_iter().cloned());
        if self.guarded > 0 {
            notices.push(format!(
                "Guarded {} with a leading ' so that a spreadsheet will not run them as formulas. \
                 Importing removes it; a raw export (--raw) leaves it off.",
                counted(self.guarded, "cell")
            ));
        }
        notices
    }

    /// Adds a notice of what the receiving system needs before it will take the export.
    pub(crate) fn advise(&mut self, sentences: &str) {
        self.left_out.insert(format!("{ADVICE}{sentences}"));
    }
}

fn left_out_notice(names: &[&String], format: Format) -> String {
    let names = listed(names, "and");
    match format {
        Format::Untl | Format::Bagit => format!(
            "UNTL XML could not carry all of {names}. It is kept in <?catchword?> \
                 instructions, which only Catchword reads."
        ),
        _ => format!("{} could not carry {names}.", format.label()),
    }
}
