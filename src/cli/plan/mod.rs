//! `mcxtest plan`

use super::{Error, Exit};

#[derive(clap::Args)]
pub struct Options {}

pub fn main(_: Options) -> Result<Exit, Error> {
    Err("this command is not available yet".into())
}
