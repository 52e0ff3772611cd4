//! Records in MARC's syntax that are not MARC 21 descriptions of an item.

use super::record::{LEADER_TYPE, MarcRecord};

/// UNIMARC has the same syntax and other tags: its title is in 200, which MARC 21 does not define.
pub(super) fn require_marc_21(has_tag: impl Fn(&str) -> bool) -> Result<(), String> {
    if has_tag("200") && !has_tag("245") {
        return Err(
            "This is UNIMARC, whose tags mean other things than MARC 21's. Export it as \
            MARC 21 or Dublin Core, or convert it with MarcEdit."
                .to_owned(),
        );
    }
    Ok(())
}

/// The error names the kind of record that it is instead.
pub(super) fn require_bibliographic(record: &MarcRecord) -> Result<(), String> {
    let kind = match record.leader_at(LEADER_TYPE) {
        'z' => "an authority",
        'u' | 'v' | 'x' | 'y' => "a holdings",
        'w' => "a classification",
        _ => return Ok(()),
    };
    let heading = match record.main_entry().and_then(|field| field.first('a')) {
        Some(heading) => format!(" (“{heading}”)"),
        None => String::new(),
    };
    Err(format!(
        "This is {kind} record{heading}, not a bibliographic one, so it describes no item."
    ))
}
