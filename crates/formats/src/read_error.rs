//! Why reading a file ended early.

use std::io;

/// Ends one file. A fault in a single record is not one of these: see `Sink::reject`.
#[derive(Debug)]
pub(crate) enum ReadError {
    /// The caller has had enough.
    Stopped,
    /// The file is something other than records, and this sentence says what. In a folder, such a
    /// file is only counted.
    NotRecords(String),
    /// The file is damaged, missing or past a limit.
    Unreadable { line: Option<u64>, cause: String },
}

impl ReadError {
    pub(crate) fn not_records(what: impl Into<String>) -> Self {
        Self::NotRecords(what.into())
    }

    /// For a cause that has no line.
    pub(crate) fn unreadable(cause: impl ToString) -> Self {
        Self::Unreadable {
            line: None,
            cause: cause.to_string(),
        }
    }
}

impl From<io::Error> for ReadError {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::NotFound => Self::unreadable("There is no such file or folder."),
            _ => Self::unreadable(format!("The file cannot be read: {error}.")),
        }
    }
}
