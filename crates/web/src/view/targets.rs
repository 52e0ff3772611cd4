//! The places that a column can go to, as people search for them and type them.

use catchword_formats::sheet;
use catchword_rules::text::{excerpt, plain_words};
use catchword_rules::{Fields, Profile, Selector, Vocabularies};

use crate::http::{Problem, Result};

/// A profile's fields, qualifiers, roles and parts.
pub struct Targets<'a> {
    profile: &'a Profile,
    vocabularies: &'a Vocabularies,
    /// Each as a heading, such as `creator.pht`, with its label, such as "Creator: Photographer".
    all: Vec<(String, String)>,
}

impl<'a> Targets<'a> {
    pub fn of(profile: &'a Profile, vocabularies: &'a Vocabularies) -> Self {
        let by_field = sheet::targets(profile, vocabularies);
        Self {
            profile,
            vocabularies,
            all: by_field.into_iter().flat_map(|(_, own)| own).collect(),
        }
    }

    /// A heading that is not on the list stands for itself.
    pub fn label<'b>(&'b self, heading: &'b str) -> &'b str {
        let listed = self.all.iter().find(|(own, _)| own == heading);
        listed.map_or(heading, |(_, label)| label)
    }

    /// The labels in which each typed word begins a word, the plainest first.
    pub fn search(&self, typed: &str) -> Vec<&str> {
        let typed = plain_words(typed);
        let mut labels = Vec::new();
        for (_, label) in &self.all {
            let words = plain_words(label);
            let mut wanted = typed.split_whitespace();
            if wanted.all(|start| words.split(' ').any(|word| word.starts_with(start))) {
                labels.push(label.as_str());
            }
        }
        if typed.is_empty() {
            labels.dedup_by_key(|label| label.split(':').next());
        } else {
            labels.sort_by_key(|label| label.matches(':').count());
        }
        labels
    }

    /// The heading for a label from the list, or for a heading that someone typed.
    pub fn heading<'b>(&'b self, typed: &'b str) -> Result<&'b str> {
        let mut all = self.all.iter();
        let listed =
            all.find(|(heading, label)| heading == typed || label.eq_ignore_ascii_case(typed));
        if let Some((heading, _)) = listed {
            return Ok(heading);
        }
        if !matches!(typed, "id" | "revision" | "profile") {
            self.entry_in(typed)?;
        }
        Ok(typed)
    }

    /// The field and the qualifier of a target.
    pub fn selector(&self, typed: &str) -> Result<Selector> {
        let fields = self.entry_in(self.heading(typed)?)?;
        let (field, entry) = fields.entries().next().ok_or_else(|| self.unknown(typed))?;
        Ok(Selector {
            field: field.to_owned(),
            qualifier: entry.qualifier.clone(),
        })
    }

    /// What a value under this heading would make of an empty record.
    fn entry_in(&self, heading: &str) -> Result<Fields> {
        let mut fields = Fields::default();
        sheet::parse_constant(heading, "-", self.profile, self.vocabularies, &mut fields)
            .map_err(|_| self.unknown(heading))?;
        for (name, entry) in fields.entries() {
            let qualifiers = self
                .profile
                .field(name)
                .and_then(|field| field.qualifiers.as_deref());
            if let Some(code) = entry.qualifier()
                && self.vocabularies.term(qualifiers, code).is_none()
            {
                return Err(self.unknown(heading));
            }
        }
        Ok(fields)
    }

    fn unknown(&self, typed: &str) -> Problem {
        Problem::invalid(format!(
            "“{}” is not a field of {}. Type part of a field's name, and choose from the list.",
            excerpt(typed, 60),
            self.profile.label
        ))
    }
}
