//! The object store that content is kept in: a folder, or an S3 bucket.

use std::fs::{DirBuilder, File};
use std::io::{self, Read};
use std::os::unix::fs::DirBuilderExt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use object_store::aws::AmazonS3Builder;
use object_store::buffered::BufWriter;
use object_store::local::LocalFileSystem;
use object_store::prefix::PrefixStore;
use object_store::{ClientOptions, ObjectStore, ObjectStoreExt};
use sha2::{Digest, Sha256};
use tokio::io::AsyncWriteExt;

use crate::{Error, Options, Result};

/// Two segments of PostgreSQL's log.
const LEAST_FREE_BYTES: u64 = 32 << 20;

/// A file as it was uploaded, or one of the JPEG images that are made from it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rendition {
    Original,
    Preview,
    Thumbnail,
}

impl Rendition {
    pub(super) fn path(self, sha256: &str) -> object_store::path::Path {
        let first = sha256.get(..2).unwrap_or("00");
        let second = sha256.get(2..4).unwrap_or("00");
        let path = match self {
            Self::Original => format!("originals/{first}/{second}/{sha256}"),
            Self::Preview => format!("previews/{first}/{second}/{sha256}.jpg"),
            Self::Thumbnail => format!("previews/{first}/{second}/{sha256}-small.jpg"),
        };
        path.into()
    }
}

pub(crate) struct Storage {
    pub(super) objects: Arc<dyn ObjectStore>,
    /// Where the objects are, when that is on this machine.
    pub(super) local: Option<PathBuf>,
    /// Where files lie while they are on their way in or out.
    pub(super) spool: PathBuf,
    pub(super) max_file_bytes: u64,
}

impl Storage {
    pub(crate) fn open(options: &Options) -> Result<Self> {
        // Fails only if a provider is installed already.
        crate::tls::choose_cryptography();

        let spool = options.data_dir.clone();
        std::fs::create_dir_all(&spool).map_err(|error| unusable(&spool, &error))?;
        let (objects, local) = match &options.storage_url {
            Some(url) => (open_bucket(url)?, None),
            None => {
                let folder = spool.join("files");
                create_private(&folder).map_err(|error| unusable(&spool, &error))?;
                (open_folder(&folder)?, Some(folder))
            }
        };
        Ok(Self {
            objects,
            local,
            spool,
            max_file_bytes: options.max_file_bytes,
        })
    }

    /// Whether the data directory lacks the room that PostgreSQL needs to go on.
    pub(crate) fn is_disk_full(&self) -> bool {
        let disk = rustix::fs::statvfs(&self.spool);
        disk.is_ok_and(|disk| disk.f_bavail * disk.f_frsize < LEAST_FREE_BYTES)
    }

    /// Either the rest of the file is stored, or none of it.
    pub(crate) async fn put(&self, sha256: &str, content: File) -> Result<()> {
        let content = tokio::fs::File::from(content);
        let mut reader = tokio::io::BufReader::with_capacity(1 << 20, content);
        let path = Rendition::Original.path(sha256);
        let objects = Arc::clone(&self.objects);
        let mut writer = BufWriter::with_capacity(objects, path, 8 << 20).with_max_concurrency(2);
        if let Err(error) = tokio::io::copy_buf(&mut reader, &mut writer).await {
            let _ = writer.abort().await;
            return Err(storage_error(error));
        }
        writer.shutdown().await.map_err(storage_error)
    }

    pub(crate) async fn put_image(
        &self,
        sha256: &str,
        rendition: Rendition,
        jpeg: Vec<u8>,
    ) -> Result<()> {
        self.objects
            .put(&rendition.path(sha256), jpeg.into())
            .await?;
        Ok(())
    }

    pub(crate) async fn delete(&self, sha256: &str) -> Result<()> {
        let path = Rendition::Original.path(sha256);
        // A crash in the middle of storing leaves the file under a name with #1 after it.
        if let Some(folder) = &self.local {
            for attempt in 1..10 {
                let _ = std::fs::remove_file(folder.join(format!("{path}#{attempt}")));
            }
        }
        match self.objects.delete(&path).await {
            Ok(()) | Err(object_store::Error::NotFound { .. }) => Ok(()),
            Err(error) => Err(error.into()),
        }
    }
}

/// Embargoed files are nobody else's to read.
fn create_private(folder: &Path) -> io::Result<()> {
    DirBuilder::new().recursive(true).mode(0o700).create(folder)
}

fn open_folder(folder: &Path) -> Result<Arc<dyn ObjectStore>> {
    Ok(Arc::new(
        LocalFileSystem::new_with_prefix(folder)?.with_fsync(true),
    ))
}

fn open_bucket(url: &str) -> Result<Arc<dyn ObjectStore>> {
    let Some(place) = url.strip_prefix("s3://") else {
        let advice = format!("The storage address “{url}” is not like s3://bucket/prefix.");
        return Err(Error::Setup(advice));
    };
    let (name, prefix) = place.split_once('/').unwrap_or((place, ""));
    let allows_http = std::env::var("AWS_ALLOW_HTTP").is_ok_and(|allow| allow == "true");
    // A large file may take longer than any timeout would allow.
    let client = ClientOptions::new()
        .with_timeout_disabled()
        .with_allow_http(allows_http);
    let bucket = AmazonS3Builder::from_env()
        .with_bucket_name(name)
        .with_client_options(client)
        .build()
        .map_err(|error| Error::Setup(format!("The storage cannot be used: {error}.")))?;
    Ok(Arc::new(PrefixStore::new(bucket, prefix)))
}

fn unusable(data_dir: &Path, error: &io::Error) -> Error {
    Error::Setup(format!(
        "The data directory {} cannot be used: {error}.",
        data_dir.display()
    ))
}

/// Finds the object store's own error inside an I/O error, where it says that the disk is full.
fn storage_error(error: io::Error) -> Error {
    match error.downcast::<object_store::Error>() {
        Ok(inner) => inner.into(),
        Err(error) => error.into(),
    }
}

pub(crate) struct Checksum {
    pub sha256: String,
    pub size: u64,
}

pub(crate) fn checksum(mut content: impl Read) -> io::Result<Checksum> {
    let mut hash = Sha256::new();
    let mut size = 0;
    let mut buffer = vec![0; 1 << 18];
    while let count @ 1.. = content.read(&mut buffer)? {
        hash.update(&buffer[..count]);
        size += count as u64;
    }
    Ok(Checksum {
        sha256: hex::encode(hash.finalize()),
        size,
    })
}
