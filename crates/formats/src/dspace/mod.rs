//! DSpace's items, which its batch CSV and its Simple Archives both hold.

mod advice;
mod item;
mod original;
mod registry;
mod value;

pub(crate) use advice::LoadingAdvice;
pub(crate) use item::{DspaceItem, ItemValue};
pub(crate) use original::{OriginalColumn, OriginalRow};
pub(crate) use value::{DspaceValue, dcvalue_name, without_authority};
