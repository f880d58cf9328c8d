//! The links between the engine and a device: virtual time, UDP, and a recording.

mod clock;
mod control;
pub mod diagnosis;
pub mod lockstep;
mod on_network;
mod operator;
mod pauses;
mod process;
mod recording;
mod repeats;
mod serve;
mod site;
mod socket;
mod starvation;
mod steering;
mod udp;
mod watch;

pub use control::ask_operator;
pub(crate) use lockstep::Simulation;
pub use on_network::served;
pub use process::last_lines;
pub use recording::Playback;
pub use serve::serve;
pub use site::{Placement, gain_rights};
pub use starvation::Counter as WaitCounter;
pub use udp::UdpLink;
pub use watch::Watch;

use crate::engine::{BenchError, Link};
use crate::random::Seed;
use crate::spec::{Device, LinkKind};

/// The link to the device of a device file.
pub fn open(device: &Device) -> Result<Box<dyn Link + Send>, BenchError> {
    open_watched(device, Placement::Host, &Watch::default())
}

/// With `Placement::Isolated`, the calling thread ends up in the tester's namespace.
pub fn open_watched(device: &Device, placement: Placement, watch: &Watch) -> Result<Box<dyn Link + Send>, BenchError> {
    Ok(match device.link {
        LinkKind::Lockstep => {
            Box::new(Simulation::driving(lockstep::Remote::open(device, watch.output.clone())?, device))
        }
        // Tags and branches must differ from those of the run before, whatever its seed.
        LinkKind::Wire => served(UdpLink::start(device, placement, watch.clone(), true)?, device, Seed::fresh()),
    })
}

fn runtime() -> Result<tokio::runtime::Runtime, BenchError> {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build();
    runtime.map_err(|error| BenchError(format!("cannot start the event loop: {error}")))
}
