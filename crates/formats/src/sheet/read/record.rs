//! From one row to a record, with its profile, its id and what it speaks for.

use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

use catchword_rules::limits::{LimitExceeded, RECORD_PIECES};
use catchword_rules::{Profile, pattern};

use super::fields::FieldsReader;
use super::plan::ColumnPlan;
use super::sheet::Sheet;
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
        if count_separators(cells, sheet) > RECORD_PIECES {
            return Err(LimitExceeded::Entries.to_string());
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
        let coverage = Coverage {
            columns: Arc::clone(&plan.covered),
            ordered: order.into_keys().collect(),
        };
        let mut record = Incoming {
            id: self.id(cells),
            revision,
            coverage: Some(coverage),
            ..Incoming::new(self.place_of(row), profile, fields)
        };
        record.source_id = source_id(&record, cells, sheet);
        if sheet.dialect == Format::Dspace {
            record.adopt_ark();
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

/// Tells how many values a row has before any of them takes memory of its own.
fn count_separators(cells: &[String], sheet: &Sheet) -> usize {
    let usual = if sheet.is_contentdm() { ";" } else { "||" };
    let mut count = 0;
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
