//! Keeping a row of DSpace's batch CSV, so that it can go back as it came.

use super::plan::ColumnPlan;
use super::sheet::Sheet;
use crate::dspace::{OriginalColumn, OriginalRow};
use crate::incoming::Incoming;
use crate::sheet::cell;
use crate::sheet::heading::Heading;
use crate::sheet::row::{SheetRow, cell_at};

/// A column that was not read is not kept, so that an export leaves it alone in DSpace.
pub(super) fn keep_row(record: &mut Incoming, row: &SheetRow, sheet: &Sheet, plan: &ColumnPlan) {
    let mut original = OriginalRow {
        id: record.id.clone(),
        columns: Vec::new(),
    };
    for (index, (heading, meaning)) in sheet.headings.iter().zip(&plan.meanings).enumerate() {
        let mut column = OriginalColumn {
            heading: heading.clone(),
            values: cell::split(cell_at(&row.cells, index)),
            ..OriginalColumn::default()
        };
        column.values.retain(|value| !value.is_empty());
        match meaning {
            _ if row.unread.contains(&index) => continue,
            Heading::Known(_) | Heading::Unknown(_) if column.values.is_empty() => {}
            Heading::Known(target) | Heading::Unknown(target) => {
                column.target = Some(target.clone());
            }
            Heading::Dspace { name, lang } if sheet.options.mapped_target(heading).is_some() => {
                column.read_as = Some(format!("{name}[{}]", lang.as_deref().unwrap_or_default()));
            }
            Heading::Dspace { .. } => {}
            _ => continue,
        }
        original.add(column);
    }
    original.attach_to(&mut record.fields);
}
