//! Several dates that turn out to be one range.

use super::bounds::Bounds;

/// `1939/1945` for `{1939..1945}` or `{1939..1944,1945}`. `None` if the set has a gap.
pub(crate) fn as_one_range(edtf: &str) -> Option<String> {
    let members = edtf.strip_prefix('{')?.strip_suffix('}')?;
    let mut next_day = None;
    for member in members.split(',') {
        let (first, last) = member.split_once("..").unwrap_or((member, member));
        let start = Bounds::of_plain(first)?.earliest;
        if next_day.is_some() && start != next_day {
            return None;
        }
        next_day = Some(Bounds::of_plain(last)?.latest?.next()?);
    }
    let (first, _) = members.split_once([',', '.'])?;
    let (_, last) = members.rsplit_once([',', '.'])?;
    Some(format!("{first}/{last}"))
}
