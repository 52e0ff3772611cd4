//! Zips of records with their files: a BagIt bag, or DSpace's Simple Archive Format.

use std::collections::{BTreeMap, HashSet};
use std::fs::File;
use std::io::{self, BufWriter, Read, Seek, Write};

use catchword_rules::crosswalk::Statement;
use sha2::{Digest, Sha256};
use zip::write::{SimpleFileOptions, StreamWriter};
use zip::{CompressionMethod, ZipWriter};

use crate::xml::Element;
use crate::{FileFacts, OpenFile};

pub(crate) struct Archive<'a> {
    zip: ZipWriter<StreamWriter<Box<dyn Write + 'a>>>,
    /// For a bag: its manifest so far, and its payload's bytes and files.
    manifest: Option<(BufWriter<File>, u64, u64)>,
}

/// A name that is safe on any system, and unlike those already in its folder.
fn safe_name(name: &str, taken: &mut HashSet<String>) -> String {
    let safe =
        name.replace(|letter: char| letter.is_control() || r#"/\:*?"<>|%"#.contains(letter), "_");
    let safe =
        Some(safe.trim_matches([' ', '.'])).filter(|safe| !safe.is_empty()).unwrap_or("file");
    let candidates =
        std::iter::once(safe.to_owned()).chain((2..).map(|copy: u32| format!("{copy}-{safe}")));
    candidates
        .into_iter()
        .find(|candidate| taken.insert(candidate.to_lowercase()))
        .unwrap_or_default()
}

impl<'a> Archive<'a> {
    pub fn new(out: Box<dyn Write + 'a>, is_bag: bool) -> io::Result<Self> {
        let manifest =
            is_bag.then(tempfile::tempfile).transpose()?.map(|file| (BufWriter::new(file), 0, 0));
        Ok(Self { zip: ZipWriter::new_stream(out), manifest })
    }

    /// Adds an entry, and returns its size and SHA-256.
    fn add(&mut self, path: &str, content: &mut dyn Read, size: u64) -> io::Result<(u64, String)> {
        // Scans are large and mostly compressed already, so the lightest effort will do.
        let options = SimpleFileOptions::default()
            .compression_method(CompressionMethod::Deflated)
            .compression_level(Some(1));
        self.zip.start_file(path, options.large_file(size > 1 << 31))?;
        let (mut hash, mut written, mut buffer) = (Sha256::new(), 0, vec![0; 1 << 16]);
        while let count @ 1.. = content.read(&mut buffer)? {
            hash.update(&buffer[..count]);
            self.zip.write_all(&buffer[..count])?;
            written += count as u64;
        }
        Ok((written, hex::encode(hash.finalize())))
    }

    fn add_payload(&mut self, path: &str, content: &mut dyn Read, size: u64) -> io::Result<String> {
        let prefix = if self.manifest.is_some() { "bag/data/" } else { "" };
        let (size, sha256) = self.add(&format!("{prefix}{path}"), content, size)?;
        if let Some((manifest, bytes, files)) = &mut self.manifest {
            writeln!(manifest, "{sha256}  data/{path}")?;
            (*bytes, *files) = (*bytes + size, *files + 1);
        }
        Ok(sha256)
    }

    /// Adds one record's folder. A Simple Archive also gets the list of its files.
    pub fn add_item(
        &mut self,
        folder: &str,
        documents: &[(String, String)],
        files: &[FileFacts],
        open: Option<&OpenFile>,
    ) -> io::Result<()> {
        let folder = safe_name(folder, &mut HashSet::new());
        let mut taken: HashSet<String> =
            documents.iter().map(|(name, _)| name.clone()).chain(["contents".to_owned()]).collect();
        let mut contents = String::new();
        for (name, text) in documents {
            self.add_payload(&format!("{folder}/{name}"), &mut text.as_bytes(), 0)?;
        }
        for (file, open) in files.iter().filter_map(|file| Some((file, open?))) {
            let name = safe_name(&file.name, &mut taken);
            if self.add_payload(&format!("{folder}/{name}"), &mut open(file)?, file.size)?
                != file.sha256
            {
                return Err(io::Error::other(format!(
                    "The stored file “{}” has changed since it was added. Restore it from a \
                     backup.",
                    file.name
                )));
            }
            let label = file.label.replace(char::is_control, " ");
            let description =
                if label.is_empty() { String::new() } else { format!("\tdescription:{label}") };
            contents.push_str(&format!("{name}\tbundle:ORIGINAL{description}\n"));
        }
        if self.manifest.is_none() {
            self.add_payload(&format!("{folder}/contents"), &mut contents.as_bytes(), 0)?;
        }
        Ok(())
    }

    pub fn finish(mut self) -> io::Result<()> {
        if let Some((manifest, bytes, files)) = self.manifest.take() {
            let mut manifest = manifest.into_inner()?;
            manifest.rewind()?;
            let declaration = "BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n";
            let info = format!(
                "Bag-Software-Agent: Catchword {}\nPayload-Oxum: {bytes}.{files}\n",
                env!("CARGO_PKG_VERSION")
            );
            self.zip.add_directory("bag/data/", SimpleFileOptions::default())?;
            let tag_files: [(_, &mut dyn Read); 3] = [
                ("bagit.txt", &mut declaration.as_bytes()),
                ("bag-info.txt", &mut info.as_bytes()),
                ("manifest-sha256.txt", &mut manifest),
            ];
            let mut tag_manifest = String::new();
            for (name, content) in tag_files {
                tag_manifest.push_str(&format!(
                    "{}  {name}\n",
                    self.add(&format!("bag/{name}"), content, 0)?.1
                ));
            }
            self.add("bag/tagmanifest-sha256.txt", &mut tag_manifest.as_bytes(), 0)?;
        }
        self.zip.finish()?.flush()
    }
}

/// A Simple Archive item's metadata files, from values named `schema.element.qualifier`.
pub(crate) fn dspace_documents<'a>(
    values: impl Iterator<Item = (&'a str, &'a str, Option<&'a str>)>,
) -> Vec<(String, String)> {
    let mut schemas = BTreeMap::from([("dc", Vec::new())]);
    let mut collections = String::new();
    for (heading, text, lang) in values {
        let mut steps = heading.splitn(3, '.');
        if let (Some(schema), Some(element)) = (steps.next(), steps.next()) {
            let value = Element::leaf("dcvalue", text)
                .with("element", element)
                .with("qualifier", steps.next().unwrap_or("none"));
            schemas.entry(schema).or_default().push(value.with_some("language", lang));
        } else if heading == "collection"
            && catchword_rules::pattern!("^[0-9.]+/[0-9]+$").is_match(text)
        {
            collections.extend([text, "\n"]);
        }
    }
    let documents = schemas.into_iter().map(|(schema, values)| {
        let name = if schema == "dc" {
            "dublin_core.xml".to_owned()
        } else {
            format!("metadata_{schema}.xml")
        };
        (name, Element::new("dublin_core").with("schema", schema).holding(values).to_document())
    });
    documents
        .chain((!collections.is_empty()).then(|| ("collections".to_owned(), collections)))
        .collect()
}

/// A statement as [`dspace_documents`] takes it.
pub(crate) fn dspace_value<'a>(statement: &'a Statement) -> (&'a str, &'a str, Option<&'a str>) {
    (statement.target, &statement.text, statement.value.entry.lang.as_deref())
}
