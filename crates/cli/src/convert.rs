//! `catchword convert`.

use anyhow::Result;
use catchword_formats::{ExportOptions, Exporter, Outgoing};
use catchword_rules::Vocabularies;
use clap::Args;

use crate::exit::{FAILED, SUCCEEDED};
use crate::output::{OutputArguments, OutputFile};
use crate::reading::{InputArguments, ReadOutcome};

#[derive(Args)]
pub struct ConvertArguments {
    #[command(flatten)]
    input: InputArguments,
    #[command(flatten)]
    output: OutputArguments,
}

fn start(output: &OutputArguments) -> Result<(OutputFile, Exporter<'static>)> {
    let (output_file, out) = output.open()?;
    let options = ExportOptions {
        raw: output.raw,
        open_file: None,
    };
    Ok((output_file, Exporter::new(output.to, out, options)?))
}

pub fn run(arguments: &ConvertArguments) -> Result<u8> {
    let ConvertArguments { input, output } = arguments;
    let vocabularies = Vocabularies::shipped();
    // Output starts with the first record, so unreadable input leaves no empty document.
    let mut started = None;
    let ReadOutcome { problems, fixes } = input.each_record(|mut record| {
        if !output.to.has_ids() {
            record.keep_foreign_id();
        }

        let (_, exporter) = match &mut started {
            Some(started) => started,
            none => none.insert(start(output)?),
        };
        let outgoing = Outgoing {
            id: record.id.as_deref(),
            revision: record.revision,
            source_id: record.source_id.as_deref(),
            ..Outgoing::new(&record.profile, &record.fields)
        };
        Ok(exporter.write(&outgoing, vocabularies)?)
    })?;

    let (output_file, exporter) = match started {
        Some(started) => started,
        None if problems > 0 => return Ok(FAILED),
        None => start(output)?,
    };
    let summary = exporter.finish()?;
    output_file.keep()?;
    output.report(&summary);
    if let Some(fixes) = fixes {
        let kind = if input.fixes_only_safely() {
            "Safe fixes"
        } else {
            "Fixes"
        };
        eprintln!("{kind} applied: {fixes}.");
    }
    Ok(if problems > 0 { FAILED } else { SUCCEEDED })
}
