//! From records to a sheet. Columns are known only after the last record, so rows wait on disk.

use std::collections::{BTreeMap, HashMap};
use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Seek, Write};

use catchword_rules::crosswalk::LeftOut;
use catchword_rules::profile::Scheme;
use catchword_rules::{Entry, Field, Profile, Vocabularies, pattern};
use indexmap::IndexMap;

use super::heading::Headings;
use super::rows::order_key;
use super::{CONTINUED, Column, cell, xlsx};
use crate::{Format, Outgoing};

/// Where a record's ARK goes in DSpace, whose registry has no element for one.
pub(crate) const DSPACE_ARK: &str = "dc.identifier.other";

/// Where a column stands: by field, then by kind of entry in order of appearance, then by part.
type Rank = (usize, usize, usize);

pub(crate) struct Table {
    format: Format,
    /// Each heading with its rank and its longest cell, in order of appearance.
    columns: IndexMap<String, (Rank, usize)>,
    /// The position of each profile's columns in `columns`.
    known: HashMap<String, HashMap<Column, usize>>,
    kinds: HashMap<(String, String), usize>,
    rows: BufWriter<File>,
    is_ascii: bool,
}

/// Values that came from a DSpace column with no place in the profile, and can go back to it.
pub(crate) fn kept_dspace_values<'a>(
    record: &Outgoing<'a>,
    left_out: &mut LeftOut,
) -> Vec<(&'a str, &'a str, Option<&'a str>)> {
    let is_kept = |name: &str| {
        record.profile.field(name).is_none()
            && pattern!(r"^[a-z]+(\.[A-Za-z-]+){1,2}$").is_match(name)
    };
    left_out.retain(|name| !is_kept(name));
    record
        .fields
        .entries()
        .filter(|(name, _)| is_kept(name))
        .map(|(name, entry)| (name, entry.text(), entry.lang.as_deref()))
        .collect()
}

impl Table {
    pub fn new(format: Format) -> io::Result<Self> {
        let rows = BufWriter::new(tempfile::tempfile()?);
        Ok(Self {
            format,
            columns: IndexMap::new(),
            known: HashMap::new(),
            kinds: HashMap::new(),
            rows,
            is_ascii: true,
        })
    }

    fn column(&mut self, heading: &str, rank: Rank) -> usize {
        self.columns
            .get_index_of(heading)
            .unwrap_or_else(|| self.columns.insert_full(heading.to_owned(), (rank, 0)).0)
    }

    pub fn add(
        &mut self,
        record: &Outgoing,
        vocabularies: &Vocabularies,
        left_out: &mut LeftOut,
    ) -> io::Result<()> {
        let cells = match self.format {
            Format::Dspace => self.dspace_cells(record, vocabularies, left_out),
            Format::Contentdm => self.contentdm_cells(record, vocabularies, left_out),
            _ => self.own_cells(record, vocabularies),
        };
        for (at, text) in &cells {
            let longest = &mut self.columns[*at].1;
            *longest = text.len().max(*longest);
            self.is_ascii &= text.is_ascii();
        }
        serde_json::to_writer(&mut self.rows, &cells)?;
        self.rows.write_all(b"\n")
    }

    fn own_column(
        &mut self,
        column: Column,
        profile: &Profile,
        vocabularies: &Vocabularies,
    ) -> usize {
        if let Some(&at) = self.known.get(&profile.name).and_then(|known| known.get(&column)) {
            return at;
        }
        let field = profile.fields.iter().position(|field| field.name == column.field);
        let part = field.and_then(|at| {
            profile.fields[at]
                .parts
                .iter()
                .position(|part| Some(&part.name) == column.part.as_ref())
        });
        let kinds = self.kinds.len();
        let kind = order_key(&Entry {
            lang: column.lang.clone(),
            ..Entry::new(column.qualifier.as_deref(), "")
        });
        let kind = *self.kinds.entry((column.field.clone(), kind)).or_insert(kinds);
        let at = self.column(
            &Headings { profile, vocabularies }.write(&column),
            (field.map_or(usize::MAX - 1, |at| at + 1), kind, part.unwrap_or(usize::MAX)),
        );
        self.known.entry(profile.name.clone()).or_default().insert(column, at);
        at
    }

    fn own_cells(
        &mut self,
        record: &Outgoing,
        vocabularies: &Vocabularies,
    ) -> Vec<(usize, String)> {
        let is_default = record.profile.name == Profile::untl().name;
        let leading = [
            ("id", record.id.map(str::to_owned)),
            ("revision", record.revision.map(|revision| revision.to_string())),
            (
                "profile",
                (!is_default || record.revision.is_some()).then(|| record.profile.name.clone()),
            ),
        ];
        let leading = leading
            .into_iter()
            .zip(0..)
            .filter_map(|((heading, text), at)| Some((text?, heading, at)));
        let mut cells: Vec<_> =
            leading.map(|(text, heading, at)| (self.column(heading, (0, at, 0)), text)).collect();
        let mut orders = BTreeMap::new();
        for (field, entries) in record.fields.iter() {
            let mut kinds: IndexMap<_, Vec<&Entry>> = IndexMap::new();
            entries.iter().for_each(|entry| {
                kinds.entry((&entry.qualifier, &entry.lang)).or_default().push(entry)
            });
            let mut ranks = HashMap::new();
            for (&(qualifier, lang), alike) in &kinds {
                let mut parts: Vec<_> = alike
                    .iter()
                    .flat_map(|entry| entry.content.texts().map(|(part, _)| part))
                    .collect();
                parts.sort_unstable();
                parts.dedup();
                for part in parts {
                    let column = Column {
                        field: field.to_owned(),
                        qualifier: qualifier.clone(),
                        lang: lang.clone(),
                        part: part.map(str::to_owned),
                    };
                    let at = self.own_column(column, record.profile, vocabularies);
                    let values: Vec<&str> = alike
                        .iter()
                        .map(|entry| entry.content.get(part).unwrap_or_default())
                        .collect();
                    let filled = values
                        .iter()
                        .rposition(|value| !value.is_empty())
                        .map_or(0, |last| last + 1);
                    cells.push((at, cell::join(&values[..filled])));
                    ranks.insert((qualifier, lang), (self.columns[at].0.0, self.columns[at].0.1));
                }
            }
            if !entries.is_sorted_by_key(|entry| ranks.get(&(&entry.qualifier, &entry.lang))) {
                orders.insert(field, entries.iter().map(order_key).collect::<Vec<_>>());
            }
        }
        if !orders.is_empty() {
            cells.push((
                self.column("entry order", (usize::MAX, 0, 0)),
                serde_json::json!(orders).to_string(),
            ));
        }
        cells
    }

    fn dspace_cells(
        &mut self,
        record: &Outgoing,
        vocabularies: &Vocabularies,
        left_out: &mut LeftOut,
    ) -> Vec<(usize, String)> {
        let (statements, ark) = record.statements(Scheme::Dspace, vocabularies, left_out);
        let own_id = record
            .source_id
            .and_then(|id| id.strip_prefix("dspace:")?.split_once(':'))
            .map(|(_, id)| id);
        let ark = ark.filter(|_| own_id.is_none()).map(|ark| (DSPACE_ARK, ark, None));
        let collections =
            record.profile.meaning(catchword_rules::Meaning::Collection, record.fields);
        let collections: Vec<_> = collections
            .filter(|_| statements.iter().all(|statement| statement.target != "collection"))
            .collect();
        left_out.retain(|name| collections.iter().all(|value| value.field.name != *name));
        let values = statements
            .iter()
            .map(crate::archive::dspace_value)
            .chain(kept_dspace_values(record, left_out))
            .chain(ark);

        let mut by_heading: IndexMap<String, Vec<&str>> =
            IndexMap::from([("id".to_owned(), vec![own_id.unwrap_or("+")])]);
        by_heading
            .insert("collection".to_owned(), collections.iter().map(|value| value.text).collect());
        for (heading, text, lang) in values {
            by_heading
                .entry(lang.map_or(heading.to_owned(), |lang| format!("{heading}[{lang}]")))
                .or_default()
                .push(text);
        }
        by_heading
            .iter()
            .map(|(heading, texts)| (self.column(heading, (0, 0, 0)), cell::join(texts)))
            .collect()
    }

    /// CONTENTdm has no quoting and no escapes, so what it would misread is reported.
    fn contentdm_cells(
        &mut self,
        record: &Outgoing,
        vocabularies: &Vocabularies,
        left_out: &mut LeftOut,
    ) -> Vec<(usize, String)> {
        let profile = record.profile;
        let appends_role = |field: &Field| {
            profile
                .mappings(Scheme::Dc)
                .iter()
                .any(|mapping| mapping.suffix && mapping.selector.field == field.name)
        };
        let mut by_column: BTreeMap<usize, Vec<String>> = BTreeMap::new();
        for (field, at) in profile.fields.iter().zip(0..).filter(|(field, _)| {
            field.section.is_none() && (field.qualifiers.is_none() || appends_role(field))
        }) {
            by_column.entry(self.column(&field.label, (at, 0, 0))).or_default();
        }
        for (name, entry) in record.fields.entries() {
            let field = profile.field(name);
            let rank = profile.fields.iter().position(|own| own.name == name).unwrap_or(usize::MAX);
            let qualifier = entry.qualifier().map(|code| {
                vocabularies.label(field.and_then(|field| field.qualifiers.as_deref()), code)
            });
            let role = qualifier.filter(|_| field.is_some_and(appends_role));
            for (part, text) in entry.content.texts() {
                let label = vocabularies.label(
                    field.and_then(|field| {
                        field.spec(entry.qualifier(), part)?.vocabulary.as_deref()
                    }),
                    text,
                );
                let is_first = field
                    .and_then(|field| field.parts.first())
                    .is_some_and(|first| Some(first.name.as_str()) == part);
                let steps = [
                    Some(profile.label(name)),
                    entry.qualifier().filter(|_| role.is_none()),
                    part.filter(|_| !is_first),
                ];
                let heading = steps
                    .into_iter()
                    .flatten()
                    .collect::<Vec<_>>()
                    .join(".")
                    .replace(char::is_control, " ");
                if label.contains(['\t', '\n'])
                    || (label.contains(';') && field.is_some_and(|field| field.repeatable))
                {
                    left_out.insert(format!(
                        "the line breaks, tabs or semicolons inside values of {name}"
                    ));
                }
                let text = role
                    .map_or(label.to_owned(), |role| format!("{label}, {}", role.to_lowercase()));
                by_column
                    .entry(self.column(&heading, (rank, 1, 0)))
                    .or_default()
                    .push(text.replace(['\t', '\n'], " "));
            }
        }
        by_column.into_iter().map(|(at, texts)| (at, texts.join("; "))).collect()
    }

    /// Writes the sheet, and returns how many cells were guarded.
    pub fn write(mut self, out: &mut dyn Write, is_raw: bool) -> io::Result<u64> {
        if self.columns.is_empty() {
            self.column("id", (0, 0, 0));
        }
        let mut order: Vec<usize> = (0..self.columns.len()).collect();
        order.sort_by_key(|&at| self.columns[at].0);
        let piece = if self.format == Format::Xlsx { xlsx::MOST_CELL_BYTES } else { usize::MAX };
        // Cutting on a character boundary may leave a piece three bytes short.
        let pieces = |at: usize| self.columns[at].1.div_ceil(piece - 3).max(1);
        let (mut headings, mut starts) = (Vec::new(), vec![0; order.len()]);
        for at in order {
            let heading = self.columns.get_index(at).map_or("", |(heading, _)| heading);
            starts[at] = headings.len();
            headings.push(heading.to_owned());
            headings.extend(std::iter::repeat_n(format!("{heading}{CONTINUED}"), pieces(at) - 1));
        }
        let (width, is_ascii) =
            (headings.len(), self.is_ascii && headings.iter().all(|heading| heading.is_ascii()));
        let mut spool = self.rows.into_inner()?;
        spool.rewind()?;
        let records = BufReader::new(spool).lines().map(|line| {
            let mut row = vec![String::new(); width];
            for (at, mut text) in serde_json::from_str::<Vec<(usize, String)>>(&line?)? {
                for cell in &mut row[starts[at]..] {
                    let rest = text.split_off(text.floor_char_boundary(piece));
                    *cell = std::mem::replace(&mut text, rest);
                    if text.is_empty() {
                        break;
                    }
                }
            }
            Ok(row)
        });
        let rows = std::iter::once(Ok(headings)).chain(records);
        match self.format {
            Format::Xlsx => xlsx::write(out, rows).map(|()| 0),
            format => write_delimited(out, rows, format, is_raw, is_ascii),
        }
    }
}

fn write_delimited(
    out: &mut dyn Write,
    rows: impl Iterator<Item = io::Result<Vec<String>>>,
    format: Format,
    is_raw: bool,
    is_ascii: bool,
) -> io::Result<u64> {
    // Without a byte-order mark Excel takes UTF-8 for a code page, and saves it back garbled.
    if !is_raw && !is_ascii && matches!(format, Format::Csv | Format::Tsv) {
        out.write_all("\u{FEFF}".as_bytes())?;
    }
    let delimiter = if matches!(format, Format::Tsv | Format::Contentdm) { b'\t' } else { b',' };
    let quoting = if format == Format::Contentdm {
        csv::QuoteStyle::Never
    } else {
        csv::QuoteStyle::Necessary
    };
    let mut writer =
        csv::WriterBuilder::new().delimiter(delimiter).quote_style(quoting).from_writer(out);
    let mut guarded = 0;
    for row in rows {
        for text in row? {
            let cell = if is_raw { text.as_str().into() } else { cell::guard(&text) };
            guarded += u64::from(cell.len() != text.len());
            writer.write_field(cell.as_bytes())?;
        }
        writer.write_record(None::<&[u8]>)?;
    }
    writer.flush()?;
    Ok(guarded)
}
