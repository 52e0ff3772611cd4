//! The names of people and organizations: how they are parsed, and the rules on their form.

pub(super) mod acronyms;
pub(super) mod agent_type;
mod bearer;
mod body_words;
mod given_names;
mod guess;
mod hierarchy;
pub(super) mod nobody;
pub(super) mod organization_form;
mod person;
pub(super) mod personal_form;
pub(super) mod publishers;
pub(super) mod repeats;
pub(super) mod roles;
pub(super) mod several;

pub use body_words::reads_as_organization;
pub use guess::likely_agent_type;
pub(super) use guess::likely_creator_role;
