//! Accounts: their roles and limits.

pub mod audit;
mod campus;
mod credential;
mod name;
mod password;
mod throttle;

use chrono::{DateTime, Utc};
use sqlx::PgConnection;

pub use campus::CampusName;
#[cfg(feature = "testing")]
pub(crate) use credential::open_session;
pub use credential::{ApiToken, CAMPUS_TOKEN_DAYS, Credential, new_secret};
pub use password::generate_password;
// Release 1's name.
pub use credential::ApiToken as Token;

use crate::{Action, Actor, Error, Result, Role, Store, facet};

/// An [`Actor`], with what an administrator needs to know to manage it.
#[derive(Clone, Debug)]
pub struct Account {
    pub actor: Actor,
    pub disabled: bool,
    /// Whether it has a password or a campus identity yet.
    pub can_sign_in: bool,
    pub signed_in_at: Option<DateTime<Utc>>,
}

/// What an account may do, and where. With no collection and no institution it is unlimited.
#[derive(Clone, Debug)]
pub struct Grant {
    pub role: Role,
    pub collections: Vec<String>,
    pub institutions: Vec<String>,
}

impl Grant {
    /// The role, over every record.
    pub fn unlimited(role: Role) -> Self {
        Self {
            role,
            collections: Vec::new(),
            institutions: Vec::new(),
        }
    }

    fn limits(&self) -> Result<Option<Vec<String>>> {
        let mut limits = Vec::new();
        for code in &self.collections {
            limits.push(facet::of(facet::COLLECTION, code.trim()));
        }
        for code in &self.institutions {
            limits.push(facet::of(facet::INSTITUTION, code.trim()));
        }
        if limits.is_empty() {
            return Ok(None);
        }
        if self.role == Role::Admin {
            return Err(Error::invalid(
                "An administrator cannot be limited, since administrators set limits. Choose \
                 another role.",
            ));
        }
        Ok(Some(limits))
    }

    fn describe(&self) -> String {
        let role = self.role.code();
        let limits = [&self.collections[..], &self.institutions]
            .concat()
            .join(", ");
        if limits.is_empty() {
            format!("{role}, unlimited")
        } else {
            format!("{role}, limited to {limits}")
        }
    }
}

fn actor(id: i64, name: String, role: &str, limits: Option<Vec<String>>) -> Actor {
    Actor {
        id,
        name,
        role: role.parse().unwrap_or(Role::Cataloger),
        limits,
    }
}

/// An account as it is now, unless it has been disabled. The system's own is always there.
pub(crate) async fn acting(connection: &mut PgConnection, id: i64) -> Result<Actor> {
    let row = sqlx::query!(
        "SELECT name, role, limits FROM accounts WHERE id = $1 AND (NOT disabled OR id = 1)",
        id
    )
    .fetch_optional(connection)
    .await?;
    let row = row.ok_or_else(|| Error::forbidden("The account has been disabled."))?;
    Ok(actor(id, row.name, &row.role, row.limits))
}

/// The accounts that are limited to some collections or institutions.
pub(crate) async fn limited(connection: &mut PgConnection) -> Result<Vec<Actor>> {
    let rows = sqlx::query!("SELECT id, name, role, limits FROM accounts WHERE limits IS NOT NULL")
        .fetch_all(connection)
        .await?;
    Ok(rows
        .into_iter()
        .map(|row| actor(row.id, row.name, &row.role, row.limits))
        .collect())
}

async fn insert(
    connection: &mut PgConnection,
    name: &str,
    grant: &Grant,
    password_hash: Option<String>,
) -> Result<Actor> {
    if !name::is_valid(name) {
        return Err(Error::invalid(
            "An account's name is up to 64 letters, digits and . _ - @ ' +, without spaces.",
        ));
    }
    let limits = grant.limits()?;
    let id = sqlx::query_scalar!(
        "INSERT INTO accounts (name, role, limits, password_hash) VALUES ($1, $2, $3, $4)
         ON CONFLICT DO NOTHING RETURNING id",
        name,
        grant.role.code(),
        limits.as_deref(),
        password_hash
    )
    .fetch_optional(connection)
    .await?;
    let id =
        id.ok_or_else(|| Error::Invalid(format!("There is already an account named “{name}”.")))?;
    Ok(Actor {
        id,
        name: name.to_owned(),
        role: grant.role,
        limits,
    })
}

impl Store {
    /// Every person's account, for choosing one or naming one. Managing them takes an
    /// administrator.
    pub async fn accounts(&self) -> Result<Vec<Account>> {
        let rows = sqlx::query!(
            r#"SELECT id, name, role, limits, disabled, signed_in_at,
                      password_hash IS NOT NULL OR campus_id IS NOT NULL AS "can_sign_in!"
               FROM accounts ORDER BY lower(name)"#
        )
        .fetch_all(&self.pool)
        .await?;
        let rows = rows.into_iter();
        let accounts = rows
            .filter(|row| row.id != Actor::system().id)
            .map(|row| Account {
                actor: actor(row.id, row.name, &row.role, row.limits),
                disabled: row.disabled,
                can_sign_in: row.can_sign_in,
                signed_in_at: row.signed_in_at,
            });
        Ok(accounts.collect())
    }

    /// A person's account, by its name in any letter case.
    pub async fn account(&self, name: &str) -> Result<Account> {
        let name = name.to_lowercase();
        let accounts = self.accounts().await?;
        let named = accounts
            .into_iter()
            .find(|account| account.actor.name.to_lowercase() == name);
        named.ok_or(Error::NotFound("account"))
    }

    /// Without a password it waits for a one-time link, or for a campus sign-in under its name.
    pub async fn add_account(
        &self,
        by: &Actor,
        name: &str,
        grant: &Grant,
        password: Option<&str>,
    ) -> Result<Actor> {
        by.require(Action::Administer)?;
        let hash = match password {
            Some(password) => Some(self.hash_password(password).await?),
            None => None,
        };
        let mut transaction = self.pool.begin().await?;
        let account = insert(&mut transaction, name.trim(), grant, hash).await?;
        let event = format!("Added {} ({}).", account.name, grant.describe());
        audit::log(&mut transaction, Some(by), "account", &event).await?;
        transaction.commit().await?;
        Ok(account)
    }

    /// Creates the account `admin` on a site that has no administrator, and returns its password.
    pub async fn add_first_admin(&self) -> Result<Option<String>> {
        let accounts = self.accounts().await?;
        if accounts
            .iter()
            .any(|account| account.actor.role == Role::Admin)
        {
            return Ok(None);
        }
        let password = generate_password();
        let hash = self.hash_password(&password).await?;
        let mut connection = self.pool.acquire().await?;
        match insert(
            &mut connection,
            "admin",
            &Grant::unlimited(Role::Admin),
            Some(hash),
        )
        .await
        {
            Ok(_) => Ok(Some(password)),
            // Another server, starting at the same moment, got there first.
            Err(Error::Invalid(_)) => Ok(None),
            Err(error) => Err(error),
        }
    }

    /// It holds from the next request on, and for the next chunk of any job of the account.
    pub async fn set_grant(&self, by: &Actor, account: &Actor, grant: &Grant) -> Result<()> {
        by.require(Action::Administer)?;
        if by.id == account.id && grant.role != Role::Admin {
            return Err(Error::invalid(
                "You cannot lower your own role. Ask another administrator.",
            ));
        }
        let mut transaction = self.pool.begin().await?;
        let limits = grant.limits()?;
        sqlx::query!(
            "UPDATE accounts SET role = $2, limits = $3 WHERE id = $1",
            account.id,
            grant.role.code(),
            limits.as_deref()
        )
        .execute(&mut *transaction)
        .await?;
        let event = format!("Made {} {}.", account.name, grant.describe());
        audit::log(&mut transaction, Some(by), "account", &event).await?;
        transaction.commit().await?;
        Ok(())
    }

    /// Disabling an account ends its sessions, tokens and links for good.
    pub async fn set_disabled(&self, by: &Actor, account: &Actor, disabled: bool) -> Result<()> {
        by.require(Action::Administer)?;
        if by.id == account.id {
            return Err(Error::invalid(
                "You cannot disable your own account. Ask another administrator.",
            ));
        }
        let mut transaction = self.pool.begin().await?;
        sqlx::query!(
            "UPDATE accounts SET disabled = $2 WHERE id = $1",
            account.id,
            disabled
        )
        .execute(&mut *transaction)
        .await?;
        if disabled {
            credential::end_all(&mut transaction, account.id).await?;
        }
        let verb = if disabled { "Disabled" } else { "Enabled" };
        audit::log(
            &mut transaction,
            Some(by),
            "account",
            &format!("{verb} {}.", account.name),
        )
        .await?;
        transaction.commit().await?;
        Ok(())
    }
}
