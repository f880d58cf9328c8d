//! `mcxtest ue`

use super::{Error, Exit, remark};
use crate::random::Seed;
use crate::spec::{Control, Device};
use crate::text::inert;
use crate::ue::{Fault, Ue};
use std::path::PathBuf;

/// Be the device of a device file: the reference UE on real sockets, with its control port
#[derive(clap::Args)]
#[command(after_help = "Example:\n  mcxtest ue --device device.yaml --fault tfg14-late")]
pub struct Options {
    /// The device to be. Without `control.tcp` in it, actions are read from standard input
    #[arg(long, value_name = "FILE")]
    device: PathBuf,
    /// Misbehave in this way; `mcxtest list faults` names them
    #[arg(long, value_name = "NAME", value_parser = Fault::named)]
    fault: Option<&'static Fault>,
    /// The seed for the UE's random timers and identifiers [default: a fresh one]
    #[arg(long)]
    seed: Option<u64>,
}

pub fn main(options: Options) -> Result<Exit, Error> {
    let device = Device::load(&options.device)?;
    if let Some(fault) = options.fault.filter(|fault| !fault.requirement.applies_to(device.profile)) {
        return Err(format!("the fault {} does not exist in profile {}", fault.id, device.profile).into());
    }
    let seed = options.seed.map_or_else(Seed::fresh, Seed);
    let control = match device.control {
        Some(Control::Tcp(address)) => address.to_string(),
        _ => "standard input".to_owned(),
    };
    crate::link::serve(&device, Ue::new(&device, seed, options.fault, &[]), || {
        let Device { name, profile, address, .. } = &device;
        remark(format!("{} ({profile}) is listening at {address}; control on {control}; seed {}", inert(name), seed.0));
    })?;
    Ok(Exit::Passed)
}
