//! What an export has to tell the user.

use catchword_rules::crosswalk::LeftOut;
use catchword_rules::text::{counted, listed};

use crate::format::Format;

/// Totals over all the records of an export.
#[derive(Clone, Debug, Default)]
pub struct ExportSummary {
    /// How many were written, whole or not.
    pub records: u64,
    /// What the format could not carry of any record, such as `degree` or `control characters`.
    pub left_out: LeftOut,
    /// Cells given a leading apostrophe so that a spreadsheet does not run them.
    pub guarded: u64,
}

impl ExportSummary {
    /// What the user should know about the export. Empty when every record went out as it is.
    pub fn notices(&self, format: Format) -> Vec<String> {
        let mut notices = Vec::new();
        if !self.left_out.is_empty() {
            notices.push(self.left_out_notice(format));
        }
        if self.guarded > 0 {
            notices.push(format!(
                "Guarded {} with a leading ' so that a spreadsheet will not run them as formulas. \
                 Importing removes it; a raw export (--raw) leaves it off.",
                counted(self.guarded, "cell")
            ));
        }
        notices
    }

    fn left_out_notice(&self, format: Format) -> String {
        let names: Vec<&String> = self.left_out.iter().collect();
        let names = listed(&names, "and");
        match format {
            Format::Untl | Format::Bagit => format!(
                "UNTL XML could not carry all of {names}. It is kept in <?catchword?> \
                 instructions, which only Catchword reads."
            ),
            _ => format!("{} could not carry {names}.", format.label()),
        }
    }
}
