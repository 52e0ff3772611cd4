//! Taking records in from files. An upload is staged in chunks, while a command imports as it reads.

pub(super) mod choices;
mod direct;
mod mend;
mod new_terms;
mod reader;

pub use direct::ImportProgress;
pub use reader::ImportOptions;
pub(super) use reader::ImportReader;
