//! `mcxtest show`

use super::{Error, Exit, print};
use crate::script::built_in;

/// Print a built-in case or fragment
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  mcxtest show group-call/join\n  mcxtest show check-call\n  \
                        mcxtest show group-call/join > mine.yaml      start a case of your own from it")]
pub struct Options {
    /// A case's id, a fragment's name, or the file that a finding names
    name: String,
}

pub fn main(options: Options) -> Result<Exit, Error> {
    print(&built_in::source_named(&options.name)?.text);
    Ok(Exit::Passed)
}
