//! Links between a compound object and its items.

use catchword_store::Record;
use catchword_store::search::Compound;

use crate::http::Link;

pub struct CompoundLinks {
    pub whole: Option<Link>,
    pub items: Vec<Link>,
}

impl CompoundLinks {
    pub fn of(compound: &Compound, address: fn(&Record) -> String) -> Self {
        let link = |record: &Record| Link::new(address(record), record.title());
        Self {
            whole: compound.whole.as_ref().map(link),
            items: compound.items.iter().map(link).collect(),
        }
    }
}
