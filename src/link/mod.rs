//! The links between the engine and a device: virtual time, UDP, and a recording.

mod control;
pub mod diagnosis;
mod recording;
mod serve;
mod simulation;
mod socket;
mod udp;

pub use recording::Playback;
pub use serve::serve;
pub use simulation::Simulation;
pub use udp::UdpLink;

use crate::engine::BenchError;

fn runtime() -> Result<tokio::runtime::Runtime, BenchError> {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build();
    runtime.map_err(|error| BenchError(format!("cannot start the event loop: {error}")))
}
