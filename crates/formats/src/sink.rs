//! Where readers put what they find.

use std::ops::ControlFlow;

use catchword_rules::limits;

use crate::format::Format;
use crate::incoming::{Incoming, ReadEvent, ReadProblem, SourceFile};
use crate::layout::SheetLayout;
use crate::read_error::ReadError;
use crate::read_options::{ReadChoices, ReadOptions};
use crate::remarks::Remarks;

const READABLE_FORMATS: &str = "Catchword reads UNTL, Dublin Core, MODS, MARC, METS, the XML of \
    CONTENTdm, DSpace and Omeka, OAI-PMH responses, JSON and spreadsheets (CSV, tab-delimited, XLSX, \
    XLS, ODS).";

/// Hands events to the caller. Its methods fail only with [`ReadError::Stopped`], so that a `?`
/// after each is all that a reader needs to stop when asked.
pub(crate) struct Sink<'a> {
    pub options: &'a ReadOptions,
    pub choices: &'a ReadChoices,
    /// How the first spreadsheet was understood. Its reader sets this before it is opened.
    pub first_layout: Option<SheetLayout>,
    /// A survey shows the layout itself, so the notices that describe it are left out.
    pub is_survey: bool,
    /// Summed until the whole input has been read.
    pub remarks: Remarks,
    pub receive: &'a mut dyn FnMut(ReadEvent) -> ControlFlow<()>,
}

impl<'a> Sink<'a> {
    pub(crate) fn new(
        options: &'a ReadOptions,
        choices: &'a ReadChoices,
        receive: &'a mut dyn FnMut(ReadEvent) -> ControlFlow<()>,
    ) -> Self {
        Self {
            options,
            choices,
            first_layout: None,
            is_survey: false,
            remarks: Remarks::default(),
            receive,
        }
    }

    pub(crate) fn send(&mut self, event: ReadEvent) -> Result<(), ReadError> {
        match (self.receive)(event) {
            ControlFlow::Continue(()) => Ok(()),
            ControlFlow::Break(()) => Err(ReadError::Stopped),
        }
    }

    pub(crate) fn notice(&mut self, file_name: &str, text: &str) -> Result<(), ReadError> {
        self.send(ReadEvent::Notice(format!("{file_name}: {text}")))
    }

    /// Says what was summed so far, and starts again.
    pub(crate) fn send_remarks(&mut self, input_name: &str) -> Result<(), ReadError> {
        for notice in std::mem::take(&mut self.remarks).into_notices() {
            self.notice(input_name, &notice)?;
        }
        Ok(())
    }

    /// Names a format that is read but not written, and so is announced as the nearest that is.
    pub(crate) fn name_format(
        &mut self,
        file_name: &str,
        name: &'static str,
        nearest: Format,
    ) -> Result<(), ReadError> {
        if !self.remarks.is_new_format(name) {
            return Ok(());
        }
        self.notice(
            file_name,
            &format!("This is {name}. It is listed as {}.", nearest.label()),
        )
    }

    /// Announces a file that has no columns.
    pub(crate) fn opened(
        &mut self,
        file_name: &str,
        format: Format,
        encoding: &'static str,
    ) -> Result<(), ReadError> {
        let name = file_name.to_owned();
        self.send(ReadEvent::Opened(SourceFile {
            name,
            format,
            encoding,
            columns: Vec::new(),
        }))
    }

    /// Reports one record that cannot be read. The rest of its file still can.
    pub(crate) fn reject(&mut self, place: String, cause: impl ToString) -> Result<(), ReadError> {
        self.send(ReadEvent::Rejected(ReadProblem::new(place, cause)))
    }

    /// Every reader's records pass through here, so all are arranged and limited alike.
    pub(crate) fn record(&mut self, mut record: Incoming) -> Result<(), ReadError> {
        record.profile.arrange(&mut record.fields);
        let is_blank = record.fields.is_empty() && record.id.is_none();
        if !is_blank && !self.options.constants.is_empty() {
            record.add_constants(&self.options.constants);
        }
        match limits::check(&record.fields) {
            Ok(()) => self.send(ReadEvent::Record(Box::new(record))),
            Err(exceeded) => self.send(ReadEvent::Rejected(record.rejected(exceeded))),
        }
    }

    /// Reports how a file ended, and passes on only the caller's wish to stop.
    pub(crate) fn end_file(
        &mut self,
        file_name: &str,
        outcome: Result<(), ReadError>,
    ) -> Result<(), ReadError> {
        let problem = match outcome {
            Ok(()) | Err(ReadError::Stopped) => return outcome,
            Err(ReadError::Unreadable {
                line: Some(line),
                cause,
            }) => ReadProblem::new(format!("{file_name}, line {line}"), cause),
            Err(ReadError::Unreadable { line: None, cause }) => ReadProblem::new(file_name, cause),
            Err(ReadError::NotRecords(what)) => {
                ReadProblem::new(file_name, format!("{what} {READABLE_FORMATS}"))
            }
        };
        self.send(ReadEvent::Unreadable(problem))
    }
}
