//! The `catchword` command. Results go to standard output, and messages to standard error.

mod account;
mod check;
mod convert;
mod demo;
mod exit;
mod export;
mod harvest;
mod import;
mod output;
mod progress;
mod reading;
mod serve;
mod site;
mod upkeep;

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use clap::{Parser, Subcommand};

use crate::exit::{FAILED, SUCCEEDED};
use crate::site::SiteArguments;

/// Records are many small strings, made on one thread and dropped on another.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// A metadata editor for digital libraries.
#[derive(Parser)]
#[command(name = "catchword", version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    site: SiteArguments,
}

#[derive(Subcommand)]
enum Command {
    /// Serve the editor, the API and OAI-PMH
    Serve(Box<serve::ServeArguments>),
    /// Add an account, or let one back in
    #[command(subcommand)]
    User(account::UserCommand),
    /// Create an API token
    #[command(subcommand)]
    Token(account::TokenCommand),
    /// Check files against the rules, without a database. Exits 1 on errors, 2 on unreadable input
    Check(check::CheckArguments),
    /// Convert files to another format, without a database
    Convert(convert::ConvertArguments),
    /// Import files, folders and zips. Exits 1 if any record was rejected
    Import(import::ImportArguments),
    /// Import from an OAI-PMH provider
    Harvest(harvest::HarvestArguments),
    /// Export records
    Export(export::ExportArguments),
    /// Write everything to one file, while people go on editing
    Backup { file: PathBuf },
    /// Load a backup into an empty site
    Restore { file: PathBuf },
    /// Check file checksums and derived data. Exits 1 on a mismatch
    Verify {
        /// Rebuild derived data that is wrong
        #[arg(long)]
        repair: bool,
    },
    /// Run a program with the database up and DATABASE_URL set, such as: sh -c 'psql
    /// "$DATABASE_URL"'
    WithDatabase {
        #[arg(required = true, trailing_var_arg = true, allow_hyphen_values = true)]
        program: Vec<String>,
    },
    /// Print the reference of rules, as Markdown
    Rules,
}

fn run(Arguments { command, site }: Arguments) -> Result<u8> {
    match command {
        Command::Serve(options) => serve::run(&site, *options),
        Command::User(command) => site.run(async |store| account::user(&store, command).await),
        Command::Token(command) => site.run(async |store| account::token(&store, command).await),
        Command::Check(options) => check::run(&options),
        Command::Convert(options) => convert::run(&options),
        Command::Import(options) => site.run(async |store| import::run(&store, options).await),
        Command::Harvest(options) => site.run(async |store| harvest::run(&store, options).await),
        Command::Export(options) => site.run(async |store| export::run(&store, options).await),
        Command::Backup { file } => site.run(async |store| upkeep::backup(&store, &file).await),
        Command::Restore { file } => site.run(async |store| upkeep::restore(store, &file).await),
        Command::Verify { repair } => site.run(async |store| upkeep::verify(&store, repair).await),
        Command::WithDatabase { program } => site.lend_database(&program),
        Command::Rules => {
            std::io::stdout().write_all(catchword_rules::rule::reference().as_bytes())?;
            Ok(SUCCEEDED)
        }
    }
}

/// Whether whatever reads our output has had enough, as `head` does.
fn is_broken_pipe(error: &anyhow::Error) -> bool {
    let io = match error.downcast_ref::<catchword_store::Error>() {
        Some(catchword_store::Error::Io(io)) => Some(io),
        _ => error.downcast_ref::<std::io::Error>(),
    };
    io.is_some_and(|io| io.kind() == std::io::ErrorKind::BrokenPipe)
}

fn main() -> ExitCode {
    // It fails only if there is a provider already.
    #[allow(
        deprecated,
        reason = "sqlx uses ring too; it lacks only post-quantum key exchange"
    )]
    let _ = rustls::crypto::ring::default_provider().install_default();
    match run(Arguments::parse()) {
        Ok(code) => ExitCode::from(code),
        Err(error) if is_broken_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::from(FAILED)
        }
    }
}
