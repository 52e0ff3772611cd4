//! Reading many inputs a batch at a time, to hand over to another thread.

use std::ops::ControlFlow;
use std::path::PathBuf;

use super::path::read_path;
use crate::incoming::ReadEvent;
use crate::read_options::{ReadChoices, ReadOptions};
use crate::sink::Sink;

/// A batch is cut short at this size, so that a file of huge records stays within memory.
const MOST_BYTES: usize = 4 << 20;

/// A file, folder or zip to read.
#[derive(Clone, Debug)]
pub struct Input {
    /// It may be a pipe.
    pub path: PathBuf,
    /// What messages call it. For an upload, that is not its path.
    pub name: String,
}

impl From<PathBuf> for Input {
    fn from(path: PathBuf) -> Self {
        Self {
            name: path.display().to_string(),
            path,
        }
    }
}

/// Hands over up to `most` events at a time, for as long as `receive` returns true.
///
/// A batch may span inputs, and the last may be empty.
pub fn read_batches(
    inputs: impl IntoIterator<Item = Input>,
    options: &ReadOptions,
    most: usize,
    receive: impl FnMut(Vec<ReadEvent>) -> bool,
) {
    read_batches_with(inputs, options, &ReadChoices::default(), most, receive);
}

/// As [`read_batches`], with further choices.
pub fn read_batches_with(
    inputs: impl IntoIterator<Item = Input>,
    options: &ReadOptions,
    choices: &ReadChoices,
    most: usize,
    mut receive: impl FnMut(Vec<ReadEvent>) -> bool,
) {
    let batcher = Batcher {
        receive: &mut receive,
        most_events: most,
        events: Vec::new(),
        bytes: 0,
        is_wanted: true,
    };
    batcher.read_all(&mut inputs.into_iter(), options, choices);
}

struct Batcher<'a> {
    receive: &'a mut dyn FnMut(Vec<ReadEvent>) -> bool,
    most_events: usize,
    events: Vec<ReadEvent>,
    bytes: usize,
    is_wanted: bool,
}

impl Batcher<'_> {
    fn read_all(
        mut self,
        inputs: &mut dyn Iterator<Item = Input>,
        options: &ReadOptions,
        choices: &ReadChoices,
    ) {
        for input in inputs {
            let mut receive = |event| self.add(event);
            read_path(
                &input.path,
                &input.name,
                &mut Sink::new(options, choices, &mut receive),
            );
            if !self.is_wanted {
                return;
            }
        }
        self.hand_over();
    }

    fn add(&mut self, event: ReadEvent) -> ControlFlow<()> {
        self.bytes += event.size();
        self.events.push(event);
        if self.events.len() >= self.most_events || self.bytes >= MOST_BYTES {
            self.hand_over();
        }
        if self.is_wanted {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    }

    fn hand_over(&mut self) {
        self.bytes = 0;
        self.is_wanted = (self.receive)(std::mem::take(&mut self.events));
    }
}
