//! Reading many inputs a batch at a time, to hand over to another thread.

use std::ops::ControlFlow;
use std::path::PathBuf;

use crate::{Item, ReadOptions, read};

/// A batch is cut short at this size, so that a file of huge records stays within memory.
const MOST_BYTES: usize = 4 << 20;

/// A file, folder or zip to read.
#[derive(Clone, Debug)]
pub struct Input {
    pub path: PathBuf,
    /// What messages call it.
    pub name: String,
}

impl From<PathBuf> for Input {
    fn from(path: PathBuf) -> Self {
        Self { name: path.display().to_string(), path }
    }
}

/// Hands over up to `most` items at a time, for as long as `receive` returns true.
pub fn read_batches(
    inputs: impl IntoIterator<Item = Input>,
    options: &ReadOptions,
    most: usize,
    mut receive: impl FnMut(Vec<Item>) -> bool,
) {
    let (mut batch, mut bytes, mut is_wanted) = (Vec::new(), 0, true);
    for Input { path, name } in inputs {
        read(&path, &name, options, |item| {
            bytes += item.size();
            batch.push(item);
            if batch.len() >= most || bytes >= MOST_BYTES {
                bytes = 0;
                is_wanted = receive(std::mem::take(&mut batch));
            }
            if is_wanted { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        if !is_wanted {
            return;
        }
    }
    receive(batch);
}
