//! How long anything may take and how much it may hold. Every such figure is set here.

use std::time::Duration;

/// The bounds on a site's work. Start from [`Budgets::default`] and change what differs.
///
/// The statement, lock and request time-outs hold for requests alone. Jobs, exports and commands
/// take as long as they need.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Budgets {
    /// One SQL statement.
    pub statement: Duration,
    /// Waiting for a row or a table that another transaction holds.
    pub lock: Duration,
    /// A request, from its last byte to the first of its answer.
    pub request: Duration,
    /// Silence from a client that is sending or receiving, or within a request's transaction.
    pub idle: Duration,
    /// Silence from the file storage.
    pub storage: Duration,

    /// Streamed exports that one server runs at once.
    pub exports: usize,
    /// How long one more waits for its turn before it is refused.
    pub export_wait: Duration,

    /// How often a chunk of a job is tried before the job fails.
    pub chunk_attempts: i32,
    /// The wait after a chunk's first failure. It doubles with each.
    pub back_off: Duration,

    /// The largest record, with every byte escaped twice.
    pub form_bytes: usize,
    /// A form from someone who is not signed in: room for a record whose session has ended.
    pub visitor_form_bytes: usize,
    /// The largest record, with room for JSON's escapes.
    pub json_bytes: usize,
    /// A list of terms, which is held in memory whole. This is room for a million.
    pub term_list_bytes: u64,

    /// One reply of an OAI-PMH provider, from asking to its last byte.
    pub harvest_reply: Duration,
    /// One such reply, which is held in memory whole.
    pub harvest_reply_bytes: usize,
    /// The records in one file of the sitemap. This leaves room for more to be published.
    pub sitemap_entries: i64,
}

impl Budgets {
    /// An uploaded import, packed or unpacked.
    pub const IMPORT_BYTES: u64 = 2 << 30;
    /// How much of a refused body is read and thrown away before its connection is simply closed.
    pub const DRAINED_BYTES: usize = 64 << 20;
    /// The parameters of a search, apart from records' ids.
    pub const SEARCH_PARAMETERS: usize = 5_000;

    /// Making the first connection to the database.
    pub const CONNECT: Duration = Duration::from_secs(10);
    /// Waiting for one of a pool's connections.
    pub const ACQUIRE: Duration = Duration::from_secs(15);
    /// A connection that is this slow to answer on its return is still working for someone who left.
    pub const RELEASE: Duration = Duration::from_millis(500);
    /// How long requests under way get to finish when the server is stopped.
    pub const SHUTDOWN: Duration = Duration::from_secs(20);
    /// The database's answer to `/healthz`.
    pub const HEALTH_CHECK: Duration = Duration::from_secs(2);

    /// The sign-in form, which carries a visitor's form along and so escapes it again.
    pub fn sign_in_bytes(&self) -> usize {
        2 * self.visitor_form_bytes
    }
}

impl Default for Budgets {
    fn default() -> Self {
        Self {
            statement: Duration::from_secs(20),
            lock: Duration::from_secs(10),
            request: Duration::from_secs(30),
            idle: Duration::from_secs(60),
            storage: Duration::from_secs(20),
            exports: 3,
            export_wait: Duration::from_secs(30),
            chunk_attempts: 5,
            back_off: Duration::from_secs(1),
            form_bytes: 48 << 20,
            visitor_form_bytes: 2 << 20,
            json_bytes: 24 << 20,
            term_list_bytes: 100 << 20,
            harvest_reply: Duration::from_secs(300),
            harvest_reply_bytes: 64 << 20,
            sitemap_entries: 40_000,
        }
    }
}
