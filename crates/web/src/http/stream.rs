//! A body that is sent while it is still being written.

use std::io::{self, Write};
use std::time::Duration;

use axum::body::Body;
use futures_util::StreamExt;
use tokio::io::{AsyncWriteExt, DuplexStream};
use tokio::runtime::Handle;
use tokio_util::io::ReaderStream;
use tokio_util::task::AbortOnDropHandle;

use super::problem::Result;

/// Blocks while the client is behind, so it belongs on a blocking thread.
pub struct BodyWriter {
    pipe: DuplexStream,
    runtime: Handle,
    patience: Duration,
}

impl Write for BodyWriter {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let writing = async { tokio::time::timeout(self.patience, self.pipe.write(bytes)).await };
        let Ok(written) = self.runtime.block_on(writing) else {
            // A buffered writer above this one tries again as it is dropped.
            self.patience = Duration::ZERO;
            return Err(io::Error::new(
                io::ErrorKind::TimedOut,
                "the client stopped reading",
            ));
        };
        written
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The work stops when the client leaves, or reads nothing for as long as `patience`. A failure
/// breaks the transfer off, so that half a file never passes for whole.
pub fn body<F>(patience: Duration, write: impl FnOnce(BodyWriter) -> F) -> Body
where
    F: Future<Output = Result<()>> + Send + 'static,
{
    let (pipe, reader) = tokio::io::duplex(256 << 10);
    let writer = BodyWriter {
        pipe,
        runtime: Handle::current(),
        patience,
    };
    let writing = AbortOnDropHandle::new(tokio::spawn(write(writer)));
    let failure = futures_util::stream::once(writing).filter_map(async |outcome| {
        let problem = outcome.unwrap_or_else(|error| Err(error.into())).err()?;
        Some(Err(io::Error::other(problem.detail)))
    });
    Body::from_stream(ReaderStream::with_capacity(reader, 64 << 10).chain(failure))
}
