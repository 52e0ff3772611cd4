//! Getting stored content out.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::time::Duration;

use bytes::Bytes;
use futures_util::stream::{self, BoxStream};
use futures_util::{StreamExt, TryStreamExt};
use object_store::{GetOptions, GetResultPayload};
use tempfile::{NamedTempFile, TempPath};
use tokio::io::AsyncReadExt;
use tokio::time::timeout;
use tokio_util::io::{ReaderStream, StreamReader, SyncIoBridge};

use super::storage::Rendition;
use crate::{Result, Store};

type Pieces = BoxStream<'static, io::Result<Bytes>>;

/// Stored content as a file on this machine.
pub struct LocalCopy {
    path: PathBuf,
    _downloaded: Option<TempPath>,
}

impl LocalCopy {
    /// For reading only, and only for as long as this copy lasts.
    pub fn path(&self) -> &Path {
        &self.path
    }
}

fn silence() -> io::Error {
    io::Error::new(
        io::ErrorKind::TimedOut,
        "the file storage did not answer in time",
    )
}

/// The same bytes, ending in an error if the wait for any piece is too long.
fn until_silent(pieces: Pieces, patience: Duration) -> Pieces {
    stream::try_unfold(pieces, move |mut pieces| async move {
        let piece = timeout(patience, pieces.try_next())
            .await
            .map_err(|_| silence())??;
        Ok(piece.map(|piece| (piece, pieces)))
    })
    .boxed()
}

/// The library reads a local file 8 kB at a time, which is slow for a large one.
fn in_large_pieces(mut file: File, range: Range<u64>) -> io::Result<Pieces> {
    file.seek(SeekFrom::Start(range.start))?;
    let wanted = tokio::fs::File::from(file).take(range.end - range.start);
    Ok(ReaderStream::with_capacity(wanted, 1 << 18).boxed())
}

impl Store {
    /// Stored bytes, with the size of the whole. The caller has checked that they may be shown.
    pub async fn read_content(
        &self,
        sha256: &str,
        rendition: Rendition,
        range: Option<Range<u64>>,
    ) -> Result<(u64, BoxStream<'static, io::Result<Bytes>>)> {
        let path = rendition.path(sha256);
        let patience = self.budgets().storage;
        let options = GetOptions::new().with_range(range);
        let getting = self.shared.storage.objects.get_opts(&path, options);
        let object = timeout(patience, getting).await.map_err(|_| silence())??;

        let pieces = match object.payload {
            GetResultPayload::File(file, _) => in_large_pieces(file, object.range)?,
            GetResultPayload::Stream(pieces) => {
                until_silent(pieces.map_err(io::Error::other).boxed(), patience)
            }
        };
        Ok((object.meta.size, pieces))
    }

    /// For use on a blocking thread.
    pub(crate) fn blocking_reader(&self, sha256: &str) -> Result<Box<dyn Read>> {
        let reading = self.read_content(sha256, Rendition::Original, None);
        let (_, pieces) = tokio::runtime::Handle::current().block_on(reading)?;
        Ok(Box::new(SyncIoBridge::new(StreamReader::new(pieces))))
    }

    /// The stored file itself if it is on this machine, and otherwise a download of it.
    pub async fn local_copy(&self, sha256: &str) -> Result<LocalCopy> {
        let (_, pieces) = self.read_content(sha256, Rendition::Original, None).await?;
        if let Some(folder) = &self.shared.storage.local {
            let path = folder.join(Rendition::Original.path(sha256).as_ref());
            return Ok(LocalCopy {
                path,
                _downloaded: None,
            });
        }
        let (file, path) = NamedTempFile::new_in(&self.shared.storage.spool)?.into_parts();
        let mut file = tokio::fs::File::from(file);
        tokio::io::copy_buf(&mut StreamReader::new(pieces), &mut file).await?;
        Ok(LocalCopy {
            path: path.to_path_buf(),
            _downloaded: Some(path),
        })
    }
}
