//! A BagIt bag (RFC 8493), in which each record is UNTL beside its files.

use std::io::{self, Write};

use catchword_rules::Vocabularies;

use super::item_folder::ItemFolder;
use super::zip_stream::{ZipEntry, ZipStream};
use crate::outgoing::Outgoing;
use crate::summary::ExportSummary;
use crate::untl;
use crate::writer::{FileOpener, Output, RecordWriter, Spool};

/// The bag's folder in the zip. Manifests give their paths from there.
const BAG: &str = "bag/";
const PAYLOAD: &str = "bag/data/";
const DECLARATION: &str = "BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n";

pub(crate) struct BagWriter<'a> {
    zip: ZipStream<'a>,
    open_file: Option<Box<FileOpener<'a>>>,
    manifest: PayloadManifest,
}

impl<'a> BagWriter<'a> {
    pub(crate) fn new(out: Output<'a>, open_file: Option<Box<FileOpener<'a>>>) -> io::Result<Self> {
        let manifest = PayloadManifest {
            lines: Spool::new()?,
            bytes: 0,
            files: 0,
        };
        Ok(Self {
            zip: ZipStream::new(out),
            open_file,
            manifest,
        })
    }
}

impl RecordWriter for BagWriter<'_> {
    fn write(
        &mut self,
        record: &Outgoing,
        vocabularies: &Vocabularies,
        summary: &mut ExportSummary,
    ) -> io::Result<()> {
        let mut folder = ItemFolder::new(PAYLOAD, summary.records, record);
        let metadata = untl::to_element(record, vocabularies, &mut summary.left_out).to_document();
        let entry = folder.add_text(&mut self.zip, "metadata.xml", &metadata)?;
        self.manifest.add(&entry)?;

        let Some(open_file) = &self.open_file else {
            return Ok(());
        };
        for file in record.files {
            let entry = folder.add_stored_file(&mut self.zip, file, open_file)?;
            self.manifest.add(&entry)?;
        }
        Ok(())
    }

    fn finish(self: Box<Self>, _: &mut ExportSummary) -> io::Result<()> {
        let Self {
            mut zip, manifest, ..
        } = *self;
        let info = format!(
            "Bag-Software-Agent: Catchword {}\nPayload-Oxum: {}.{}\n",
            env!("CARGO_PKG_VERSION"),
            manifest.bytes,
            manifest.files
        );
        // Even a bag of no records must have its payload folder.
        zip.add_folder(PAYLOAD)?;
        let tag_files = [
            zip.add_text(format!("{BAG}bagit.txt"), DECLARATION.as_bytes())?,
            zip.add_text(format!("{BAG}bag-info.txt"), info.as_bytes())?,
            zip.add_text(
                format!("{BAG}manifest-sha256.txt"),
                manifest.lines.read_back()?,
            )?,
        ];
        let tag_manifest: String = tag_files.iter().map(manifest_line).collect();
        zip.add_text(
            format!("{BAG}tagmanifest-sha256.txt"),
            tag_manifest.as_bytes(),
        )?;
        zip.finish()
    }
}

/// The checksums and totals of what has gone into the payload folder so far.
struct PayloadManifest {
    lines: Spool,
    bytes: u64,
    files: u64,
}

impl PayloadManifest {
    fn add(&mut self, entry: &ZipEntry) -> io::Result<()> {
        self.bytes += entry.bytes;
        self.files += 1;
        self.lines.file.write_all(manifest_line(entry).as_bytes())
    }
}

fn manifest_line(entry: &ZipEntry) -> String {
    format!("{}  {}\n", entry.sha256, entry.path.trim_start_matches(BAG))
}
