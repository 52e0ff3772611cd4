//! The formats by name.

use std::str::FromStr;

/// A format of records. All can be written, and all but PREMIS can be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// The University of North Texas Libraries' XML. It carries a whole record of any profile.
    Untl,
    /// UNT's JSON, one record a line.
    UntlJson,
    /// Catchword's own columns, which carry a whole record, with commas between them.
    Csv,
    /// The same columns with tabs between them.
    Tsv,
    /// The same columns in an Excel workbook.
    Xlsx,
    /// Dublin Core, written as `oai_dc`.
    Dc,
    /// The Metadata Object Description Schema, written in version 3.8.
    Mods,
    /// MARC 21 as XML.
    Marcxml,
    /// MARC 21 in the binary form of ISO 2709.
    Marc,
    /// The CSV of DSpace's batch editing.
    Dspace,
    /// CONTENTdm's tab-delimited text.
    Contentdm,
    /// Preservation metadata about records and their files.
    Premis,
    /// DSpace's Simple Archive Format, zipped.
    Saf,
    /// A zipped bag with each record as UNTL beside its files.
    Bagit,
    /// CONTENTdm's tab-delimited text with the files that it names, zipped.
    ContentdmZip,
}

struct FormatFacts {
    code: &'static str,
    label: &'static str,
    file_type: FileType,
}

struct FileType {
    extension: &'static str,
    media_type: &'static str,
}

const CSV: FileType = FileType {
    extension: "csv",
    media_type: "text/csv; charset=utf-8",
};
const JSON_LINES: FileType = FileType {
    extension: "jsonl",
    media_type: "application/x-ndjson",
};
const MARC: FileType = FileType {
    extension: "mrc",
    media_type: "application/marc",
};
const TSV: FileType = FileType {
    extension: "tsv",
    media_type: "text/tab-separated-values; charset=utf-8",
};
const TSV_AS_TXT: FileType = FileType {
    extension: "txt",
    ..TSV
};
const XLSX: FileType = FileType {
    extension: "xlsx",
    media_type: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
};
const XML: FileType = FileType {
    extension: "xml",
    media_type: "application/xml",
};
const ZIP: FileType = FileType {
    extension: "zip",
    media_type: "application/zip",
};

impl Format {
    /// Those of the first release. Its length is part of its type, so [`Self::offered`] has more.
    pub const ALL: [Self; 14] = [
        Self::Csv,
        Self::Xlsx,
        Self::Tsv,
        Self::Untl,
        Self::UntlJson,
        Self::Dc,
        Self::Mods,
        Self::Marcxml,
        Self::Marc,
        Self::Dspace,
        Self::Saf,
        Self::Contentdm,
        Self::Premis,
        Self::Bagit,
    ];

    /// Every format, in the order in which they are offered to the user.
    pub fn offered() -> Vec<Self> {
        let mut formats = Vec::new();
        for format in Self::ALL {
            formats.push(format);
            if format == Self::Contentdm {
                formats.push(Self::ContentdmZip);
            }
        }
        formats
    }

    /// The codes of all formats with commas between them, for help and messages.
    pub fn codes() -> String {
        let codes: Vec<&str> = Self::offered().into_iter().map(Self::code).collect();
        codes.join(", ")
    }

    fn facts(self) -> FormatFacts {
        let (code, label, file_type) = match self {
            Self::Untl => ("untl", "UNTL XML", XML),
            Self::UntlJson => ("untl-json", "UNTL JSON", JSON_LINES),
            Self::Csv => ("csv", "Spreadsheet (CSV)", CSV),
            Self::Tsv => ("tsv", "Spreadsheet (tab-delimited)", TSV),
            Self::Xlsx => ("xlsx", "Spreadsheet (Excel)", XLSX),
            Self::Dc => ("dc", "Dublin Core", XML),
            Self::Mods => ("mods", "MODS", XML),
            Self::Marcxml => ("marcxml", "MARCXML", XML),
            Self::Marc => ("marc", "MARC 21", MARC),
            Self::Dspace => ("dspace", "DSpace batch CSV", CSV),
            Self::Contentdm => ("contentdm", "CONTENTdm tab-delimited", TSV_AS_TXT),
            Self::ContentdmZip => ("contentdm-zip", "CONTENTdm tab-delimited, with files", ZIP),
            Self::Premis => ("premis", "PREMIS", XML),
            Self::Saf => ("saf", "DSpace Simple Archive, with files", ZIP),
            Self::Bagit => ("bagit", "BagIt bag, with files", ZIP),
        };
        FormatFacts {
            code,
            label,
            file_type,
        }
    }

    /// What `--to` takes, such as `untl-json`. Scripts depend on it, so it never changes.
    pub fn code(self) -> &'static str {
        self.facts().code
    }

    /// For menus and messages, such as "Spreadsheet (Excel)".
    pub fn label(self) -> &'static str {
        self.facts().label
    }

    /// Without the dot. Several formats share one, so it does not tell a file's format.
    pub fn extension(self) -> &'static str {
        self.facts().file_type.extension
    }

    /// A whole `Content-Type`, with the character set where the format does not declare its own.
    pub fn media_type(self) -> &'static str {
        self.facts().file_type.media_type
    }

    /// Whether the format holds or describes a record's files.
    pub fn has_files(self) -> bool {
        matches!(
            self,
            Self::Premis | Self::Saf | Self::Bagit | Self::ContentdmZip
        )
    }

    /// Whether its writer wants to be told of a record's files, if only to name them.
    pub fn names_files(self) -> bool {
        self.has_files() || self == Self::Contentdm
    }

    /// Whether the format has a column for a record's id.
    pub fn has_ids(self) -> bool {
        matches!(self, Self::Csv | Self::Tsv | Self::Xlsx | Self::Dspace)
    }
}

impl FromStr for Format {
    type Err = String;

    /// Takes a code in any case. The error lists the codes, for the user.
    fn from_str(code: &str) -> Result<Self, String> {
        for format in Self::offered() {
            if format.code().eq_ignore_ascii_case(code) {
                return Ok(format);
            }
        }
        let codes = Self::codes();
        Err(format!("“{code}” is not a format. Use one of: {codes}."))
    }
}
