//! The formats by name.

use std::str::FromStr;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    Untl,
    UntlJson,
    Csv,
    Tsv,
    Xlsx,
    Dc,
    Mods,
    Marcxml,
    Marc,
    Dspace,
    Contentdm,
    Premis,
    Saf,
    Bagit,
}

impl Format {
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

    /// Code, label, file extension and media type.
    fn facts(self) -> [&'static str; 4] {
        const XML: &str = "application/xml";
        const CSV: &str = "text/csv; charset=utf-8";
        const TSV: &str = "text/tab-separated-values; charset=utf-8";
        const XLSX: &str = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";
        match self {
            Self::Untl => ["untl", "UNTL XML", "xml", XML],
            Self::UntlJson => ["untl-json", "UNTL JSON", "jsonl", "application/x-ndjson"],
            Self::Csv => ["csv", "Spreadsheet (CSV)", "csv", CSV],
            Self::Tsv => ["tsv", "Spreadsheet (tab-delimited)", "tsv", TSV],
            Self::Xlsx => ["xlsx", "Spreadsheet (Excel)", "xlsx", XLSX],
            Self::Dc => ["dc", "Dublin Core", "xml", XML],
            Self::Mods => ["mods", "MODS", "xml", XML],
            Self::Marcxml => ["marcxml", "MARCXML", "xml", XML],
            Self::Marc => ["marc", "MARC 21", "mrc", "application/marc"],
            Self::Dspace => ["dspace", "DSpace batch CSV", "csv", CSV],
            Self::Contentdm => ["contentdm", "CONTENTdm tab-delimited", "txt", TSV],
            Self::Premis => ["premis", "PREMIS", "xml", XML],
            Self::Saf => ["saf", "DSpace Simple Archive, with files", "zip", "application/zip"],
            Self::Bagit => ["bagit", "BagIt bag, with files", "zip", "application/zip"],
        }
    }

    pub fn code(self) -> &'static str {
        self.facts()[0]
    }

    pub fn label(self) -> &'static str {
        self.facts()[1]
    }

    pub fn extension(self) -> &'static str {
        self.facts()[2]
    }

    pub fn media_type(self) -> &'static str {
        self.facts()[3]
    }

    /// Whether the format says anything about a record's files.
    pub fn has_files(self) -> bool {
        matches!(self, Self::Premis | Self::Saf | Self::Bagit)
    }

    /// Whether the format has a column for a record's id.
    pub fn has_ids(self) -> bool {
        matches!(self, Self::Csv | Self::Tsv | Self::Xlsx | Self::Dspace)
    }
}

impl FromStr for Format {
    type Err = String;

    fn from_str(code: &str) -> Result<Self, String> {
        Self::ALL.into_iter().find(|format| format.code().eq_ignore_ascii_case(code)).ok_or_else(
            || {
                format!(
                    "“{code}” is not a format. Use one of: {}.",
                    Self::ALL.map(Self::code).join(", ")
                )
            },
        )
    }
}
