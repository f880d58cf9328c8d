//! The datagrams that a report on traffic shows: the opening, and those around each listed finding.

use crate::monitor::{FrameNumber, Premises};
use crate::spec::Device;
use crate::wire::{Codec, Datagram};
use std::collections::VecDeque;

const OPENING: usize = 100;
const BEFORE_A_FINDING: usize = 5;
const MOST: usize = 400;

pub struct Exhibits {
    codec: Codec,
    pub device: Option<Device>,
    pub shown: Vec<(FrameNumber, Datagram, Codec)>,
    recent: VecDeque<(FrameNumber, Datagram, Codec)>,
    /// All the traffic of a replay, and whether the device sent it.
    pub replayed: Vec<(Datagram, bool)>,
}

impl Exhibits {
    pub fn new(premises: &Premises) -> Exhibits {
        let (shown, recent, replayed) = Default::default();
        Exhibits { codec: premises.codec, device: premises.device.clone(), shown, recent, replayed }
    }

    /// Adds those of the other kind of signalling in the same capture.
    pub fn join(mut self, other: Exhibits) -> Exhibits {
        self.shown.extend(other.shown);
        self.shown.sort_by_key(|(frame, datagram, _)| (datagram.time, *frame));
        self
    }

    pub fn offer(&mut self, frame: FrameNumber, datagram: &Datagram, has_finding: bool) {
        if self.shown.len() < MOST {
            if self.recent.len() > BEFORE_A_FINDING {
                self.recent.pop_front();
            }
            self.recent.push_back((frame, datagram.clone(), self.codec));
            if has_finding || self.shown.len() < OPENING {
                self.shown.extend(self.recent.drain(..));
            }
        }
    }
}
