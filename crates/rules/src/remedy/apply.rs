//! Applying a remedy to one record.

use super::choice::{Remedy, Treatment};
use super::problem::{Problem, Subject};
use crate::{Checker, Content, Entry, Field, Fields, Finding, Meaning, Selector};

impl Remedy {
    /// Returns whether the record had the problem, and has changed.
    pub fn apply(&self, checker: &Checker, fields: &mut Fields) -> bool {
        let problem = &self.problem;
        if problem.subject != Subject::Field && fields.get(&problem.field).is_empty() {
            return false;
        }
        if let Treatment::Accept { except } = &self.treatment {
            let applied = checker.apply_fixes_where(fields, |finding, fields| {
                let value = finding
                    .entry(fields)
                    .map_or("", |entry| problem.value_in(entry));
                problem.includes(finding, checker.profile, fields) && !except.contains(value)
            });
            checker.profile.arrange(fields);
            return applied > 0;
        }

        let mut findings = checker.check_rule(&problem.rule, fields);
        findings.retain(|finding| problem.includes(finding, checker.profile, fields));
        if findings.is_empty() {
            return false;
        }
        let before = fields.clone();
        let field = checker.profile.field(&problem.field);
        match (&self.treatment, field) {
            (Treatment::Give { value }, Some(field)) if problem.subject == Subject::Field => {
                add_entry(problem, field, value, fields);
            }
            (Treatment::Give { value }, _) => rewrite(problem, &findings, fields, |_| Some(value)),
            (Treatment::Map { values }, _) => {
                rewrite(problem, &findings, fields, |old| values.get(old));
            }
            (Treatment::Remove, _) => drop(take_entries(problem, field, &findings, fields)),
            (Treatment::Move { to }, _) => {
                let to = Selector::parse(to);
                if let Some(target) = checker.profile.field(&to.field) {
                    for entry in take_entries(problem, field, &findings, fields) {
                        push_new(fields, &to.field, moved(entry, field, target, &to));
                    }
                }
            }
            (Treatment::Accept { .. }, _) => {}
        }
        checker.profile.arrange(fields);
        *fields != before
    }
}

fn add_entry(problem: &Problem, field: &Field, value: &str, fields: &mut Fields) {
    // A record may need several subjects, and no subject has a semicolon.
    let is_list = field.slot.spec.means(Meaning::Subject);
    for text in value.split(|sign| is_list && sign == ';').map(str::trim) {
        if !text.is_empty() {
            let mut entry = Entry::with_content(problem.qualifier_in(field), Content::default());
            entry.content.set(field.first_part(), text);
            push_new(fields, &field.name, entry);
        }
    }
}

fn push_new(fields: &mut Fields, field: &str, entry: Entry) {
    if !fields.get(field).contains(&entry) {
        fields.push(field, entry);
    }
}

fn is_at_fault(findings: &[Finding], index: usize) -> bool {
    findings.iter().any(|finding| finding.index == Some(index))
}

fn rewrite<'a>(
    problem: &Problem,
    findings: &[Finding],
    fields: &mut Fields,
    new_text: impl Fn(&str) -> Option<&'a String>,
) {
    let mut entries = fields.get(&problem.field).to_vec();
    for (index, entry) in entries.iter_mut().enumerate() {
        let text = new_text(problem.value_in(entry)).filter(|_| is_at_fault(findings, index));
        let Some(text) = text else { continue };
        match problem.subject {
            Subject::Qualifier => entry.qualifier = Some(text.clone()),
            // A finding about an entry with parts as a whole does not say which to change.
            _ if problem.part.is_none() && entry.content.has_parts() => {}
            _ => entry.content.set(problem.part.as_deref(), text),
        }
    }
    fields.put_back(&problem.field, entries);
}

/// A known field that is at fault as a whole has too few entries, so it gives up none.
fn take_entries(
    problem: &Problem,
    field: Option<&Field>,
    findings: &[Finding],
    fields: &mut Fields,
) -> Vec<Entry> {
    let mut taken = Vec::new();
    for (index, entry) in fields.take(&problem.field).into_iter().enumerate() {
        if field.is_none() || is_at_fault(findings, index) {
            taken.push(entry);
        } else {
            fields.push(&problem.field, entry);
        }
    }
    taken
}

/// The entry as its new field takes it. No text is lost: parts without a place are joined.
fn moved(mut entry: Entry, source: Option<&Field>, target: &Field, to: &Selector) -> Entry {
    let keeps_qualifier = source.is_some_and(|source| source.qualifiers == target.qualifiers);
    if to.qualifier.is_some() || !keeps_qualifier {
        entry.qualifier.clone_from(&to.qualifier);
    }
    if target.parts.is_empty() && entry.content.has_parts() {
        let texts = match source {
            Some(source) => source.texts_in_order(&entry),
            None => entry.content.texts().collect(),
        };
        let texts: Vec<&str> = texts.into_iter().map(|(_, text)| text).collect();
        entry.content = Content::Text(texts.join("; "));
    }
    entry
}
