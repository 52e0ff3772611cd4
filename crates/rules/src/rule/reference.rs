//! The rule reference in `docs/rules.md`, written from the rules themselves.

use super::{ALL, Rule};
use crate::{Profile, Severity};

const INTRODUCTION: &str = "\
# Rules

<!-- Generated from crates/rules/src/rule. To refresh: catchword rules > docs/rules.md -->

A draft always saves, and shows its findings. Submitting and publishing need zero errors; a warning
never blocks. A **safe** fix keeps the meaning and can be applied in bulk. Any other fix is a
suggestion that a person accepts. Nothing is fixed unasked.

A [profile](profiles.md) turns rules on and sets their severity. A supervisor can accept a warning
on one value, which then stays quiet until that value changes. Examples are written
`field.qualifier = value`, with `|` before each part.
";

impl Rule {
    /// The shipped profiles that turn this rule on, each with its severity.
    pub fn uses(&self) -> impl Iterator<Item = (&'static Profile, Severity)> {
        Profile::shipped().iter().filter_map(|profile| {
            let (_, severity) = profile.rules.iter().find(|(rule, _)| rule.name == self.name)?;
            Some((profile.as_ref(), *severity))
        })
    }
}

pub fn markdown() -> String {
    let row = |rule: &&Rule| {
        let severity = |profile: &Profile| {
            rule.uses()
                .find(|(user, _)| user.name == profile.name)
                .map_or("", |(_, level)| level.code())
        };
        let severities: Vec<_> =
            Profile::shipped().iter().map(|profile| severity(profile)).collect();
        format!("| [`{0}`](#{0}) | {1} | {2} |\n", rule.name, rule.title, severities.join(" | "))
    };
    let section = |rule: &&Rule| {
        let Rule { name, reason, bad, good, .. } = rule;
        format!(
            "\n## {name}\n\n{reason}\n\nFlagged:\n\n```text\n{bad}\n```\n\nPasses:\n\n```text\n{good}\n```\n"
        )
    };
    let names: Vec<_> =
        Profile::shipped().iter().map(|profile| format!("`{}`", profile.name)).collect();
    let heading = format!(
        "| Rule | Finds | {} |\n|---|---|{}\n",
        names.join(" | "),
        "---|".repeat(names.len())
    );
    let (rows, sections): (String, String) =
        (ALL.iter().map(row).collect(), ALL.iter().map(section).collect());
    format!("{INTRODUCTION}\n{heading}{rows}{sections}")
}
