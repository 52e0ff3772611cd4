//! A fix is safe only if no reading of the value changes. Each table has its near misses too.

mod dates;
mod duplicates;
mod generators;
mod lccns;
mod places;
mod property;
mod terms;
mod text;
