//! What the command's exit status says.

pub const SUCCEEDED: u8 = 0;
/// The input was read, and something in it is wrong.
pub const FAULTS_FOUND: u8 = 1;
/// The input could not be read, or the command could not be carried out.
pub const FAILED: u8 = 2;
