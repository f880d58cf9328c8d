//! The links between the engine and a device: virtual time, UDP, and a recording.

mod control;
pub mod diagnosis;
pub mod lockstep;
mod on_network;
mod process;
mod recording;
mod serve;
mod socket;
mod udp;

pub use control::ask_operator;
pub(crate) use lockstep::Simulation;
pub use on_network::served;
pub use recording::Playback;
pub use serve::serve;
pub use udp::UdpLink;

use crate::engine::{BenchError, Link};
use crate::random::Seed;
use crate::spec::{Device, LinkKind};

/// The link to a real device.
pub fn open(device: &Device) -> Result<Box<dyn Link + Send>, BenchError> {
    if device.link == LinkKind::Lockstep {
        return Ok(Box::new(Simulation::driving(lockstep::Remote::open(device, Default::default())?, device)));
    }
    // Tags and branches must differ from those of the run before, whatever its seed.
    Ok(served(UdpLink::open(device)?, device, Seed::fresh()))
}

fn runtime() -> Result<tokio::runtime::Runtime, BenchError> {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build();
    runtime.map_err(|error| BenchError(format!("cannot start the event loop: {error}")))
}
