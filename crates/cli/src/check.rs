//! `catchword check`.

use std::collections::BTreeMap;
use std::io::{self, BufWriter, Write};

use anyhow::Result;
use catchword_formats::Incoming;
use catchword_rules::text::{counted, excerpt, grouped};
use catchword_rules::{Checker, Fields, Finding, Severity, Vocabularies, completeness};
use clap::Args;
use rayon::iter::{IntoParallelIterator, ParallelIterator};
use serde::Serialize;

use crate::reading::Reading;
use crate::{FAILED, FAULTS_FOUND};

#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    reading: Reading,
    /// Print one JSON object a record
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Report<'a> {
    place: &'a str,
    profile: &'a str,
    completeness: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    level: Option<String>,
    fields: &'a Fields,
    findings: &'a [Finding],
}

pub fn run(options: &Options) -> Result<u8> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    let (mut records, mut totals) = (0_u64, BTreeMap::<(Severity, &str), i64>::new());
    let problems = options.reading.each_batch(|batch| {
        let checked = batch.into_par_iter().map(|record| check(&record, options.json));
        for (findings, text) in checked.collect::<io::Result<Vec<_>>>()? {
            records += 1;
            for finding in findings {
                *totals.entry((finding.severity, finding.rule)).or_default() += 1;
            }
            out.write_all(&text)?;
        }
        Ok(())
    })?;
    if !options.json && (records > 0 || problems == 0) {
        write_totals(&mut out, records, &totals)?;
    }
    out.flush()?;
    let has_errors = totals.keys().any(|(severity, _)| *severity == Severity::Error);
    Ok(if problems > 0 {
        FAILED
    } else if has_errors {
        FAULTS_FOUND
    } else {
        0
    })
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
    let Incoming { place, profile, fields, .. } = record;
    let level = completeness::standing(profile, fields).map(|standing| standing.name);
    let report = Report {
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
        let entry = finding.index.map(|index| format!(" {}", index + 1)).unwrap_or_default();
        let (severity, field) = (finding.severity.code(), printable(&finding.field));
        writeln!(
            out,
            "  {severity}: {field}{entry}: {} [{}]",
            printable(&finding.message),
            finding.rule
        )?;
        if let Some((fix, entry)) = finding.fix.as_ref().zip(finding.entry(&record.fields)) {
            let qualifier =
                fix.qualifier.as_ref().map(|code| format!("({code}) ")).unwrap_or_default();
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
    for ((severity, rule), count) in &lines {
        writeln!(out, "{:>9}  {:<8} {rule}", grouped(**count), severity.code())?;
    }
    let sum = |wanted| {
        lines
            .iter()
            .filter(|((severity, _), _)| *severity == wanted)
            .map(|(_, count)| **count)
            .sum::<i64>()
    };
    writeln!(
        out,
        "{}: {}, {}.",
        counted(records, "record"),
        counted(sum(Severity::Error), "error"),
        counted(sum(Severity::Warning), "warning")
    )
}
