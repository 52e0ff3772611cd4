//! The guidelines, instruction by instruction. `tests/instructions/README.md` explains the tables.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use catchword_rules::{Fields, Finding};
use serde::Deserialize;

use crate::outcomes::assert_none;
use crate::setup::{check_outline, checker, shipped};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Table {
    profile: String,
    instruction: Vec<Instruction>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Instruction {
    says: String,
    rule: Option<String>,
    wrong: Option<String>,
    right: Option<String>,
    fixed: Option<String>,
    missed: Option<String>,
    person: Option<String>,
    elsewhere: Option<String>,
}

fn tables() -> Vec<Table> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/instructions");
    let mut tables = Vec::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.extension().is_some_and(|ending| ending == "toml") {
            let text = fs::read_to_string(&path).unwrap();
            tables.push(toml::from_str(&text).unwrap_or_else(|error| panic!("{path:?}: {error}")));
        }
    }
    tables
}

/// An outline shows a field or two, and what else a record needs is beside its point.
fn findings_about(
    profile: &str,
    rule: Option<&str>,
    outline: &str,
    shown: &Fields,
) -> Vec<Finding> {
    let mut findings = check_outline(&checker(profile), outline);
    findings.retain(|finding| {
        let is_about_a_lack = ["required", "if-applicable"].contains(&finding.rule);
        let is_the_point = Some(finding.rule) == rule && !shown.get(&finding.field).is_empty();
        !is_about_a_lack || is_the_point
    });
    findings
}

fn arranged(profile: &str, outline: &str) -> Fields {
    let mut fields = Fields::from_outline(outline);
    shipped(profile).arrange(&mut fields);
    fields
}

fn try_rule(profile: &str, instruction: &Instruction, rule: &str) -> Result<(), String> {
    let wrong = instruction.wrong.as_deref().ok_or("no wrong value")?;
    let right = instruction.right.as_deref().ok_or("no right value")?;
    let shown = Fields::from_outline(&format!("{wrong}\n{right}"));
    if let Some(finding) = findings_about(profile, Some(rule), right, &shown).first() {
        return Err(format!("the right value gets: {}", finding.message));
    }
    let findings = findings_about(profile, Some(rule), wrong, &shown);
    let Some(finding) = findings.iter().find(|finding| finding.rule == rule) else {
        return Err(format!("{rule} passes the wrong value"));
    };
    if let Some(fixed) = &instruction.fixed {
        let mut fields = arranged(profile, wrong);
        finding.apply(&mut fields);
        if fields != arranged(profile, fixed) {
            return Err(format!("the fix is {:?}", finding.fix));
        }
    }
    Ok(())
}

fn try_miss(profile: &str, instruction: &Instruction) -> Result<(), String> {
    let wrong = instruction.wrong.as_deref().ok_or("no wrong value")?;
    match findings_about(profile, None, wrong, &Fields::default()).first() {
        Some(finding) => Err(format!("it is no longer missed: {}", finding.rule)),
        None => Ok(()),
    }
}

fn try_instruction(profile: &str, instruction: &Instruction) -> Result<(), String> {
    let Instruction {
        rule,
        missed,
        person,
        elsewhere,
        ..
    } = instruction;
    match (rule, missed, person, elsewhere) {
        (Some(rule), None, None, None) => try_rule(profile, instruction, rule),
        (None, Some(_), None, None) => try_miss(profile, instruction),
        (None, None, Some(_), None) | (None, None, None, Some(_)) => Ok(()),
        _ => Err("it needs one of rule, missed, person and elsewhere".to_owned()),
    }
}

#[test]
fn each_instruction_is_checked_as_its_table_says() {
    let mut wrong = Vec::new();
    for table in tables() {
        for instruction in &table.instruction {
            if let Err(fault) = try_instruction(&table.profile, instruction) {
                wrong.push(format!("{} “{}”: {fault}", table.profile, instruction.says));
            }
        }
    }
    assert_none(wrong);
}

#[derive(Debug, Default)]
struct Tally {
    caught: usize,
    missed: usize,
    for_a_person: usize,
    elsewhere: usize,
}

#[test]
fn nineteen_in_twenty_checkable_instructions_have_a_rule() {
    let mut tallies = BTreeMap::<String, Tally>::new();
    for table in tables() {
        let tally = tallies.entry(table.profile).or_default();
        for instruction in table.instruction {
            tally.caught += usize::from(instruction.rule.is_some());
            tally.missed += usize::from(instruction.missed.is_some());
            tally.for_a_person += usize::from(instruction.person.is_some());
            tally.elsewhere += usize::from(instruction.elsewhere.is_some());
        }
    }
    println!("{tallies:#?}");
    for (profile, tally) in &tallies {
        assert!(tally.caught >= 19 * tally.missed, "{profile}: {tally:?}");
    }
}
