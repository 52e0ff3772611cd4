//! Columns in which another system says that a record is not for the public.

use catchword_rules::pattern;
use regex::Regex;

use crate::sheet::row::cell_at;

/// Each column that may say so, with the values that do.
pub(super) struct VisibilityColumns(Vec<(usize, &'static Regex)>);

impl VisibilityColumns {
    pub(super) fn among(headings: &[String]) -> Self {
        let mut columns = Vec::new();
        for (index, heading) in headings.iter().enumerate() {
            if let Some(denial) = denial_under(heading) {
                columns.push((index, denial));
            }
        }
        Self(columns)
    }

    pub(super) fn withhold(&self, cells: &[String]) -> bool {
        self.0
            .iter()
            .any(|(index, denial)| denial.is_match(cell_at(cells, *index)))
    }
}

/// What a value under this heading reads like if it keeps its record from the public.
fn denial_under(heading: &str) -> Option<&'static Regex> {
    let shows =
        pattern!(r"(?i-u)^(o:)?(is[ _]?)?(public|publish|published|visible|online|web ?ready)\??$");
    let hides = pattern!(
        r"(?i-u)^(is[ _]?)?(suppress|suppressed|private|hidden|hide|restricted|unpublished)\??$"
    );
    let states = pattern!(r"(?i-u)(^|[ _.-])(visibility|access|(publication ?_?)?status)$");
    let heading = heading.trim();
    if shows.is_match(heading) {
        Some(pattern!("(?i-u)^(0|n|no|false|private)$"))
    } else if hides.is_match(heading) {
        Some(pattern!("(?i-u)^(1|x|y|yes|true)$"))
    } else if states.is_match(heading) {
        Some(pattern!(
            "(?i-u)^(private|restricted|closed|draft|unpublished|suppressed|staff only|internal)$"
        ))
    } else {
        None
    }
}
