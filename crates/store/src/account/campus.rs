//! Accounts that sign in through the campus's OpenID Connect provider.

use sqlx::PgConnection;

use super::credential::{end_all, open_session};
use super::{Grant, acting, audit, insert, name};
use crate::{Error, Result, Role, Store};

/// What a provider calls someone. It names a new account, and never finds one that is in use.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum CampusName<'a> {
    /// The campus gave it to them, so an account that was invited under it is theirs.
    Verified(&'a str),
    /// They may have chosen it themselves, as a guest's name or an unchecked address.
    Unverified(&'a str),
}

impl Store {
    /// Ends the sessions and tokens of someone whom the provider no longer has in any group.
    pub async fn turn_away_from_campus(&self, campus_id: &str) -> Result<()> {
        let mut transaction = self.pool.begin().await?;
        let known = sqlx::query!(
            "SELECT id, name FROM accounts WHERE campus_id = $1",
            campus_id
        )
        .fetch_optional(&mut *transaction)
        .await?;
        if let Some(account) = known {
            end_all(&mut transaction, account.id).await?;
            let event = format!(
                "Ended the sessions and tokens of {}, who is in none of the campus groups.",
                account.name
            );
            audit::log(&mut transaction, None, "account", &event).await?;
        }
        transaction.commit().await?;
        Ok(())
    }

    /// As [`Self::sign_in_from_campus_as`], with a name that the provider has verified.
    pub async fn sign_in_from_campus(
        &self,
        campus_id: &str,
        name: &str,
        role: Role,
    ) -> Result<String> {
        self.sign_in_from_campus_as(campus_id, CampusName::Verified(name), role)
            .await
    }

    /// Signs in the identity that a provider has vouched for, and returns a session's secret.
    ///
    /// The provider's groups decide the role each time. Limits stay as administrators set them.
    pub async fn sign_in_from_campus_as(
        &self,
        campus_id: &str,
        name: CampusName<'_>,
        role: Role,
    ) -> Result<String> {
        let mut transaction = self.pool.begin().await?;
        let known = sqlx::query_scalar!("SELECT id FROM accounts WHERE campus_id = $1", campus_id)
            .fetch_optional(&mut *transaction)
            .await?;
        let id = match known {
            Some(id) => id,
            None => account_for_newcomer(&mut transaction, campus_id, name, role).await?,
        };
        sqlx::query!(
            "UPDATE accounts
             SET campus_id = $2, role = $3,
                 limits = CASE WHEN $3 <> 'admin' THEN limits END WHERE id = $1",
            id,
            campus_id,
            role.code()
        )
        .execute(&mut *transaction)
        .await?;
        let actor = acting(&mut transaction, id).await?;
        let how = format!("through the campus, as {}", role.code());
        let session = open_session(&mut transaction, &actor, &how).await?;
        transaction.commit().await?;
        Ok(session)
    }
}

/// An invited account is waiting for the person whom the campus knows by its very name. Any other
/// of the same name is somebody else's, and must not be handed over.
async fn account_for_newcomer(
    connection: &mut PgConnection,
    campus_id: &str,
    campus_name: CampusName<'_>,
    role: Role,
) -> Result<i64> {
    let (CampusName::Verified(wanted) | CampusName::Unverified(wanted)) = campus_name;
    let is_verified = matches!(campus_name, CampusName::Verified(_));
    let is_usable = name::is_valid(wanted) && !name::has_disguised_letter(wanted);
    let invited = if is_usable {
        invited_account(connection, wanted).await?
    } else {
        None
    };
    let id = match invited {
        Some(id) if is_verified => id,
        // A second account would be without the limits that were set on this one.
        Some(_) => {
            return Err(Error::Forbidden(format!(
                "An account is waiting for “{wanted}”, but the provider has not verified that this \
                 name is yours. Verify your address there, or ask an administrator."
            )));
        }
        None if is_usable && is_verified => create_account(connection, wanted, role).await?,
        None => create_account(connection, &name::made_up(wanted, campus_id), role).await?,
    };
    let account = acting(connection, id).await?;
    let event = format!("Linked {} to a campus identity.", account.name);
    audit::log(connection, None, "account", &event).await?;
    Ok(id)
}

/// One that nobody, and no script, has a way into. It is locked, so only one newcomer gets it.
async fn invited_account(connection: &mut PgConnection, name: &str) -> Result<Option<i64>> {
    let invited = sqlx::query_scalar!(
        "SELECT id FROM accounts
         WHERE lower(name) = lower($1) AND campus_id IS NULL AND password_hash IS NULL
           AND signed_in_at IS NULL AND NOT disabled
           AND NOT EXISTS (SELECT FROM credentials
                           WHERE account_id = accounts.id AND kind = 'token')
         FOR UPDATE",
        name
    )
    .fetch_optional(connection)
    .await?;
    Ok(invited)
}

async fn create_account(connection: &mut PgConnection, name: &str, role: Role) -> Result<i64> {
    match insert(connection, name, &Grant::unlimited(role), None).await {
        Ok(account) => Ok(account.id),
        Err(Error::Invalid(cause)) => Err(Error::Forbidden(format!(
            "No account could be made for your campus name. {cause}"
        ))),
        Err(error) => Err(error),
    }
}
