//! The targets in a profile's MARC mappings.

use catchword_rules::Profile;
use catchword_rules::profile::Scheme;

use super::record::{DataField, Subfield};

/// Stands in a target for the entry's qualifier.
pub(super) const QUALIFIER: &str = "{qualifier}";

/// A mapping's target, such as `650 #7 $a $2=lcgft` or `035 ## $a(OCoLC)`.
pub(super) struct MarcTarget<'a> {
    pub tag: &'a str,
    /// `*` is any. A blank, which a mapping spells `#`, is a space.
    pub indicators: [char; 2],
    /// The subfields that hold the value. There is at least one.
    pub codes: Vec<char>,
    /// What the value starts with.
    pub prefix: &'a str,
    pub constants: Vec<ConstantSubfield<'a>>,
}

/// A subfield that goes with a value, such as `$2=lcgft`.
pub(super) struct ConstantSubfield<'a> {
    pub code: char,
    /// A set text, or [`QUALIFIER`].
    pub text: &'a str,
}

impl<'a> MarcTarget<'a> {
    /// None for a target that is no data field, such as `leader/06`.
    pub(super) fn parse(text: &'a str) -> Option<Self> {
        let mut pieces = text.split(" $");
        let (tag, indicators) = pieces.next()?.split_once(' ')?;
        let mut indicators = indicators
            .chars()
            .map(|sign| if sign == '#' { ' ' } else { sign });
        let mut target = Self {
            tag,
            indicators: [indicators.next()?, indicators.next()?],
            codes: Vec::new(),
            prefix: "",
            constants: Vec::new(),
        };
        for piece in pieces {
            let code = piece.chars().next()?;
            let rest = piece.get(1..)?;
            if let Some(text) = rest.strip_prefix('=') {
                target.constants.push(ConstantSubfield { code, text });
                continue;
            }
            target.codes.push(code);
            if !rest.is_empty() {
                target.prefix = rest;
            }
        }
        if target.codes.is_empty() {
            None
        } else {
            Some(target)
        }
    }

    /// How well this matches one subfield of a field: the more that it pins down, the better.
    pub(super) fn closeness(&self, field: &DataField, subfield: &Subfield) -> Option<u8> {
        if self.tag != field.tag
            || !self.codes.contains(&subfield.code)
            || !subfield.text.starts_with(self.prefix)
        {
            return None;
        }
        let mut score = if self.prefix.is_empty() { 2 } else { 6 };
        for (wanted, found) in self.indicators.into_iter().zip(field.indicators) {
            match wanted {
                _ if wanted == found => score += 1,
                // A blank in a mapping is what to write; on the way in, any indicator will do.
                '*' | ' ' => {}
                // Theirs say how a title files, not what kind of title it is.
                _ if matches!(self.tag, "245" | "730") => {}
                _ => return None,
            }
        }
        for constant in &self.constants {
            match field.first(constant.code) {
                found if constant.text == QUALIFIER => score += u8::from(found.is_some()),
                Some(found) if found.trim_end_matches('.') == constant.text => score += 3,
                _ => return None,
            }
        }
        Some(score)
    }
}

/// Those of a profile's targets that are in fields with this tag.
pub(super) fn targets_for<'a>(tag: &str, profile: &'a Profile) -> Vec<MarcTarget<'a>> {
    let mut targets = Vec::new();
    for mapping in profile.mappings(Scheme::Marc) {
        for target in mapping
            .targets
            .iter()
            .filter(|target| target.starts_with(tag))
        {
            targets.extend(MarcTarget::parse(target));
        }
    }
    targets
}

/// Among equals, the last.
pub(super) fn closest_target<'a>(
    targets: &'a [MarcTarget<'a>],
    field: &DataField,
    subfield: &Subfield,
) -> Option<&'a MarcTarget<'a>> {
    let matching = targets
        .iter()
        .filter(|target| target.closeness(field, subfield).is_some());
    matching.max_by_key(|target| target.closeness(field, subfield))
}
