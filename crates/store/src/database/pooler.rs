//! Making sure that a connection pooler, such as PgBouncer, gives each connection a session.
//!
//! Time-outs, prepared statements and the lock on migrations all belong to a session. Where
//! sessions are shared they would fail at random, or hold for the wrong work.

use sqlx::{Connection, PgConnection, Row};

use super::budget::Budgets;
use super::options::Database;
use crate::{Error, Result};

/// A busy pooler could keep two connections apart once by chance.
const ROUNDS: usize = 3;

impl Database {
    /// One connection, which is known to have a session to itself.
    pub(crate) async fn connect_to_own_session(&self) -> Result<PgConnection> {
        let mut connection = self.connect().await?;
        let mut other = self.connect().await?;
        let session = self.session_of(&mut connection).await?;
        for _ in 0..ROUNDS {
            let others = self.session_of(&mut other).await?;
            let again = self.session_of(&mut connection).await?;
            if others == session || again != session {
                return Err(self.unfit(
                    "shares sessions between connections, as PgBouncer does in transaction or \
                     statement mode. Set pool_mode=session for this database, or connect to \
                     PostgreSQL directly",
                ));
            }
        }
        other.close().await?;
        Ok(connection)
    }

    /// It is not a prepared statement, which would leave something behind in a shared session.
    async fn session_of(&self, connection: &mut PgConnection) -> Result<String> {
        let question =
            sqlx::raw_sql("SELECT concat(pg_backend_pid(), ' ', pg_postmaster_start_time())");
        let answer = sqlx::Executor::fetch_one(connection, question);
        let Ok(row) = tokio::time::timeout(Budgets::CONNECT, answer).await else {
            return Err(self.unfit(
                "took a connection but does not answer on it. If it is behind PgBouncer, its pool \
                 may be full: raise pool_size, or lower CATCHWORD_CONNECTIONS",
            ));
        };
        Ok(row?.try_get(0)?)
    }

    fn unfit(&self, fault: &str) -> Error {
        Error::Setup(format!("The database {} {fault}.", self.describe()))
    }
}
