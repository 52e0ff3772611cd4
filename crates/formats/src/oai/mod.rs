//! OAI-PMH, as far as it is text: a provider's replies, and a harvested record's identity.

mod identity;
mod reply;

pub use identity::{ARGUMENTS, ark_in, provider, source_id, split_source_id};
pub(crate) use reply::DAMAGE;
pub use reply::{Reply, ReplyFault};
