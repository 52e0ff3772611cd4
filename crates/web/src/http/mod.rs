//! What handlers are made of: the parts of a request that they take, and the answers that they give.

mod address;
pub mod body;
pub mod download;
mod form;
mod page;
mod parameters;
mod problem;
mod reply;
pub mod stream;
mod upload;
mod visit;

pub use address::TrustedProxies;
pub use form::{Exact, Form, Lines};
pub use page::{Choice, Link, Page};
pub use parameters::Parameters;
pub use problem::{Path, Problem, Result};
pub use reply::{
    Back, NOTICE_COOKIE, local, notice_cookie, redirect, redirect_saying, render, with_status,
};
pub use upload::{Uploads, no_file};
pub use visit::{
    SESSION_COOKIE, Session, Visit, is_for_programs, is_from_script, private_cookie, signed_in,
};
