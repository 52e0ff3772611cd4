//! From a sheet's rows to records.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::sync::Arc;

use catchword_rules::crosswalk::{Arrival, Crosswalk, split_qualifier};
use catchword_rules::profile::{Direction, Kind, Scheme};
use catchword_rules::text::{counted, excerpt, listed};
use catchword_rules::{Content, Entry, Fields, Meaning, Profile, limits, pattern};
use indexmap::IndexMap;

use super::compound::Compounds;
use super::heading::{Heading, Headings};
use super::preamble::{MOST_PREAMBLE, heading_row, looks_like_no_record, mapped, says_anything};
use super::{CONTINUED, Column, Coverage, Row, cell};
use crate::folder::Beside;
use crate::reader::{Halt, Sink};
use crate::{Format, Incoming, Item, Problem, ReadOptions, Source};

/// Columns that CONTENTdm adds about its own record, which must not pass for the item's.
const CONTENTDM_OWN: [&str; 4] = ["Date created", "Date modified", "OCLC number", "Reference URL"];

pub(super) struct Sheet<'a> {
    pub name: &'a str,
    pub format: Format,
    pub encoding: &'static str,
    pub beside: &'a Beside,
}

pub(super) fn read(
    rows: impl Iterator<Item = Result<Row, Halt>>,
    sheet: Sheet,
    sink: &mut Sink,
) -> Result<(), Halt> {
    let options = sink.options;
    let mut rows =
        rows.filter(|row| row.as_ref().map_or(true, |(_, cells)| says_anything(cells))).peekable();
    let mut top = Vec::new();
    while let Some(Ok(row)) = rows.next_if(|row| row.is_ok() && top.len() < MOST_PREAMBLE) {
        top.push(row);
    }
    let Some(at) = heading_row(&top, options) else {
        rows.next().transpose()?;
        let example = options.profile.fields.first().map_or("title", |field| &field.name);
        return Err(Halt::Foreign(format!(
            "This is text, but it has no row of column headings such as “{example}”."
        )));
    };
    if at > 0 {
        sink.notice(
            sheet.name,
            format!("The headings are in row {}. What stands above them was not read.", top[at].0),
        )?;
    }
    let headings: Vec<String> = top[at].1.iter().map(|heading| heading.trim().to_owned()).collect();
    let mut reading = Reading::new(sheet, headings, options);
    reading.announce(sink)?;

    let mut compounds = Compounds::new(reading.sheet.format, &reading.headings, &options.profile);
    let outcome = top.into_iter().skip(at + 1).map(Ok).chain(rows).try_for_each(|row| {
        let (number, cells) = row?;
        // Sheets that were pasted together repeat their headings.
        if cells
            .iter()
            .map(|cell| cell.trim())
            .filter(|cell| !cell.is_empty())
            .eq(reading.headings.iter().filter(|cell| !cell.is_empty()))
        {
            return Ok(());
        }
        if let Some(what) = looks_like_no_record(&cells) {
            let doubt = format!("Row {number} looks like {what}, but was read as a record.");
            sink.notice(reading.sheet.name, doubt)?;
        }
        match reading.record(number, cells) {
            Ok(record) => compounds.push(record, sink),
            Err(problem) => sink.send(Item::Rejected(problem)),
        }
    });
    if !matches!(outcome, Err(Halt::Stopped)) {
        compounds.finish(reading.sheet.name, sink)?;
        reading.report_files(sink)?;
    }
    outcome
}

/// What each column means in one profile.
struct Plan {
    meanings: Vec<(Heading, bool)>,
    covered: Arc<BTreeSet<Column>>,
}

struct Reading<'a> {
    sheet: Sheet<'a>,
    headings: Vec<String>,
    options: &'a ReadOptions,
    plans: HashMap<String, Arc<Plan>>,
    attached_files: usize,
    missing_files: (usize, Option<String>),
}

impl<'a> Reading<'a> {
    fn new(mut sheet: Sheet<'a>, headings: Vec<String>, options: &'a ReadOptions) -> Self {
        let has = |test: &dyn Fn(&str) -> bool| headings.iter().any(|heading| test(heading));
        let is_ours = has(&|heading| matches!(heading, "revision" | "profile"));
        let is_for_contentdm = sheet.format == Format::Tsv
            && options.profile.place_for(Meaning::CompoundKey).is_some();
        sheet.format = match options.dialect {
            Some(dialect) => dialect,
            None if is_ours => sheet.format,
            None if is_for_contentdm || has(&|heading| heading.starts_with("CONTENTdm ")) => {
                Format::Contentdm
            }
            None if has(&|heading| heading.starts_with("dc.")) => Format::Dspace,
            None => sheet.format,
        };
        Self {
            sheet,
            headings,
            options,
            plans: HashMap::new(),
            attached_files: 0,
            missing_files: (0, None),
        }
    }

    fn plan(&mut self, profile: &Profile) -> Arc<Plan> {
        if let Some(plan) = self.plans.get(&profile.name) {
            return Arc::clone(plan);
        }
        let parser = Headings { profile, vocabularies: &self.options.vocabularies };
        let unknown =
            |field: String| (Heading::Values(Column { field, ..Column::default() }), false);
        let meaning = |(at, heading): (usize, &String)| match mapped(heading, self.options) {
            Some("") => (Heading::Dropped, true),
            Some(target) => parser.parse(target),
            None if heading.is_empty() => unknown(format!("column {}", at + 1)),
            None if self.sheet.format == Format::Contentdm
                && CONTENTDM_OWN.contains(&heading.as_str()) =>
            {
                unknown(heading.clone())
            }
            None => parser.parse(heading),
        };
        let meanings: Vec<_> = self.headings.iter().enumerate().map(meaning).collect();
        let covered = meanings.iter().flat_map(|(meaning, _)| match meaning {
            Heading::Values(column) => self.with_roles(column, profile),
            Heading::Dspace { name, lang } => dspace_columns(name, lang, profile),
            _ => Vec::new(),
        });
        let plan = Arc::new(Plan { covered: Arc::new(covered.collect()), meanings });
        self.plans.insert(profile.name.clone(), Arc::clone(&plan));
        plan
    }

    /// In CONTENTdm a role follows its name, so one column speaks for every role.
    fn with_roles(&self, column: &Column, profile: &Profile) -> Vec<Column> {
        let roles = profile
            .field(&column.field)
            .filter(|_| self.appends_roles(column, profile))
            .and_then(|field| self.options.vocabularies.get(field.qualifiers.as_deref()?));
        let roles = roles
            .iter()
            .flat_map(|roles| roles.terms())
            .map(|term| Column { qualifier: Some(term.code.clone()), ..column.clone() });
        std::iter::once(column.clone()).chain(roles).collect()
    }

    fn appends_roles(&self, column: &Column, profile: &Profile) -> bool {
        let mut mappings = profile.mappings(Scheme::Dc).iter();
        self.sheet.format == Format::Contentdm
            && column.qualifier.is_none()
            && mappings.any(|mapping| mapping.suffix && mapping.selector.field == column.field)
    }

    fn announce(&mut self, sink: &mut Sink) -> Result<(), Halt> {
        let options = self.options;
        let (plan, parser) = (
            self.plan(&options.profile),
            Headings { profile: &options.profile, vocabularies: &options.vocabularies },
        );
        let target = |heading: &String, (meaning, is_known): &(Heading, bool)| match meaning {
            Heading::Dropped => Some(String::new()),
            Heading::Values(column) => is_known.then(|| parser.write(column)),
            _ => Some(mapped(heading, options).unwrap_or(heading).to_owned()),
        };
        let columns: Vec<_> = self
            .headings
            .iter()
            .zip(&plan.meanings)
            .map(|(heading, meaning)| (heading.clone(), target(heading, meaning)))
            .collect();
        let is_unknown = |(heading, target): &&(String, Option<String>)| {
            target.is_none() && !heading.is_empty() && !heading.ends_with(CONTINUED)
        };
        let unknown: Vec<_> = columns
            .iter()
            .filter(is_unknown)
            .map(|(heading, _)| format!("“{}”", excerpt(heading, 40)))
            .collect();
        if !unknown.is_empty()
            && !plan.meanings.iter().any(|(meaning, _)| *meaning == Heading::Profile)
        {
            let (profile, unknown) = (&options.profile.label, listed(&unknown, "and"));
            sink.notice(
                self.sheet.name,
                format!(
                    "{profile} has no field for {unknown}. The values are kept as unknown fields, \
                     unless you map or drop their columns."
                ),
            )?;
        }
        let Sheet { name, format, encoding, .. } = self.sheet;
        sink.send(Item::Opened(Source { name: name.to_owned(), format, encoding, columns }))
    }

    fn record(&mut self, number: u64, row: Vec<String>) -> Result<Incoming, Problem> {
        let (options, place) = (self.options, format!("{}, row {number}", self.sheet.name));
        let refuse = |cause: String| Problem { row: row.clone(), ..Problem::new(&place, cause) };
        let is_contentdm = self.sheet.format == Format::Contentdm;
        let separators =
            [Some(if is_contentdm { ";" } else { "||" }), options.separator.as_deref()];
        let values = separators
            .into_iter()
            .flatten()
            .flat_map(|separator| row.iter().flat_map(move |cell| cell.matches(separator)));
        if values.count() > limits::RECORD_PIECES {
            return Err(refuse(limits::Exceeded::Entries.to_string()));
        }
        let default = self.plan(&options.profile);
        let special = |wanted: Heading| {
            let cells =
                default.meanings.iter().zip(&row).filter(|((meaning, _), _)| *meaning == wanted);
            cells.map(|(_, cell)| cell.trim()).find(|cell| !cell.is_empty())
        };
        let profile = special(Heading::Profile)
            .map_or(Ok(&options.profile), |name| options.profile_named(name))
            .map_err(refuse)?;
        let revision = special(Heading::Revision).map(|text| {
            text.parse().map_err(|_| {
                refuse(format!(
                    "The revision “{text}” is not a whole number. Leave that column as it was \
                     exported."
                ))
            })
        });
        let order =
            special(Heading::Order).map(serde_json::from_str::<BTreeMap<String, Vec<String>>>);
        let order = order
            .transpose()
            .map_err(|_| refuse("The “entry order” cell is damaged. Clear it.".to_owned()))?
            .unwrap_or_default();
        // DSpace marks a new item with a plus.
        let id = special(Heading::Id).filter(|id| *id != "+").map(str::to_owned);

        let plan = self.plan(profile);
        let mut fields = self.fields(&plan, profile, &row);
        for (field, qualifiers) in &order {
            reorder(&mut fields, field, qualifiers);
        }
        let mut record = Incoming {
            id,
            revision: revision.transpose()?,
            coverage: Some(Coverage {
                columns: Arc::clone(&plan.covered),
                ordered: order.into_keys().collect(),
            }),
            ..Incoming::new(place, profile, fields)
        };
        self.identify(&mut record, &row);
        self.attach_files(&mut record, &row);
        record.row = row;
        Ok(record)
    }

    fn fields(&self, plan: &Plan, profile: &Profile, row: &[String]) -> Fields {
        let mut fields = Fields::default();
        // The values of each kind of entry, by part, so that a name lines up with its type.
        let mut groups: IndexMap<Column, IndexMap<Option<String>, Vec<String>>> = IndexMap::new();
        let mut placed = Vec::new();
        for (at, own) in row.iter().enumerate() {
            let is_continuation = |at: usize| {
                at > 0 && self.headings.get(at).is_some_and(|heading| heading.ends_with(CONTINUED))
            };
            if own.trim().is_empty() || is_continuation(at) {
                continue;
            }
            let continued = (at + 1..row.len()).take_while(|&next| is_continuation(next));
            let text: String = std::iter::once(own)
                .chain(continued.map(|next| &row[next]))
                .map(String::as_str)
                .collect();
            let beyond = Heading::Values(Column {
                field: format!("column {}", at + 1),
                ..Column::default()
            });
            match plan.meanings.get(at).map_or(&beyond, |(meaning, _)| meaning) {
                Heading::Values(column) => {
                    let parts = groups.entry(Column { part: None, ..column.clone() }).or_default();
                    parts
                        .entry(column.part.clone())
                        .or_default()
                        .extend(self.values(&text, column, profile));
                }
                Heading::Dspace { name, lang } => placed.extend(
                    cell::split(&text).into_iter().map(|text| (name.clone(), lang.clone(), text)),
                ),
                _ => {}
            }
        }
        for (column, parts) in &groups {
            for at in 0..parts.values().map(Vec::len).max().unwrap_or(0) {
                let mut entry = Entry {
                    qualifier: column.qualifier.clone(),
                    content: Content::default(),
                    lang: column.lang.clone(),
                };
                for (part, text) in parts.iter().filter_map(|(part, values)| {
                    Some((part, values.get(at).filter(|text| !text.is_empty())?))
                }) {
                    entry.content.set(part.as_deref(), text);
                }
                if let Some(field) =
                    profile.field(&column.field).filter(|_| self.appends_roles(column, profile))
                {
                    let (role, name) = split_qualifier(
                        &self.options.vocabularies,
                        field,
                        entry.text(),
                        false,
                        true,
                    );
                    entry = Entry::new(role, name);
                }
                fields.push(&column.field, entry);
            }
        }
        let crosswalk =
            Crosswalk { profile, vocabularies: &self.options.vocabularies, scheme: Scheme::Dspace };
        for (name, lang, text) in placed.iter().filter(|(_, _, text)| !text.is_empty()) {
            let arrival = Arrival { text, lang: lang.as_deref(), ..Arrival::default() };
            if !crosswalk.place(&mut fields, &arrival, |target| {
                target.eq_ignore_ascii_case(name).then_some(1)
            }) {
                fields.push(name, Entry { lang: lang.clone(), ..Entry::new(None, text) });
            }
        }
        fields
    }

    fn values(&self, text: &str, column: &Column, profile: &Profile) -> Vec<String> {
        let field = profile.field(&column.field);
        let is_contentdm = self.sheet.format == Format::Contentdm;
        let repeats = field.is_some_and(|field| {
            field.repeatable && field.slot(column.qualifier.as_deref()).repeatable
        });
        let mut values = match is_contentdm {
            true if repeats => text.split(';').map(|value| value.trim().to_owned()).collect(),
            true => vec![text.trim().to_owned()],
            false => cell::split(text),
        };
        let spec =
            field.and_then(|field| field.spec(column.qualifier.as_deref(), column.part.as_deref()));
        // Prose and coordinates have semicolons of their own.
        let is_list =
            repeats && spec.is_some_and(|spec| matches!(spec.kind, Kind::Text | Kind::Term));
        if let Some(separator) = self.options.separator.as_deref().filter(|_| is_list) {
            let pieces = values.iter().flat_map(|value| value.split(separator));
            values = pieces.map(|piece| piece.trim().to_owned()).collect();
        }
        if let Some(terms) =
            spec.and_then(|spec| self.options.vocabularies.get(spec.vocabulary.as_deref()?))
        {
            for value in &mut values {
                // A blank workbook's lists offer "English [eng]"; CONTENTdm has the label alone.
                let chosen = value.strip_suffix(']').and_then(|rest| rest.rsplit_once(" ["));
                let term = chosen.and_then(|(label, code)| {
                    terms.get(code).filter(|term| {
                        term.label == label || term.former_labels.iter().any(|old| old == label)
                    })
                });
                if let Some(term) = term.or_else(|| {
                    terms.resolve(value).filter(|term| is_contentdm && term.label == *value)
                }) {
                    value.clone_from(&term.code);
                }
            }
        }
        values
    }

    fn cell<'r>(&self, row: &'r [String], heading: &str) -> Option<&'r str> {
        let at = self.headings.iter().position(|own| own == heading)?;
        Some(row.get(at)?.trim()).filter(|cell| !cell.is_empty())
    }

    fn identify(&self, record: &mut Incoming, row: &[String]) {
        let is_global =
            |id: &&String| id.contains(':') || pattern!("^[0-9a-fA-F-]{36}$").is_match(id);
        record.source_id = match (self.sheet.format, &record.id) {
            (Format::Dspace, Some(id)) => {
                // DSpace's older ids count from 1 in every repository, so the handle prefix says
                // whose.
                let prefix =
                    self.cell(row, "collection").and_then(|handle| Some(handle.split_once('/')?.0));
                Some(format!(
                    "dspace:{}:{id}",
                    prefix.filter(|_| !is_global(&id)).unwrap_or_default()
                ))
            }
            (Format::Contentdm, _) => self.cell(row, "Reference URL").map(str::to_owned),
            (_, id) => id.as_ref().filter(is_global).filter(|_| record.revision.is_none()).cloned(),
        };
        if self.sheet.format == Format::Dspace {
            record.adopt_ark();
        }
    }

    fn attach_files(&mut self, record: &mut Incoming, row: &[String]) {
        let names_files = |heading: &str| {
            pattern!("^(?i-u:files?|file[ _]?names?|bundle:original)$").is_match(heading)
        };
        let cells = self.headings.iter().zip(row).filter(|(heading, _)| names_files(heading));
        for name in cells.flat_map(|(_, text)| cell::split(text)).filter(|name| !name.is_empty()) {
            match self.sheet.beside.attachment(&name) {
                Some(file) => {
                    self.attached_files += 1;
                    record.files.push(file);
                }
                None => {
                    self.missing_files.0 += 1;
                    self.missing_files.1.get_or_insert(name);
                }
            }
        }
    }

    fn report_files(&self, sink: &mut Sink) -> Result<(), Halt> {
        if self.attached_files > 0 {
            let attached = counted(self.attached_files, "file");
            sink.notice(self.sheet.name, format!("Found {attached} to attach."))?;
        }
        let (count, Some(first)) = &self.missing_files else { return Ok(()) };
        let (count, first) = (counted(*count, "file"), excerpt(first, 60));
        sink.notice(
            self.sheet.name,
            format!(
                "It names {count} that did not come with it, such as “{first}”. To attach files, \
                 put them in one folder or zip with the sheet."
            ),
        )
    }
}

fn dspace_columns(name: &str, lang: &Option<String>, profile: &Profile) -> Vec<Column> {
    let mappings = profile
        .mappings(Scheme::Dspace)
        .iter()
        .filter(|mapping| mapping.only != Some(Direction::Out));
    let mappings = mappings
        .filter(|mapping| mapping.targets.iter().any(|target| target.eq_ignore_ascii_case(name)));
    // A column also takes in values that go out elsewhere. It speaks only for those that it gets
    // back.
    let (own, other): (Vec<_>, Vec<_>) =
        mappings.partition(|mapping| mapping.targets[0].eq_ignore_ascii_case(name));
    let column = |mapping: &&catchword_rules::profile::Mapping| Column {
        field: mapping.selector.field.clone(),
        qualifier: mapping.selector.qualifier.clone(),
        lang: lang.clone(),
        part: profile
            .field(&mapping.selector.field)
            .and_then(|field| Some(field.parts.first()?.name.clone())),
    };
    if own.is_empty() {
        other.iter().take(1).map(column).collect()
    } else {
        own.iter().map(column).collect()
    }
}

/// How the `entry order` column names an entry's kind.
pub(super) fn order_key(entry: &Entry) -> String {
    let qualifier = entry.qualifier().unwrap_or_default();
    entry.lang.as_ref().map_or_else(|| qualifier.to_owned(), |lang| format!("{qualifier}[{lang}]"))
}

/// Deals entries out in the order of `keys`. Any that were added in the sheet come last.
fn reorder(fields: &mut Fields, field: &str, keys: &[String]) {
    let mut places: HashMap<&str, Vec<usize>> = HashMap::new();
    for (at, key) in keys.iter().enumerate().rev() {
        places.entry(key).or_default().push(at);
    }
    let entries = fields.take(field).into_iter().filter(|entry| !entry.content.is_empty());
    let mut placed: Vec<_> = entries
        .map(|entry| (places.get_mut(order_key(&entry).as_str()).and_then(Vec::pop), entry))
        .collect();
    placed.sort_by_key(|(place, _)| place.unwrap_or(usize::MAX));
    fields.set(field, placed.into_iter().map(|(_, entry)| entry).collect());
}
