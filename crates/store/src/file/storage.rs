//! Putting content into the object store, and getting it out.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use bytes::Bytes;
use futures_util::stream::BoxStream;
use futures_util::{StreamExt, TryStreamExt};
use object_store::aws::AmazonS3Builder;
use object_store::local::LocalFileSystem;
use object_store::prefix::PrefixStore;
use object_store::{GetOptions, ObjectStore, ObjectStoreExt};
use sha2::{Digest, Sha256};
use sqlx::types::Json;
use tokio::io::AsyncWriteExt;
use tokio::time::timeout;
use tokio_util::io::{StreamReader, SyncIoBridge};

use super::{Stored, inspect};
use crate::{Error, Options, Result, Store};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variant {
    Original,
    Preview,
    Thumbnail,
}

impl Variant {
    pub(crate) fn path(self, sha256: &str) -> object_store::path::Path {
        let (first, second) = (sha256.get(..2).unwrap_or("00"), sha256.get(2..4).unwrap_or("00"));
        match self {
            Self::Original => format!("originals/{first}/{second}/{sha256}"),
            Self::Preview => format!("previews/{first}/{second}/{sha256}.jpg"),
            Self::Thumbnail => format!("previews/{first}/{second}/{sha256}-small.jpg"),
        }
        .into()
    }
}

pub(crate) struct Storage {
    pub objects: Arc<dyn ObjectStore>,
    /// Where the objects are, when that is on this machine.
    local: Option<PathBuf>,
    spool: PathBuf,
    max_file_bytes: u64,
}

impl Storage {
    /// Whether the data directory lacks room for two more segments of PostgreSQL's log.
    pub fn is_disk_full(&self) -> bool {
        rustix::fs::statvfs(&self.spool).is_ok_and(|disk| disk.f_bavail * disk.f_frsize < 32 << 20)
    }

    pub fn open(options: &Options) -> Result<Self> {
        // Fails only if a provider is installed already.
        #[allow(
            deprecated,
            reason = "its successor needs a C++ toolchain, and minutes more to build"
        )]
        let _ = rustls::crypto::ring::default_provider().install_default();
        let unusable = |error: io::Error| {
            Error::Setup(format!(
                "The data directory {} cannot be used: {error}.",
                options.data_dir.display()
            ))
        };
        let (spool, files) = (options.data_dir.clone(), options.data_dir.join("files"));
        std::fs::create_dir_all(&spool).map_err(unusable)?;
        let (objects, local): (Arc<dyn ObjectStore>, _) = match &options.storage_url {
            Some(url) => {
                let place = url.strip_prefix("s3://").ok_or_else(|| {
                    Error::Setup(format!(
                        "The storage address “{url}” is not like s3://bucket/prefix."
                    ))
                })?;
                let (bucket, prefix) = place.split_once('/').unwrap_or((place, ""));
                // A large file may take longer than any timeout would allow.
                let client =
                    object_store::ClientOptions::new().with_timeout_disabled().with_allow_http(
                        std::env::var("AWS_ALLOW_HTTP").is_ok_and(|allow| allow == "true"),
                    );
                let bucket = AmazonS3Builder::from_env()
                    .with_bucket_name(bucket)
                    .with_client_options(client)
                    .build();
                (
                    Arc::new(PrefixStore::new(
                        bucket.map_err(|error| {
                            Error::Setup(format!("The storage cannot be used: {error}."))
                        })?,
                        prefix,
                    )),
                    None,
                )
            }
            None => {
                // Embargoed files are nobody else's to read.
                std::os::unix::fs::DirBuilderExt::mode(
                    std::fs::DirBuilder::new().recursive(true),
                    0o700,
                )
                .create(&files)
                .map_err(unusable)?;
                (Arc::new(LocalFileSystem::new_with_prefix(&files)?.with_fsync(true)), Some(files))
            }
        };
        Ok(Self { objects, local, spool, max_file_bytes: options.max_file_bytes })
    }

    /// Either the whole content is stored, or none of it.
    pub async fn put(
        &self,
        sha256: &str,
        content: &mut (impl tokio::io::AsyncBufRead + Unpin),
    ) -> Result<()> {
        let mut writer = object_store::buffered::BufWriter::with_capacity(
            Arc::clone(&self.objects),
            Variant::Original.path(sha256),
            8 << 20,
        )
        .with_max_concurrency(2);
        if let Err(error) = tokio::io::copy_buf(content, &mut writer).await {
            let _ = writer.abort().await;
            return Err(storage_error(error));
        }
        writer.shutdown().await.map_err(storage_error)
    }

    pub async fn delete(&self, sha256: &str) -> Result<()> {
        let path = Variant::Original.path(sha256);
        // A crash in the middle of storing leaves the file under a name with #1 after it.
        if let Some(folder) = &self.local {
            (1..10).for_each(|attempt| {
                drop(std::fs::remove_file(folder.join(format!("{path}#{attempt}"))))
            });
        }
        match self.objects.delete(&path).await {
            Err(object_store::Error::NotFound { .. }) => Ok(()),
            outcome => Ok(outcome?),
        }
    }
}

/// Finds the object store's own error inside an I/O error, where it says that the disk is full.
fn storage_error(error: io::Error) -> Error {
    error.downcast::<object_store::Error>().map_or_else(Error::from, Error::from)
}

fn silence() -> io::Error {
    io::Error::new(io::ErrorKind::TimedOut, "the file storage did not answer in time")
}

/// The same bytes, ending in an error if the wait for any piece is too long.
fn until_silent(
    pieces: BoxStream<'static, io::Result<Bytes>>,
    patience: Duration,
) -> BoxStream<'static, io::Result<Bytes>> {
    let next = move |mut pieces: BoxStream<'static, io::Result<Bytes>>| async move {
        let piece = timeout(patience, pieces.try_next()).await.map_err(|_| silence())??;
        Ok(piece.map(|piece| (piece, pieces)))
    };
    futures_util::stream::try_unfold(pieces, next).boxed()
}

/// A file as it arrives. It has no name on disk, so an upload that breaks off leaves nothing.
pub struct Upload {
    file: tokio::io::BufWriter<tokio::fs::File>,
    size: u64,
    limit: u64,
}

fn too_large(limit: u64) -> Error {
    let limit = match limit {
        _ if limit.is_multiple_of(1 << 30) => format!("{} GB", limit >> 30),
        _ if limit.is_multiple_of(1 << 20) => format!("{} MB", limit >> 20),
        _ => format!("{limit} bytes"),
    };
    Error::TooLarge(format!("The file is larger than the limit of {limit}, so it was not stored."))
}

impl Upload {
    /// Refuses at once what is announced as too large. The slack is for the form around the file.
    pub fn expect(&self, announced: u64) -> Result<()> {
        if announced > self.limit + (1 << 16) { Err(too_large(self.limit)) } else { Ok(()) }
    }

    pub async fn write(&mut self, bytes: &[u8]) -> Result<()> {
        self.size += bytes.len() as u64;
        if self.size > self.limit {
            return Err(too_large(self.limit));
        }
        Ok(self.file.write_all(bytes).await?)
    }

    pub async fn finish(mut self) -> Result<File> {
        self.file.flush().await?;
        Ok(self.file.into_inner().into_std().await)
    }
}

/// Stored content as a file on this machine.
pub struct LocalCopy {
    path: PathBuf,
    _downloaded: Option<tempfile::TempPath>,
}

impl LocalCopy {
    pub fn path(&self) -> &Path {
        &self.path
    }
}

pub(crate) fn checksum(mut content: impl Read) -> io::Result<(String, u64)> {
    let (mut hash, mut size, mut buffer) = (Sha256::new(), 0, vec![0; 1 << 18]);
    while let count @ 1.. = content.read(&mut buffer)? {
        hash.update(&buffer[..count]);
        size += count as u64;
    }
    Ok((hex::encode(hash.finalize()), size))
}

impl Store {
    pub(crate) fn spool_file(&self) -> Result<File> {
        Ok(tempfile::tempfile_in(&self.shared.storage.spool)?)
    }

    /// Starts receiving a file of at most `limit` bytes, or by default the site's limit.
    pub fn begin_upload(&self, limit: Option<u64>) -> Result<Upload> {
        let file = tokio::io::BufWriter::with_capacity(1 << 20, self.spool_file()?.into());
        Ok(Upload { file, size: 0, limit: limit.unwrap_or(self.shared.storage.max_file_bytes) })
    }

    pub(crate) async fn store_attachment(&self, path: &Path, is_dry_run: bool) -> Result<Stored> {
        let (file, limit) = (File::open(path)?, self.shared.storage.max_file_bytes);
        if file.metadata()?.len() > limit {
            return Err(too_large(limit));
        }
        self.store_file(file, is_dry_run).await
    }

    /// Identifies a file and, unless this is a dry run, stores it. Storing it again mends a damaged
    /// copy.
    pub async fn store_file(&self, mut file: File, is_dry_run: bool) -> Result<Stored> {
        let examined = tokio::task::spawn_blocking(move || {
            file.rewind()?;
            let (sum, facts) = (checksum(&file)?, inspect::inspect(&mut file)?);
            file.rewind().map(|()| (file, sum, facts))
        });
        let (file, (sha256, size), facts) = examined.await??;
        let stored = Stored { sha256, size, media_type: facts.media_type.clone() };
        if is_dry_run {
            return Ok(stored);
        }
        // The row comes first, so that content whose storing is cut short expires with it.
        let fixity =
            sqlx::query_scalar!(
            "INSERT INTO contents (sha256, size, media_type, technical, preview, preview_problem)
             VALUES ($1, $2, $3, $4, $5, $6)
             ON CONFLICT (sha256) DO UPDATE SET stored_at = now() RETURNING fixity",
            stored.sha256, size as i64, facts.media_type, Json(&facts.technical) as _,
            if facts.preview_problem.is_some() { "none" } else { "waiting" }, facts.preview_problem
        );
        let fixity = fixity.fetch_one(&self.pool).await?;
        let storage = &self.shared.storage;
        let path = Variant::Original.path(&stored.sha256);
        let found = timeout(self.budgets().storage, storage.objects.head(&path)).await;
        let is_there = matches!(found, Ok(Ok(object)) if object.size == size);
        if !is_there || fixity != "intact" {
            storage
                .put(
                    &stored.sha256,
                    &mut tokio::io::BufReader::with_capacity(1 << 20, tokio::fs::File::from(file)),
                )
                .await?;
            sqlx::query!(
                "UPDATE contents SET fixity = 'intact', last_checked_at = now() WHERE sha256 = $1",
                stored.sha256
            )
            .execute(&self.pool)
            .await?;
        }
        Ok(stored)
    }

    /// Stored bytes, with the size of the whole. The caller has checked that they may be shown.
    pub async fn read_content(
        &self,
        sha256: &str,
        variant: Variant,
        range: Option<Range<u64>>,
    ) -> Result<(u64, BoxStream<'static, io::Result<Bytes>>)> {
        let path = variant.path(sha256);
        let patience = self.budgets().storage;
        let getting =
            self.shared.storage.objects.get_opts(&path, GetOptions::new().with_range(range));
        let object = timeout(patience, getting).await.map_err(|_| silence())??;
        let size = object.meta.size;
        // The library reads a local file 8 kB at a time, which is slow for a large one.
        if let object_store::GetResultPayload::File(mut file, _) = object.payload {
            file.seek(io::SeekFrom::Start(object.range.start))?;
            let wanted = tokio::io::AsyncReadExt::take(
                tokio::fs::File::from(file),
                object.range.end - object.range.start,
            );
            return Ok((
                size,
                tokio_util::io::ReaderStream::with_capacity(wanted, 1 << 18).boxed(),
            ));
        }
        Ok((size, until_silent(object.into_stream().map_err(io::Error::other).boxed(), patience)))
    }

    /// For use on a blocking thread.
    pub(crate) fn blocking_reader(&self, sha256: &str) -> Result<Box<dyn Read>> {
        let (_, stream) = tokio::runtime::Handle::current().block_on(self.read_content(
            sha256,
            Variant::Original,
            None,
        ))?;
        Ok(Box::new(SyncIoBridge::new(StreamReader::new(stream))))
    }

    pub async fn local_copy(&self, sha256: &str) -> Result<LocalCopy> {
        let (_, stream) = self.read_content(sha256, Variant::Original, None).await?;
        if let Some(folder) = &self.shared.storage.local {
            return Ok(LocalCopy {
                path: folder.join(Variant::Original.path(sha256).as_ref()),
                _downloaded: None,
            });
        }
        let (file, path) =
            tempfile::NamedTempFile::new_in(&self.shared.storage.spool)?.into_parts();
        tokio::io::copy_buf(&mut StreamReader::new(stream), &mut tokio::fs::File::from(file))
            .await?;
        Ok(LocalCopy { path: path.to_path_buf(), _downloaded: Some(path) })
    }
}
