//! Accounts that sign in through the campus's OpenID Connect provider.

use sqlx::PgConnection;

use super::credential::{end_all, open_session};
use super::{Grant, acting, audit, insert};
use crate::{Error, Result, Role, Store};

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

    /// Signs in the identity that a provider has vouched for, and returns a session's secret.
    ///
    /// The provider's groups decide the role each time. Limits stay as administrators set them.
    pub async fn sign_in_from_campus(
        &self,
        campus_id: &str,
        name: &str,
        role: Role,
    ) -> Result<String> {
        let mut transaction = self.pool.begin().await?;
        let known = sqlx::query_scalar!("SELECT id FROM accounts WHERE campus_id = $1", campus_id)
            .fetch_optional(&mut *transaction)
            .await?;
        let id = match known {
            Some(id) => id,
            None => account_for_newcomer(&mut transaction, name, role).await?,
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

/// An invited account that has never been used is waiting for this person. Any other of the same
/// name is somebody else's, and must not be handed over.
async fn account_for_newcomer(
    connection: &mut PgConnection,
    name: &str,
    role: Role,
) -> Result<i64> {
    let invited = sqlx::query_scalar!(
        "SELECT id FROM accounts
         WHERE lower(name) = lower($1) AND campus_id IS NULL AND password_hash IS NULL
           AND signed_in_at IS NULL AND NOT disabled",
        name
    )
    .fetch_optional(&mut *connection)
    .await?;
    let id = match invited {
        Some(id) => id,
        None => create_account(connection, name, role).await?,
    };
    let event = format!("Linked {name} to a campus identity.");
    audit::log(connection, None, "account", &event).await?;
    Ok(id)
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
