//! A recorded run as a link: the engine gets the same events at the same times.

use crate::engine::{BenchError, Entry, Happening, Input, Link, Stamped};
use crate::spec::Action;
use crate::time::Instant;
use bytes::Bytes;
use std::collections::BTreeSet;
use std::collections::VecDeque;
use std::net::SocketAddr;

pub struct Playback {
    stimuli: VecDeque<Entry>,
    inputs: VecDeque<Input>,
    end: Instant,
    /// The bench error that ended the recorded run, if one did.
    broke: Option<String>,
}

impl Playback {
    pub fn new(log: Vec<Entry>, end: Instant, broke: Option<String>) -> Playback {
        let (mut stimuli, mut inputs) = (VecDeque::new(), VecDeque::new());
        for entry in log {
            match entry.what {
                Happening::Sent(_) | Happening::Asked(_) => stimuli.push_back(entry),
                Happening::Received(stamped) => inputs.push_back(Input::FromDevice(stamped)),
                Happening::Stranger(datagram) => inputs.push_back(Input::FromStranger(datagram)),
                Happening::Replied(reply) => inputs.push_back(Input::Reply(entry.time, reply)),
                Happening::Disturbed(what) => inputs.push_back(Input::Disturbance(entry.time, what)),
            }
        }
        Playback { stimuli, inputs, end, broke }
    }

    fn ran_out(&self) -> BenchError {
        BenchError(self.broke.clone().unwrap_or_else(|| "the recording ends before the case does".to_owned()))
    }
}

fn other_case(what: &str) -> BenchError {
    BenchError(format!("the recording is not of this case: the tester {what} at this step"))
}

impl Link for Playback {
    fn now(&mut self) -> Instant {
        self.end
    }

    fn send(&mut self, _: SocketAddr, payload: Bytes) -> Result<Stamped, BenchError> {
        match self.stimuli.pop_front().ok_or_else(|| self.ran_out())?.what {
            Happening::Sent(sent) if sent.datagram.payload == payload => Ok(sent),
            _ => Err(other_case("did not send this message")),
        }
    }

    fn listen(&mut self, _: &BTreeSet<u16>) -> Result<(), BenchError> {
        Ok(())
    }

    fn request(&mut self, action: &Action) -> Result<Instant, BenchError> {
        match self.stimuli.pop_front().ok_or_else(|| self.ran_out())? {
            Entry { time, what: Happening::Asked(asked), .. } if asked == *action => Ok(time),
            _ => Err(other_case(&format!("did not ask for {action}"))),
        }
    }

    fn next(&mut self, deadline: Instant) -> Result<Option<Input>, BenchError> {
        match self.inputs.front() {
            Some(input) if input.time() <= deadline => Ok(self.inputs.pop_front()),
            // Silence after the recording stopped is not the device's.
            _ if deadline > self.end => Err(self.ran_out()),
            _ => Ok(None),
        }
    }
}
