//! Accounts and tokens, from the command line.

use anyhow::{Result, anyhow};
use catchword_store::account::{Grant, generate_password};
use catchword_store::{Actor, Error, Role, Store};
use clap::Subcommand;

use crate::exit::SUCCEEDED;
use crate::site::say_if_unknown;

#[derive(Subcommand)]
pub enum UserCommand {
    /// Add an account, and print its password unless one is given
    Add {
        name: String,
        /// cataloger, supervisor or admin
        #[arg(long)]
        role: Role,
        /// Limit it to this collection; may be repeated
        #[arg(long, value_name = "CODE")]
        collection: Vec<String>,
        /// Limit it to this institution; may be repeated
        #[arg(long, value_name = "CODE")]
        institution: Vec<String>,
        /// Read the password from standard input
        #[arg(long)]
        password_stdin: bool,
    },
    /// Give an account a new password, and lift any disabling or wait
    Reset {
        name: String,
        /// Read the password from standard input
        #[arg(long)]
        password_stdin: bool,
    },
    /// List the accounts
    List,
}

#[derive(Subcommand)]
pub enum TokenCommand {
    /// Print a new API token for an account
    Create {
        name: String,
        /// What the token is for
        #[arg(long, default_value = "From the command line")]
        label: String,
    },
}

fn password(is_given: bool) -> Result<String> {
    if !is_given {
        return Ok(generate_password());
    }
    let mut line = String::new();
    std::io::stdin().read_line(&mut line)?;
    Ok(line.trim_end_matches(['\r', '\n']).to_owned())
}

async fn named(store: &Store, name: &str) -> Result<Actor> {
    match store.account(name).await {
        Err(Error::NotFound(_)) => Err(anyhow!(
            "There is no account named “{name}”. `catchword user list` shows them all."
        )),
        account => Ok(account?.actor),
    }
}

pub async fn user(store: &Store, command: UserCommand) -> Result<u8> {
    let generated = match command {
        UserCommand::Add {
            name,
            role,
            collection,
            institution,
            password_stdin,
        } => {
            say_if_unknown(store, "collections", &collection).await?;
            say_if_unknown(store, "institutions", &institution).await?;
            let grant = Grant {
                role,
                collections: collection,
                institutions: institution,
            };
            let password = password(password_stdin)?;
            store
                .add_account(&Actor::system(), &name, &grant, Some(&password))
                .await?;
            eprintln!("Added the account {name}.");
            (!password_stdin).then_some(password)
        }
        UserCommand::Reset {
            name,
            password_stdin,
        } => {
            let password = password(password_stdin)?;
            let account = named(store, &name).await?;
            store
                .reset_password(&Actor::system(), &account, &password)
                .await?;
            eprintln!("{name} can sign in again.");
            (!password_stdin).then_some(password)
        }
        UserCommand::List => {
            for account in store.accounts().await? {
                let state = if account.disabled {
                    "disabled"
                } else {
                    "enabled"
                };
                println!(
                    "{}\t{}\t{state}",
                    account.actor.name,
                    account.actor.role.code()
                );
            }
            None
        }
    };
    if let Some(password) = generated {
        eprintln!("Its password is:");
        println!("{password}");
    }
    Ok(SUCCEEDED)
}

pub async fn token(store: &Store, command: TokenCommand) -> Result<u8> {
    let TokenCommand::Create { name, label } = command;
    let account = named(store, &name).await?;
    let secret = store
        .create_token(&Actor::system(), &account, &label)
        .await?;
    println!("{secret}");
    Ok(SUCCEEDED)
}
