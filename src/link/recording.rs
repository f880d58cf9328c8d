//! A recorded run as a link: the engine gets the same events at the same times.

use crate::engine::{BenchError, Entry, Happening, Input, Link, Stamped};
use crate::spec::Action;
use crate::time::Instant;
use crate::wire::{Message, on_network};
use bytes::Bytes;
use std::collections::BTreeSet;
use std::collections::VecDeque;
use std::net::SocketAddr;

pub struct Playback {
    /// Both with their positions in the log.
    stimuli: VecDeque<(usize, Entry)>,
    inputs: VecDeque<(usize, Input)>,
    end: Instant,
    /// The bench error that ended the recorded run, if one did.
    broke: Option<String>,
}

impl Playback {
    pub fn new(log: Vec<Entry>, end: Instant, broke: Option<String>) -> Playback {
        let (mut stimuli, mut inputs) = (VecDeque::new(), VecDeque::new());
        for (position, entry) in log.into_iter().enumerate() {
            let input = match entry.what {
                Happening::Sent(_) | Happening::Asked(_) => {
                    stimuli.push_back((position, entry));
                    continue;
                }
                Happening::Received(stamped) => Input::FromDevice(stamped),
                Happening::Automatic(stamped) => Input::Automatic(stamped),
                Happening::Stranger(datagram) => Input::FromStranger(datagram),
                Happening::Replied(reply) => Input::Reply(entry.time, reply),
                Happening::Crashed(detail) => Input::Crashed(entry.time, detail),
                Happening::Disturbed(what) => Input::Disturbance(entry.time, what),
            };
            inputs.push_back((position, input));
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
        match self.stimuli.pop_front().ok_or_else(|| self.ran_out())?.1.what {
            Happening::Sent(sent) if sent.datagram.payload == payload => Ok(sent),
            _ => Err(other_case("did not send this message")),
        }
    }

    /// The recorded message had tags and branches of its own, so only its IEs can be compared.
    fn say(&mut self, message: &Message) -> Result<Stamped, BenchError> {
        let is_same = |sent: &Stamped| {
            let recorded = on_network::decode(&sent.datagram.payload).swap_remove(0).message;
            recorded.is_some_and(|recorded| {
                recorded.kind == message.kind && message.ies().all(|(ie, _)| recorded.ies.has(ie))
            })
        };
        match self.stimuli.pop_front().ok_or_else(|| self.ran_out())?.1.what {
            Happening::Sent(sent) if is_same(&sent) => Ok(sent),
            _ => Err(other_case("did not send this message")),
        }
    }

    fn listen(&mut self, _: &BTreeSet<u16>) -> Result<(), BenchError> {
        Ok(())
    }

    fn request(&mut self, action: &Action) -> Result<Instant, BenchError> {
        match self.stimuli.pop_front().ok_or_else(|| self.ran_out())?.1 {
            Entry { time, what: Happening::Asked(asked), .. } if asked == *action => Ok(time),
            _ => Err(other_case(&format!("did not ask for {action}"))),
        }
    }

    fn next(&mut self, deadline: Instant) -> Result<Option<Input>, BenchError> {
        // In virtual time an answer has the very time of its stimulus, and must not overtake it.
        let due = self.stimuli.front().filter(|(_, stimulus)| stimulus.time == deadline).map(|(position, _)| *position);
        let next_stimulus = self.stimuli.front().map_or(usize::MAX, |(position, _)| *position);
        match self.inputs.front() {
            Some((position, Input::Automatic(_))) if *position < next_stimulus => {
                Ok(self.inputs.pop_front().map(|(_, input)| input))
            }
            Some((position, input)) if input.time() == deadline && due.is_some_and(|due| due < *position) => Ok(None),
            Some((_, input)) if input.time() <= deadline => Ok(self.inputs.pop_front().map(|(_, input)| input)),
            // Silence after the recording stopped is not the device's.
            _ if deadline > self.end => Err(self.ran_out()),
            _ => Ok(None),
        }
    }
}
