//! A fix in words, so that nobody accepts one unseen.

use crate::text::excerpt;
use crate::{Entry, Fields, Finding, Profile, Vocabularies};

impl Finding {
    /// Such as "Change to “1846~”" or "Remove it", with labels in place of codes. `None` if it has
    /// no fix. `fields` is the record that was checked.
    pub fn describe_fix(
        &self,
        profile: &Profile,
        vocabularies: &Vocabularies,
        fields: &Fields,
    ) -> Option<String> {
        let fix = self.fix.as_ref()?;
        let nothing = Entry::default();
        let entry = self.entry(fields).unwrap_or(&nothing);
        let field = profile.field(&self.field);
        let qualifier = fix.qualifier.as_deref().or(entry.qualifier());
        let outcome = fix.outcome(entry, |part, text| {
            let spec = field.and_then(|field| field.spec(qualifier, part));
            let label = vocabularies.label(spec.and_then(|spec| spec.vocabulary.as_deref()), text);
            // Where the label was typed in place of the code, it would seem no change at all.
            if entry.content.get(part) == Some(label) {
                text.to_owned()
            } else {
                label.to_owned()
            }
        });
        let Some(text) = outcome else {
            return Some("Remove it".to_owned());
        };
        let qualifiers = field.and_then(|field| field.qualifiers.as_deref());
        if self.rule == "agent-incomplete" {
            let role = fix.qualifier.as_deref();
            let role = role.map(|code| vocabularies.label(qualifiers, code));
            return Some(describe_completion(role, &text));
        }
        let mut words = Vec::new();
        words.extend(
            fix.qualifier
                .as_deref()
                .map(|code| vocabularies.label(qualifiers, code)),
        );
        words.push(&text);
        words.retain(|text| !text.is_empty());
        let verb = match self.index {
            None => "Add",
            Some(_) => "Change to",
        };
        Some(format!("{verb} “{}”", excerpt(&words.join(": "), 160)))
    }
}

/// Names what is filled in, since a role and a type side by side read like a field and its value.
fn describe_completion(role: Option<&str>, agent_type: &str) -> String {
    match role {
        None => format!("Set the type to “{agent_type}”"),
        Some(role) if agent_type.is_empty() => format!("Set the role to “{role}”"),
        Some(role) => format!("Set the role to “{role}” and the type to “{agent_type}”"),
    }
}
