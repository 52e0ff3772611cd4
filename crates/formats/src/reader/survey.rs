//! A first look at a file, before it is imported.

use std::ops::ControlFlow;
use std::path::Path;

use super::path::read_path;
use crate::incoming::{ReadEvent, SourceFile};
use crate::layout::SheetLayout;
use crate::read_options::{ReadChoices, ReadOptions};
use crate::sink::Sink;

const SURVEYED_RECORDS: usize = 50;

/// What the start of the first file at a path shows.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Survey {
    /// `None` if nothing there has records.
    pub source: Option<SourceFile>,
    /// Empty unless it is a spreadsheet.
    pub layout: SheetLayout,
    /// A spreadsheet's first rows. For any other format they are empty.
    pub rows: Vec<Vec<String>>,
    pub notices: Vec<String>,
    /// Why it could not be read.
    pub problems: Vec<String>,
}

/// Reads the first few records. This blocks.
pub fn survey(path: &Path, name: &str, options: &ReadOptions, choices: &ReadChoices) -> Survey {
    let mut survey = Survey::default();
    let mut receive = |event| survey.add(event);
    let mut sink = Sink::new(options, choices, &mut receive);
    sink.is_survey = true;
    read_path(path, name, &mut sink);
    let layout = sink.first_layout.unwrap_or_default();
    Survey { layout, ..survey }
}

impl Survey {
    fn add(&mut self, event: ReadEvent) -> ControlFlow<()> {
        match event {
            ReadEvent::Opened(_) if self.source.is_some() => return ControlFlow::Break(()),
            ReadEvent::Opened(source) => self.source = Some(source),
            ReadEvent::Record(record) => self.rows.push(record.row),
            ReadEvent::Rejected(problem) => self.rows.push(problem.row),
            ReadEvent::Unreadable(problem) => self.problems.push(problem.to_string()),
            ReadEvent::Notice(notice) => self.notices.push(notice),
            ReadEvent::Resumption(_) => {}
        }
        if self.rows.len() + self.problems.len() < SURVEYED_RECORDS {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    }
}
