//! Who seems not to have heard whom, and when.

use super::spells::Spells;
use crate::monitor::subject::Sighting;
use serde::Serialize;
use std::net::IpAddr;

const MOST_LINKS: usize = 4096;

/// One direction between two UEs, or from a UE to the capture point.
#[derive(Clone, Debug, Serialize)]
pub struct Link {
    /// `None` is the capture point.
    pub listener: Option<IpAddr>,
    pub sender: IpAddr,
    /// The frames that seem not to have arrived.
    pub missed: u64,
    /// The sender's frames that the listener answered during those spells.
    pub answered: u64,
    pub spells: Spells,
}

#[derive(Default)]
pub struct Links(foldhash::HashMap<(IpAddr, IpAddr), Link>);

impl Links {
    pub fn note_unheard(&mut self, listener: IpAddr, frame: Sighting) {
        let (key, sender) = ((listener, frame.source), frame.source);
        if listener != sender && (self.0.len() < MOST_LINKS || self.0.contains_key(&key)) {
            let fresh = || Link { listener: Some(listener), sender, missed: 0, answered: 0, spells: Spells::default() };
            let link = self.0.entry(key).or_insert_with(fresh);
            link.missed += 1;
            link.spells.add(frame, 1);
        }
    }

    pub fn note_answered(&mut self, listener: IpAddr, frame: Sighting) {
        if let Some(link) = self.0.get_mut(&(listener, frame.source)).filter(|link| link.spells.is_running(frame.time))
        {
            link.answered += 1;
        }
    }

    pub fn into_list(self) -> Vec<Link> {
        self.0.into_values().collect()
    }
}
