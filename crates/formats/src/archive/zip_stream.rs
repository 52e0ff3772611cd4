//! Writing a zip without seeking, and taking each entry's checksum on the way.

use std::io::{self, Read, Write};

use sha2::{Digest, Sha256};
use zip::write::{SimpleFileOptions, StreamWriter};
use zip::{CompressionMethod, ZipWriter};

use crate::outgoing::FileFacts;
use crate::writer::{FileOpener, Output};

/// An entry above this size gets ZIP64's wider fields, which must be chosen before it is written.
const LARGE_FILE_BYTES: u64 = 1 << 31;

pub(crate) struct ZipStream<'a> {
    zip: ZipWriter<StreamWriter<Output<'a>>>,
}

/// An entry as it was written.
pub(crate) struct ZipEntry {
    pub path: String,
    /// Before compression.
    pub bytes: u64,
    pub sha256: String,
}

impl ZipEntry {
    pub(crate) fn file_name(&self) -> &str {
        self.path.rsplit('/').next().unwrap_or_default()
    }
}

impl<'a> ZipStream<'a> {
    pub(crate) fn new(out: Output<'a>) -> Self {
        Self {
            zip: ZipWriter::new_stream(out),
        }
    }

    pub(crate) fn add_folder(&mut self, path: &str) -> io::Result<()> {
        Ok(self.zip.add_directory(path, SimpleFileOptions::default())?)
    }

    /// Adds metadata or a manifest, which is never large.
    pub(crate) fn add_text(&mut self, path: String, mut text: impl Read) -> io::Result<ZipEntry> {
        self.add_file(path, &mut text, 0)
    }

    /// Fails if the content no longer has the checksum that it was stored with.
    pub(crate) fn add_stored_file(
        &mut self,
        path: String,
        file: &FileFacts,
        open_file: &FileOpener,
    ) -> io::Result<ZipEntry> {
        let entry = self.add_file(path, &mut open_file(file)?, file.size)?;
        if entry.sha256 != file.sha256 {
            return Err(io::Error::other(format!(
                "The stored file “{}” has changed since it was added. Restore it from a backup.",
                file.name
            )));
        }
        Ok(entry)
    }

    pub(crate) fn add_file(
        &mut self,
        path: String,
        content: &mut dyn Read,
        expected_bytes: u64,
    ) -> io::Result<ZipEntry> {
        // Scans are large and mostly compressed already, so the lightest effort will do.
        let options = SimpleFileOptions::default()
            .compression_method(CompressionMethod::Deflated)
            .compression_level(Some(1))
            .large_file(expected_bytes > LARGE_FILE_BYTES);
        self.zip.start_file(path.as_str(), options)?;

        let mut hash = Sha256::new();
        let mut bytes = 0;
        let mut buffer = vec![0; 1 << 16];
        while let count @ 1.. = content.read(&mut buffer)? {
            hash.update(&buffer[..count]);
            self.zip.write_all(&buffer[..count])?;
            bytes += count as u64;
        }
        Ok(ZipEntry {
            path,
            bytes,
            sha256: hex::encode(hash.finalize()),
        })
    }

    pub(crate) fn finish(self) -> io::Result<()> {
        self.zip.finish()?.flush()
    }
}
