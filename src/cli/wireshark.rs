//! `mcxtest wireshark`

use super::{Error, Exit, print};
use crate::spec::Profile;
use crate::text::inert;
use crate::wire::{Dialect, MONP_PORT};
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  mcxtest wireshark --out ~/.local/lib/wireshark/plugins/monp.lua
  mcxtest wireshark > monp.lua && tshark -X lua_script:monp.lua -r trial.pcapng -Y monp.priority_id";

/// Write a Lua dissector that shows MONP and floor control in Wireshark
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Options {
    /// Write it to this file [default: standard output]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// The edition that it reads until Wireshark's preferences say otherwise [default: whichever fits each message]
    #[arg(long)]
    profile: Option<Profile>,
    /// standard or nist-ns3
    #[arg(long)]
    dialect: Option<Dialect>,
    /// A UDP port that carries MONP (repeatable)
    #[arg(long, default_values_t = [MONP_PORT])]
    port: Vec<u16>,
}

pub fn main(options: Options) -> Result<Exit, Error> {
    let (profile, dialect) = (options.profile.unwrap_or_default(), options.dialect.unwrap_or_default());
    profile.check_dialect(dialect)?;
    let codec = (options.profile.is_some() || options.dialect.is_some()).then(|| profile.codec().with_dialect(dialect));
    let script = crate::wireshark::script(codec, &options.port)
        .ok_or_else(|| format!("Wireshark reads profile {profile} by itself, with no script"))?;
    let Some(path) = options.out else {
        print(script);
        return Ok(Exit::Passed);
    };
    let written = path.parent().map_or(Ok(()), std::fs::create_dir_all).and_then(|()| std::fs::write(&path, script));
    written.map_err(|error| format!("cannot write {}: {error}", inert(&path.display().to_string())))?;
    Ok(Exit::Passed)
}
