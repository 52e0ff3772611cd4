//! `catchword check`.

use std::collections::BTreeMap;
use std::io::{self, BufWriter, Write};

use anyhow::Result;
use catchword_formats::Incoming;
use catchword_rules::text::{counted, excerpt, grouped};
use catchword_rules::{Checker, Entry, Fields, Finding, Severity, Vocabularies, completeness};
use clap::Args;
use rayon::iter::{IntoParallelIterator, ParallelIterator};
use serde::Serialize;

use crate::exit::{FAILED, FAULTS_FOUND, SUCCEEDED};
use crate::reading::{InputArguments, ReadOutcome};

#[derive(Args)]
pub struct CheckArguments {
    #[command(flatten)]
    input: InputArguments,
    /// Print one JSON object a record
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct CheckedRecord<'a> {
    place: &'a str,
    profile: &'a str,
    completeness: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    level: Option<String>,
    fields: &'a Fields,
    findings: &'a [Finding],
}

pub fn run(arguments: &CheckArguments) -> Result<u8> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    let mut records = 0;
    let mut totals = BTreeMap::<(Severity, &str), i64>::new();
    let ReadOutcome { problems, .. } = arguments.input.each_batch(|batch| {
        let checked = batch
            .into_par_iter()
            .map(|record| check(&record, arguments.json));
        for (findings, text) in checked.collect::<io::Result<Vec<_>>>()? {
            records += 1;
            for finding in findings {
                *totals.entry((finding.severity, finding.rule)).or_default() += 1;
            }
            out.write_all(&text)?;
        }
        Ok(())
    })?;
    if !arguments.json && (records > 0 || problems == 0) {
        write_totals(&mut out, records, &totals)?;
    }
    out.flush()?;
    let has_errors = totals
        .keys()
        .any(|(severity, _)| *severity == Severity::Error);
    if problems > 0 {
        return Ok(FAILED);
    }
    Ok(if has_errors { FAULTS_FOUND } else { SUCCEEDED })
}

/// A record's findings, and what to print of it.
fn check(record: &Incoming, as_json: bool) -> io::Result<(Vec<Finding>, Vec<u8>)> {
    let findings = Checker::new(&record.profile, Vocabularies::shipped()).check(&record.fields);
    let mut text = Vec::with_capacity(1 << 12);
    if as_json {
        write_json(&mut text, record, &findings)?;
    } else {
        write_findings(&mut text, record, &findings)?;
    }
    Ok((findings, text))
}

fn write_json(out: &mut impl Write, record: &Incoming, findings: &[Finding]) -> io::Result<()> {
    let Incoming {
        place,
        profile,
        fields,
        ..
    } = record;
    let level = completeness::reached_level(profile, fields).map(|level| level.name);
    let report = CheckedRecord {
        place,
        profile: &profile.name,
        completeness: completeness::score(profile, fields),
        level,
        fields,
        findings,
    };
    serde_json::to_writer(&mut *out, &report)?;
    writeln!(out)
}

/// One line of text that cannot steer a terminal.
fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}

fn write_findings(out: &mut impl Write, record: &Incoming, findings: &[Finding]) -> io::Result<()> {
    if findings.is_empty() {
        return Ok(());
    }
    let title = record.profile.title(&record.fields).unwrap_or("[Untitled]");
    writeln!(out, "{}: {}", record.place, printable(&excerpt(title, 70)))?;
    for finding in findings {
        let entry = finding
            .index
            .map(|index| format!(" {}", index + 1))
            .unwrap_or_default();
        let severity = finding.severity.code();
        let field = printable(&finding.field);
        writeln!(
            out,
            "  {severity}: {field}{entry}: {} [{}]",
            printable(&finding.message),
            finding.rule
        )?;
        if let Some(fix) = &finding.fix {
            let nothing = Entry::default();
            let entry = finding.entry(&record.fields).unwrap_or(&nothing);
            let qualifier = fix
                .qualifier
                .as_ref()
                .map(|code| format!("({code}) "))
                .unwrap_or_default();
            let outcome = fix
                .outcome(entry, |_, text| excerpt(text, 200))
                .unwrap_or_else(|| "remove it".to_owned());
            writeln!(
                out,
                "    {}: {qualifier}{}",
                if fix.safe { "safe fix" } else { "suggestion" },
                printable(&outcome)
            )?;
        }
    }
    writeln!(out)
}

fn write_totals(
    out: &mut impl Write,
    records: u64,
    totals: &BTreeMap<(Severity, &str), i64>,
) -> io::Result<()> {
    let mut lines: Vec<_> = totals.iter().collect();
    lines.sort_by_key(|((severity, _), count)| (*severity, -**count));
    let mut errors = 0;
    let mut warnings = 0;
    for ((severity, rule), count) in &lines {
        if *severity == Severity::Error {
            errors += **count;
        } else {
            warnings += **count;
        }
        writeln!(
            out,
            "{:>9}  {:<8} {rule}",
            grouped(**count),
            severity.code()
        )?;
    }
    writeln!(
        out,
        "{}: {}, {}.",
        counted(records, "record"),
        counted(errors, "error"),
        counted(warnings, "warning")
    )
}
