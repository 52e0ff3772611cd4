//! A job's states, and the only ways from one to another.

use serde::{Deserialize, Serialize};

use super::{Job, Tallies, Task};
use crate::{Error, Result};

/// Where a job stands as a whole.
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
pub(super) enum Transition {
    Prepare,
    Run,
    Undo,
    /// The last chunk of a phase is done.
    Finish,
    Cancel,
    Fail,
}

impl State {
    /// Whether it will move on by itself.
    pub fn is_busy(self) -> bool {
        matches!(self, Self::Preparing | Self::Running | Self::Undoing)
    }

    /// As pages show it.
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

    /// The state that a transition leads to, if it can happen in this one.
    pub(super) fn after(self, transition: Transition) -> Option<Self> {
        use State::*;
        match (transition, self) {
            (Transition::Prepare, Draft | Preview | Failed) => Some(Preparing),
            (Transition::Run, Preparing | Preview | Running | Cancelled | Failed) => Some(Running),
            (Transition::Undo, Done | Cancelled | Failed | Undone) => Some(Undoing),
            (Transition::Finish, Preparing) => Some(Preview),
            (Transition::Finish, Running) => Some(Done),
            (Transition::Finish, Undoing) => Some(Undone),
            (Transition::Cancel, Draft | Preparing | Preview | Running) => Some(Cancelled),
            (Transition::Fail, Preparing | Running | Undoing) => Some(Failed),
            _ => None,
        }
    }
}

impl Transition {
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
    /// Whether it waits at its preview, or was stopped and can carry on. Rights are another matter.
    pub fn can_apply(&self) -> bool {
        let was_started = self.tally.run.total() > 0 || self.unattended;
        let is_resumable = matches!(self.state, State::Cancelled | State::Failed)
            && was_started
            && (self.pending > 0 || self.failed_to_gather())
            && self.tally.undone_by.is_none();
        self.state == State::Preview || is_resumable
    }

    /// A command, an export, a recheck, and a job that is still listing its records cannot be.
    pub fn can_cancel(&self) -> bool {
        let is_ours =
            !self.is_direct() && !matches!(*self.task, Task::Recheck { .. } | Task::Export(_));
        let is_harvest = matches!(*self.task, Task::Harvest(_));
        let is_gathering = self.state == State::Preparing && self.chunks == 0 && !is_harvest;
        is_ours && !is_gathering && self.state.after(Transition::Cancel).is_some()
    }

    /// Whether it has done something that has not all been taken back.
    pub fn can_undo(&self) -> bool {
        let makes_revisions = matches!(
            *self.task,
            Task::Batch { .. }
                | Task::Status { .. }
                | Task::Import { .. }
                | Task::Harvest(_)
                | Task::CreateMany { .. }
        );
        let has_effect = self.tally.run.created + self.tally.run.changed > 0
            || self.replaces_terms()
            || self.state == State::Done;
        let is_all_undone = self.state == State::Undone && self.tally.left_to_undo == 0;
        makes_revisions
            && has_effect
            && !is_all_undone
            && self.state.after(Transition::Undo).is_some()
    }

    /// Whether it is an upload that can be read again, with other settings.
    pub fn can_configure(&self) -> bool {
        matches!(
            *self.task,
            Task::Import {
                upload: Some(_),
                ..
            }
        ) && self.tally.run.total() == 0
            && self.state.after(Transition::Prepare).is_some()
    }

    /// Whether a command runs it, and no worker.
    fn is_direct(&self) -> bool {
        matches!(*self.task, Task::Import { upload: None, .. })
    }

    /// Whether it follows a renamed or merged term, so that undoing it changes a vocabulary too.
    pub fn replaces_terms(&self) -> bool {
        matches!(
            *self.task,
            Task::Batch {
                replaced: Some(_),
                ..
            }
        )
    }

    pub(super) fn failed_to_gather(&self) -> bool {
        // A harvest is started again from its source, whose address may have been mended.
        let is_harvest = matches!(*self.task, Task::Harvest(_));
        self.state == State::Failed && self.chunks == 0 && !self.is_direct() && !is_harvest
    }

    pub(super) fn refusal(&self, transition: Transition) -> Error {
        let state = self.state.label();
        Error::Outdated(format!(
            "This job is “{state}”, so it cannot be {}.",
            transition.participle()
        ))
    }

    pub(super) fn undergo(&mut self, transition: Transition) -> Result<()> {
        self.state = self
            .state
            .after(transition)
            .ok_or_else(|| self.refusal(transition))?;
        self.error = None;
        Ok(())
    }

    /// Begins a phase that has this many chunks.
    pub(super) fn begin(&mut self, transition: Transition, chunks: i32) -> Result<()> {
        self.undergo(transition)?;
        self.chunks = chunks;
        self.pending = chunks;
        Ok(())
    }

    /// Forgets any earlier preview, and whoever asked for that one to be applied.
    pub(super) fn start_preparing(&mut self) -> Result<()> {
        self.begin(Transition::Prepare, 0)?;
        self.unattended = false;
        let previews = self.tally.previews + 1;
        self.tally.0 = Tallies {
            edits: self.tally.edits,
            previews,
            ..Tallies::default()
        };
        Ok(())
    }

    pub(super) fn fail(&mut self, cause: String) -> Result<()> {
        self.undergo(Transition::Fail)?;
        self.error = Some(cause);
        Ok(())
    }
}
