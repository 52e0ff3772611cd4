//! Accounts that sign in through the campus's OpenID Connect provider.

use super::credential::{end_all, open_session};
use super::{Grant, acting, insert};
use crate::{Error, Result, Role, Store, audit};

impl Store {
    /// Ends the sessions and tokens of someone whom the provider no longer has in any group.
    pub async fn turn_away_from_campus(&self, campus_id: &str) -> Result<()> {
        let mut transaction = self.pool.begin().await?;
        let known = sqlx::query!("SELECT id, name FROM accounts WHERE campus_id = $1", campus_id);
        if let Some(account) = known.fetch_optional(&mut *transaction).await? {
            end_all(&mut transaction, account.id).await?;
            let event = format!(
                "Ended the sessions and tokens of {}, who is in none of the campus groups.",
                account.name
            );
            audit::log(&mut transaction, None, "account", &event).await?;
        }
        Ok(transaction.commit().await?)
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
            None => {
                // An invited account that has never been used is waiting for this person. Any
                // other of the same name is somebody else's, and must not be handed over.
                let invited = sqlx::query_scalar!(
                    "SELECT id FROM accounts
                     WHERE lower(name) = lower($1) AND campus_id IS NULL AND password_hash IS NULL
                       AND signed_in_at IS NULL AND NOT disabled",
                    name
                );
                let id = match invited.fetch_optional(&mut *transaction).await? {
                    Some(id) => id,
                    None => {
                        insert(&mut transaction, name, &Grant::unlimited(role), None)
                            .await
                            .map_err(|error| match error {
                                Error::Invalid(cause) => Error::Forbidden(format!(
                                    "No account could be made for your campus name. {cause}"
                                )),
                                other => other,
                            })?
                            .id
                    }
                };
                let event = format!("Linked {name} to a campus identity.");
                audit::log(&mut transaction, None, "account", &event).await?;
                id
            }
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
        let session = open_session(
            &mut transaction,
            &actor,
            &format!("through the campus, as {}", role.code()),
        )
        .await?;
        transaction.commit().await?;
        Ok(session)
    }
}
