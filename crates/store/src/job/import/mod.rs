//! Taking records in from files. An upload is staged in chunks, while a command imports as it reads.

mod direct;
mod new_terms;
mod reader;

pub use direct::ImportProgress;
pub use reader::ImportOptions;
pub(super) use reader::ImportReader;
