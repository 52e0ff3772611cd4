//! The rule reference in `docs/rules.md`, written from the rules themselves.

use crate::rule_book::{ALL, Rule};
use crate::{Profile, Severity};

const INTRODUCTION: &str = "\
# Rules

<!-- Generated from crates/rules/src/rule_book. To refresh: catchword rules > docs/rules.md -->

A draft always saves, and shows its findings. Submitting and publishing need zero errors; a warning
never blocks. A **safe** fix keeps the meaning and can be applied in bulk. Any other fix is a
suggestion that a person accepts. Nothing is fixed unasked.

A [profile](profiles.md) turns rules on and sets their severity. A supervisor can accept a warning
on one value, which then stays quiet until that value changes, or turn it off for a collection.
Examples are written `field.qualifier = value`, with `|` before each part and `---` before another record.
";

impl Rule {
    /// The shipped profiles that turn this rule on, each with its severity.
    pub fn uses(&self) -> impl Iterator<Item = (&'static Profile, Severity)> {
        let profiles = Profile::shipped().iter();
        profiles.filter_map(|profile| Some((profile.as_ref(), severity_in(profile, self)?)))
    }
}

fn severity_in(profile: &Profile, rule: &Rule) -> Option<Severity> {
    let (_, severity) = profile
        .rules
        .iter()
        .find(|(own, _)| own.name == rule.name)?;
    Some(*severity)
}

/// Markdown: a table of the rules by shipped profile, and then a section for each rule.
pub fn reference() -> String {
    let mut page = format!("{INTRODUCTION}\n{}", table_heading());
    for rule in ALL {
        page += &table_row(rule);
    }
    for rule in ALL {
        page += &section(rule);
    }
    page
}

fn table_heading() -> String {
    let mut names = String::from("| Rule | Finds |");
    let mut line = String::from("|---|---|");
    for profile in Profile::shipped() {
        names += &format!(" `{}` |", profile.name);
        line += "---|";
    }
    format!("{names}\n{line}\n")
}

fn table_row(rule: &Rule) -> String {
    let Rule { name, title, .. } = rule;
    let mut row = format!("| [`{name}`](#{name}) | {title} |");
    for profile in Profile::shipped() {
        let severity = severity_in(profile, rule).map_or("", Severity::code);
        row += &format!(" {severity} |");
    }
    row + "\n"
}

fn section(rule: &Rule) -> String {
    let Rule {
        name,
        reason,
        bad,
        good,
        ..
    } = rule;
    format!(
        "\n## {name}\n\n{reason}\n\n\
         Flagged:\n\n```text\n{bad}\n```\n\n\
         Passes:\n\n```text\n{good}\n```\n"
    )
}
