//! UNT's JSON: a `fields` object a line, a list of them, or records as the API gives them.

mod document;
mod lines;
mod record;
mod size;

use catchword_rules::pattern;

use crate::encoding::TextFile;
use crate::format::Format;
use crate::read_error::ReadError;
use crate::sink::Sink;
pub(crate) use lines::JsonWriter;
pub use size::check_json_size;

/// A bracket alone is not enough, because a supplied title such as `[Map]` starts with one.
pub(crate) fn looks_like_json(start: &str) -> bool {
    pattern!(r#"^\s*(\{\s*("|\}|$)|\[\s*[{\]])"#).is_match(start)
}

/// As when it was pasted from a chat, with its code fence.
pub(crate) fn looks_like_json_below_a_comment(start: &str) -> bool {
    start.trim_start().starts_with(['`', '#', '/']) && start.lines().take(5).any(looks_like_json)
}

pub(crate) fn read(text: &TextFile, name: &str, sink: &mut Sink) -> Result<(), ReadError> {
    sink.opened(name, Format::UntlJson, text.encoding())?;
    if has_a_record_a_line(&text.start()?) {
        lines::read(text, name, sink)
    } else {
        document::read(text, name, sink)
    }
}

fn has_a_record_a_line(start: &str) -> bool {
    let first_line = start
        .trim_start()
        .lines()
        .next()
        .unwrap_or_default()
        .trim_end();
    // The end of a very long line may lie beyond the start of the file that we have.
    let is_whole = first_line.ends_with('}') || first_line.len() > 1 << 17;
    first_line.starts_with('{') && is_whole && !first_line.contains('\r')
}
