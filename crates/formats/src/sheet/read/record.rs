//! From one row to a record, with its profile, its id and what it speaks for.

use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

use catchword_rules::limits::{LimitExceeded, RECORD_PIECES};
use catchword_rules::{Entry, Meaning, Profile, pattern, withheld};

use super::fields::FieldsReader;
use super::original::keep_row;
use super::plan::{ColumnPlan, covered_by};
use super::sheet::{Origin, Sheet};
use super::visibility::VisibilityColumns;
use crate::column_target::ColumnTarget;
use crate::coverage::Coverage;
use crate::format::Format;
use crate::incoming::{Incoming, ReadProblem};
use crate::sheet::entry_order::{EntryOrder, reorder};
use crate::sheet::heading::Heading;
use crate::sheet::row::SheetRow;

pub(super) struct RowReader<'a> {
    sheet: &'a Sheet<'a>,
    /// For the profile that was asked for. It also says which column is `id`, and the like.
    usual_plan: Rc<ColumnPlan>,
    /// By profile, since each row may name its own.
    plans: HashMap<String, Rc<ColumnPlan>>,
    visibility: VisibilityColumns,
}

impl<'a> RowReader<'a> {
    pub(super) fn new(sheet: &'a Sheet<'a>) -> Self {
        let profile = &sheet.options.profile;
        let usual_plan = Rc::new(ColumnPlan::new(sheet, profile));
        let plans = HashMap::from([(profile.name.clone(), Rc::clone(&usual_plan))]);
        Self {
            sheet,
            usual_plan,
            plans,
            visibility: VisibilityColumns::among(&sheet.headings),
        }
    }

    pub(super) fn usual_plan(&self) -> &ColumnPlan {
        &self.usual_plan
    }

    /// Either way, the result has the row's cells.
    pub(super) fn read(&mut self, row: SheetRow) -> Result<Incoming, ReadProblem> {
        match self.record_of(&row) {
            Ok(record) => Ok(Incoming {
                row: row.cells,
                ..record
            }),
            Err(cause) => Err(ReadProblem {
                place: self.place_of(&row),
                cause,
                row: row.cells,
            }),
        }
    }

    fn place_of(&self, row: &SheetRow) -> String {
        format!("{}, row {}", self.sheet.file.name, row.number)
    }

    fn record_of(&mut self, row: &SheetRow) -> Result<Incoming, String> {
        let sheet = self.sheet;
        let cells = &row.cells;
        if count_separators(cells, sheet, &self.usual_plan) > RECORD_PIECES {
            return Err(LimitExceeded::Entries.to_string());
        }
        if row
            .unread
            .iter()
            .any(|&index| self.usual_plan.meanings.get(index) == Some(&Heading::Id))
        {
            return Err("The id is a formula that has no result. Type the id itself.".to_owned());
        }
        let profile_name = self.usual_plan.reserved_cell(&Heading::Profile, cells);
        let profile = sheet.options.profile_named(profile_name)?;
        let order = self.entry_order(cells)?;
        let revision = self.revision(cells)?;

        let plan = self.plan_for(profile);
        let mut fields = FieldsReader {
            sheet,
            plan: &plan,
            profile,
        }
        .read(cells);
        for (field, keys) in &order {
            reorder(&mut fields, field, keys);
        }
        let mut coverage = Coverage {
            columns: Arc::clone(&plan.covered),
            ordered: order.into_keys().collect(),
            implied: Vec::new(),
        };
        for meaning in row
            .unread
            .iter()
            .filter_map(|&index| plan.meanings.get(index))
        {
            for target in covered_by(meaning, sheet, profile) {
                Arc::make_mut(&mut coverage.columns).remove(&target);
            }
        }
        let mut record = Incoming {
            id: self.id(cells),
            revision,
            ..Incoming::new(self.place_of(row), profile, fields)
        };
        if matches!(sheet.origin, Origin::Template | Origin::Other) {
            coverage.implied = settle(&mut record, sheet);
            if self.visibility.withhold(cells) {
                let place = withheld::mark(profile, &mut record.fields);
                coverage.implied.push(ColumnTarget {
                    qualifier: place.qualifier,
                    ..ColumnTarget::bare(place.field)
                });
            }
            coverage
                .implied
                .retain(|target| !coverage.columns.contains(target));
            set_aside_extra_terms(&mut record, &plan);
        }
        for (column, address) in &row.links {
            if plan.meanings.get(*column) == Some(&Heading::Dropped) {
                continue;
            }
            let heading = sheet.headings.get(*column).map_or("", String::as_str);
            record
                .fields
                .push(&format!("{heading} (link)"), Entry::new(None, address));
        }
        record.coverage = Some(coverage);
        record.source_id = source_id(&record, cells, sheet);
        if sheet.dialect == Format::Dspace {
            record.adopt_ark();
            keep_row(&mut record, row, sheet, &plan);
        }
        Ok(record)
    }

    fn plan_for(&mut self, profile: &Profile) -> Rc<ColumnPlan> {
        if let Some(plan) = self.plans.get(&profile.name) {
            return Rc::clone(plan);
        }
        let plan = Rc::new(ColumnPlan::new(self.sheet, profile));
        self.plans.insert(profile.name.clone(), Rc::clone(&plan));
        plan
    }

    fn id(&self, cells: &[String]) -> Option<String> {
        match self.usual_plan.reserved_cell(&Heading::Id, cells)? {
            // DSpace marks a new item with a plus.
            "+" => None,
            id => Some(id.to_owned()),
        }
    }

    fn revision(&self, cells: &[String]) -> Result<Option<i32>, String> {
        let Some(text) = self.usual_plan.reserved_cell(&Heading::Revision, cells) else {
            return Ok(None);
        };
        match text.parse() {
            Ok(revision) => Ok(Some(revision)),
            Err(_) => Err(format!(
                "The revision “{text}” is not a whole number. Leave that column as it was \
                 exported."
            )),
        }
    }

    fn entry_order(&self, cells: &[String]) -> Result<EntryOrder, &'static str> {
        let Some(json) = self.usual_plan.reserved_cell(&Heading::EntryOrder, cells) else {
            return Ok(EntryOrder::new());
        };
        serde_json::from_str(json).or(Err("The “entry order” cell is damaged. Clear it."))
    }
}

/// Puts codes in place of labels, and returns where terms were added that follow from others.
fn settle(record: &mut Incoming, sheet: &Sheet) -> Vec<ColumnTarget> {
    let profile = Arc::clone(&record.profile);
    let mut absent = vec![Meaning::ResourceType, Meaning::Format, Meaning::License];
    absent.retain(|&meaning| profile.first(meaning, &record.fields).is_none());
    record.settle_terms(&sheet.options.vocabularies);
    let added = absent
        .into_iter()
        .flat_map(|meaning| profile.meaning(meaning, &record.fields));
    added
        .map(|value| ColumnTarget::of_entry(&value.field.name, value.entry, None))
        .collect()
}

/// Where splitting a cell gave several terms and there is room for one, the others are unknown.
fn set_aside_extra_terms(record: &mut Incoming, plan: &ColumnPlan) {
    for column in plan
        .columns
        .iter()
        .filter(|column| column.separator.is_some())
    {
        if let Some(target) = &column.target
            && record.fields.get(&target.field).len() > 1
            && record
                .profile
                .field(&target.field)
                .is_some_and(|field| !field.repeatable)
        {
            let mut entries = record.fields.take(&target.field);
            for extra in entries.drain(1..) {
                record.fields.push(&column.spare.field, extra);
            }
            record.fields.set(&target.field, entries);
        }
    }
}

/// Tells how many values a row has before any of them takes memory of its own.
fn count_separators(cells: &[String], sheet: &Sheet, plan: &ColumnPlan) -> usize {
    if cells.iter().map(String::len).sum::<usize>() <= RECORD_PIECES {
        return 0;
    }
    let usual = if sheet.is_contentdm() { ";" } else { "||" };
    let mut count = 0;
    for (cell, column) in cells.iter().zip(&plan.columns) {
        let in_json = cell.starts_with("[\"").then_some("\",");
        count += in_json
            .or(column.separator)
            .map_or(0, |own| cell.matches(own).count());
    }
    for cell in cells {
        count += cell.matches(usual).count();
        if let Some(chosen) = &sheet.options.separator {
            count += cell.matches(chosen.as_str()).count();
        }
    }
    count
}

/// What to recognize the record by when its source gives it again.
fn source_id(record: &Incoming, cells: &[String], sheet: &Sheet) -> Option<String> {
    if sheet.is_contentdm() {
        return sheet.cell(cells, "Reference URL").map(str::to_owned);
    }
    let id = record.id.as_deref()?;
    if sheet.dialect == Format::Dspace {
        // DSpace's older ids count from 1 in every repository, so the handle prefix says whose.
        let handle = sheet.cell(cells, "collection").unwrap_or_default();
        return match handle.split_once('/') {
            Some((prefix, _)) if !is_globally_unique(id) => Some(format!("dspace:{prefix}:{id}")),
            _ => Some(format!("dspace::{id}")),
        };
    }
    // An id that comes with a revision is Catchword's own.
    if record.revision.is_some() || !is_globally_unique(id) {
        return None;
    }
    Some(id.to_owned())
}

/// A URI or a UUID, as opposed to a row's number.
fn is_globally_unique(id: &str) -> bool {
    id.contains(':') || pattern!("^[0-9a-fA-F-]{36}$").is_match(id)
}
