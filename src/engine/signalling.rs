//! The seam between the engine and a kind of signalling. No other part of the engine asks which kind it has.

use super::journal::Heard;
use super::link::{Link, Stamped};
use super::off_network::OffNetwork;
use super::on_network::OnNetwork;
use super::outcome::Difference;
use super::run::Run;
use super::session::Session;
use super::stop::Flow;
use crate::script::{Expect, Injection, Step};
use crate::spec::{Action, Device};
use crate::wire::{Message, Signalling};

pub fn conduct(device: &Device) -> &'static dyn Conduct {
    match device.codec().signalling() {
        Signalling::OffNetwork => &OffNetwork,
        Signalling::OnNetwork => &OnNetwork,
    }
}

/// What can be said of a message from the device as it comes.
#[derive(Clone, Copy, PartialEq)]
pub enum Sorted {
    ForSteps,
    /// A correct device may send it at any time.
    Routine,
    /// No step sees it.
    Retransmission,
}

/// What came of trying to make a device react.
#[derive(Clone, Copy, PartialEq)]
pub enum Life {
    Shown,
    /// It reacted only after a reset.
    AfterReset,
    Silent,
    /// On this bench a correct device could be as silent.
    Unaskable,
}

/// How the tester behaves in one kind of signalling.
pub trait Conduct {
    /// Whether a run opens with a greeting. Otherwise a device is greeted only once it has fallen silent.
    fn greets_first(&self) -> bool;

    /// Makes sure that the tester and the device hear each other.
    fn greet(&self, session: &mut Session, link: &mut dyn Link) -> Flow;

    /// Brings the device to idle, with the device file's settings.
    fn make_idle(&self, session: &mut Session, link: &mut dyn Link) -> Flow;

    /// Waits until an idle device can take a case.
    fn await_ready(&self, _: &mut Session, _: &mut dyn Link) -> Flow {
        Ok(())
    }

    /// Reads the device's clock once more, and says whether it is not where the tester had it.
    fn read_clock_again(&self, _: &mut Session, _: &mut dyn Link) -> Flow<bool> {
        Ok(false)
    }

    /// Whether a device with no `reset` can hold something of an earlier case however long the tester waits.
    fn outlasts_waiting(&self) -> bool {
        false
    }

    /// Sends a step's message, and gives it as it went.
    fn send(&self, run: &mut Run, step: &Step, injection: &Injection) -> Flow<(Message, Stamped)>;

    /// Takes in what belongs in the log before a message that has just been sent.
    fn catch_up(&self, _: &mut Run, _sent: &Stamped) -> Flow {
        Ok(())
    }

    /// Is called before the user is asked for an action.
    fn before_action(&self, _: &mut Run, _: &Action) -> Flow {
        Ok(())
    }

    fn sort(&self, _: &mut Run, _: &Heard) -> Flow<Sorted> {
        Ok(Sorted::ForSteps)
    }

    /// Whether the device may have sent this whatever the last stimulus did.
    fn needs_no_cause(&self, run: &Run, heard: &Heard) -> bool;

    /// Where a message of the expected type is not what a step wants.
    fn differences(&self, run: &Run, expect: &Expect, heard: &Heard, message: &Message) -> Flow<Vec<Difference>>;

    /// Makes the device react to something, after a case that ended in silence.
    fn seek_life(&self, run: &mut Run, would_pass: bool) -> Flow<Life>;

    /// Is called after the last step.
    fn close(&self, _: &mut Run) -> Flow {
        Ok(())
    }
}
