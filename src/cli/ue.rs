//! `mcxtest ue`

use super::{Error, Exit, remark};
use crate::link::lockstep::{self, Reference};
use crate::random::Seed;
use crate::spec::{Control, Device, LinkKind, Profile};
use crate::text::inert;
use crate::ue::{Fault, Ue};
use std::io;
use std::path::PathBuf;

/// Be the device of a device file: the reference UE on real sockets, or in lockstep
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  mcxtest ue --device device.yaml --fault tfg14-late\n  mcxtest ue --device device.yaml --lockstep"
)]
pub struct Options {
    /// The device to be. Without `control.tcp` in it, actions are read from standard input [default in lockstep:
    /// the reference UE of `mcptt`]
    #[arg(long, value_name = "FILE", required_unless_present = "lockstep")]
    device: Option<PathBuf>,
    /// Misbehave in this way; `mcxtest list faults` names them
    #[arg(long, value_name = "NAME", value_parser = Fault::named)]
    fault: Option<&'static Fault>,
    /// The seed for the UE's random timers and identifiers [default: a fresh one]
    #[arg(long)]
    seed: Option<u64>,
    /// Open no socket: run on the tester's clock, with the lockstep protocol on standard input and output
    #[arg(long)]
    lockstep: bool,
}

pub fn main(options: Options) -> Result<Exit, Error> {
    let device = options.device.map_or_else(|| Ok(Device::reference(Profile::Mcptt)), Device::load)?;
    if let Some(fault) = options.fault.filter(|fault| !fault.requirement.applies_to(device.profile)) {
        return Err(format!("the fault {} does not exist in profile {}", fault.id, device.profile).into());
    }
    let seed = options.seed.map_or_else(Seed::fresh, Seed);
    if options.lockstep {
        return in_lockstep(device, options.fault, seed);
    }
    if device.link == LinkKind::Lockstep {
        return Err("the device file has `link: lockstep`, so add --lockstep".into());
    }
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

fn in_lockstep(device: Device, fault: Option<&'static Fault>, seed: Seed) -> Result<Exit, Error> {
    if device.profile == Profile::McpttOnNetwork {
        return Err("lockstep is for the off-network profiles".into());
    }
    let stack = Reference::seeded_by_resets(seed, move |seed| Ue::new(&device, seed, fault, &[]));
    lockstep::serve(stack, seed, io::stdin().lock(), io::stdout().lock())?;
    Ok(Exit::Passed)
}
