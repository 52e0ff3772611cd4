//! The names of the first release, which callers may still use.

use std::any::TypeId;

use catchword_formats as formats;

#[track_caller]
fn assert_same_type<Released: ?Sized + 'static, Current: ?Sized + 'static>() {
    assert_eq!(TypeId::of::<Released>(), TypeId::of::<Current>());
}

#[test]
fn each_released_name_is_the_same_type_as_the_current_one() {
    assert_same_type::<formats::Item, formats::ReadEvent>();
    assert_same_type::<formats::Problem, formats::ReadProblem>();
    assert_same_type::<formats::Source, formats::SourceFile>();
    assert_same_type::<formats::Summary, formats::ExportSummary>();
    assert_same_type::<formats::OpenFile<'static>, formats::FileOpener<'static>>();
    assert_same_type::<formats::sheet::Column, formats::sheet::ColumnTarget>();
}
