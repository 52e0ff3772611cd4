//! A job's states, and the only ways from one to another.

use serde::{Deserialize, Serialize};

use super::{Job, Tallies, Task};
use crate::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, sqlx::Type)]
#[serde(rename_all = "lowercase")]
#[sqlx(type_name = "text", rename_all = "lowercase")]
pub enum State {
    /// An upload whose columns are still to be mapped.
    Draft,
    Preparing,
    Preview,
    Running,
    Done,
    Cancelled,
    Undoing,
    Undone,
    Failed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Event {
    Prepare,
    Run,
    Undo,
    /// The last chunk of a phase is done.
    Finish,
    Cancel,
    Fail,
}

impl State {
    pub fn is_busy(self) -> bool {
        matches!(self, Self::Preparing | Self::Running | Self::Undoing)
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Draft => "Not started",
            Self::Preparing => "Preparing",
            Self::Preview => "Preview",
            Self::Running => "Running",
            Self::Done => "Done",
            Self::Cancelled => "Cancelled",
            Self::Undoing => "Undoing",
            Self::Undone => "Undone",
            Self::Failed => "Failed",
        }
    }

    /// The state that an event leads to, if it can happen in this one.
    pub(super) fn after(self, event: Event) -> Option<Self> {
        use State::*;
        match (event, self) {
            (Event::Prepare, Draft | Preview | Failed) => Some(Preparing),
            (Event::Run, Preparing | Preview | Running | Cancelled | Failed) => Some(Running),
            (Event::Undo, Done | Cancelled | Failed | Undone) => Some(Undoing),
            (Event::Finish, Preparing) => Some(Preview),
            (Event::Finish, Running) => Some(Done),
            (Event::Finish, Undoing) => Some(Undone),
            (Event::Cancel, Draft | Preparing | Preview | Running) => Some(Cancelled),
            (Event::Fail, Preparing | Running | Undoing) => Some(Failed),
            _ => None,
        }
    }
}

impl Event {
    fn participle(self) -> &'static str {
        match self {
            Self::Prepare => "read again",
            Self::Run => "applied",
            Self::Undo => "undone",
            Self::Finish => "finished",
            Self::Cancel => "cancelled",
            Self::Fail => "stopped",
        }
    }
}

impl Job {
    pub fn can_apply(&self) -> bool {
        let was_started = self.tally.run.total() > 0 || self.unattended;
        let is_resumable = matches!(self.state, State::Cancelled | State::Failed)
            && was_started
            && (self.pending > 0 || self.failed_to_gather())
            && self.tally.undone_by.is_none();
        self.state == State::Preview || is_resumable
    }

    pub fn can_cancel(&self) -> bool {
        let is_ours =
            !self.is_direct() && !matches!(*self.task, Task::Recheck { .. } | Task::Export(_));
        let is_gathering = self.state == State::Preparing && self.chunks == 0;
        is_ours && !is_gathering && self.state.after(Event::Cancel).is_some()
    }

    pub fn can_undo(&self) -> bool {
        let makes_revisions = matches!(
            *self.task,
            Task::Batch { .. }
                | Task::Status { .. }
                | Task::Import { .. }
                | Task::CreateMany { .. }
        );
        let has_effect = self.tally.run.created + self.tally.run.changed > 0
            || self.replaces_terms()
            || self.state == State::Done;
        let is_all_undone = self.state == State::Undone && self.tally.left_to_undo == 0;
        makes_revisions && has_effect && !is_all_undone && self.state.after(Event::Undo).is_some()
    }

    /// Whether it is an upload that can be read again, with other settings.
    pub fn can_configure(&self) -> bool {
        matches!(*self.task, Task::Import { upload: Some(_), .. })
            && self.tally.run.total() == 0
            && self.state.after(Event::Prepare).is_some()
    }

    /// Whether a command runs it, and no worker.
    fn is_direct(&self) -> bool {
        matches!(*self.task, Task::Import { upload: None, .. })
    }

    pub fn replaces_terms(&self) -> bool {
        matches!(*self.task, Task::Batch { replaced: Some(_), .. })
    }

    pub(super) fn failed_to_gather(&self) -> bool {
        self.state == State::Failed && self.chunks == 0 && !self.is_direct()
    }

    pub(super) fn refusal(&self, event: Event) -> Error {
        let state = self.state.label();
        Error::Outdated(format!("This job is “{state}”, so it cannot be {}.", event.participle()))
    }

    pub(super) fn undergo(&mut self, event: Event) -> Result<()> {
        self.state = self.state.after(event).ok_or_else(|| self.refusal(event))?;
        self.error = None;
        Ok(())
    }

    /// Begins a phase that has this many chunks.
    pub(super) fn begin(&mut self, event: Event, chunks: i32) -> Result<()> {
        self.undergo(event)?;
        self.chunks = chunks;
        self.pending = chunks;
        Ok(())
    }

    /// Forgets any earlier preview, and whoever asked for that one to be applied.
    pub(super) fn start_preparing(&mut self) -> Result<()> {
        self.begin(Event::Prepare, 0)?;
        self.unattended = false;
        let previews = self.tally.previews + 1;
        self.tally.0 = Tallies { edits: self.tally.edits, previews, ..Tallies::default() };
        Ok(())
    }

    pub(super) fn fail(&mut self, cause: String) -> Result<()> {
        self.undergo(Event::Fail)?;
        self.error = Some(cause);
        Ok(())
    }
}
