//! DSpace's Simple Archive Format: for each item, its metadata, its files and a list of them.

use std::collections::BTreeMap;
use std::io;

use catchword_rules::Vocabularies;

use super::item_folder::{CONTENTS, ItemFolder};
use super::zip_stream::ZipStream;
use crate::dspace::{DspaceItem, ItemValue, LoadingAdvice};
use crate::outgoing::Outgoing;
use crate::summary::ExportSummary;
use crate::writer::{FileOpener, Output, RecordWriter};
use crate::xml::Element;

pub(crate) struct SimpleArchiveWriter<'a> {
    zip: ZipStream<'a>,
    open_file: Option<Box<FileOpener<'a>>>,
    advice: LoadingAdvice,
}

impl<'a> SimpleArchiveWriter<'a> {
    pub(crate) fn new(out: Output<'a>, open_file: Option<Box<FileOpener<'a>>>) -> Self {
        Self {
            zip: ZipStream::new(out),
            open_file,
            advice: LoadingAdvice::default(),
        }
    }

    fn add_metadata(&mut self, folder: &mut ItemFolder, item: &DspaceItem) -> io::Result<()> {
        for (schema, dcvalues) in dcvalues_by_schema(&item.values) {
            let name = match schema {
                "dc" => "dublin_core.xml".to_owned(),
                other => format!("metadata_{other}.xml"),
            };
            let root = Element::new("dublin_core")
                .with("schema", schema)
                .holding(dcvalues);
            folder.add_text(&mut self.zip, &name, &root.to_document())?;
        }
        if !item.handles.is_empty() {
            let handles = item.handles.join("\n") + "\n";
            folder.add_text(&mut self.zip, "collections", &handles)?;
        }
        Ok(())
    }

    fn add_files(&mut self, folder: &mut ItemFolder, record: &Outgoing) -> io::Result<()> {
        let mut contents = String::new();
        if let Some(open_file) = &self.open_file {
            for file in record.files {
                let entry = folder.add_stored_file(&mut self.zip, file, open_file)?;
                contents.push_str(&contents_line(entry.file_name(), &file.label));
            }
        }
        folder.add_text(&mut self.zip, CONTENTS, &contents)?;
        Ok(())
    }
}

impl RecordWriter for SimpleArchiveWriter<'_> {
    fn write(
        &mut self,
        record: &Outgoing,
        vocabularies: &Vocabularies,
        summary: &mut ExportSummary,
    ) -> io::Result<()> {
        let mut item = DspaceItem::of(record, vocabularies, &mut summary.left_out);
        item.add_ark(record);
        self.advice.add_item(&item);
        if item.values.iter().any(|value| !value.authority.is_empty()) {
            summary.left_out.insert("authority keys".to_owned());
        }
        let mut folder = ItemFolder::new("", summary.records, record);
        self.add_metadata(&mut folder, &item)?;
        self.add_files(&mut folder, record)
    }

    fn finish(self: Box<Self>, summary: &mut ExportSummary) -> io::Result<()> {
        // DSpace can be told on its command line where to put an archive's items.
        self.advice.report(false, summary);
        self.zip.finish()
    }
}

/// There is always an entry for `dc`, whose file DSpace requires.
fn dcvalues_by_schema(values: &[ItemValue]) -> BTreeMap<&str, Vec<Element>> {
    let mut schemas = BTreeMap::from([("dc", Vec::new())]);
    for value in values {
        let Some((schema, rest)) = value.name().split_once('.') else {
            continue;
        };
        let (element, qualifier) = rest.split_once('.').unwrap_or((rest, "none"));
        let dcvalue = Element::leaf("dcvalue", &value.text)
            .with("element", element)
            .with("qualifier", qualifier)
            .with_some("language", value.lang());
        schemas.entry(schema).or_default().push(dcvalue);
    }
    schemas
}

fn contents_line(file_name: &str, label: &str) -> String {
    if label.is_empty() {
        return format!("{file_name}\tbundle:ORIGINAL\n");
    }
    let description = label.replace(char::is_control, " ");
    format!("{file_name}\tbundle:ORIGINAL\tdescription:{description}\n")
}
