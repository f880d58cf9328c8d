//! The MBMS bearers that granted requests have left active.

use super::{Arp, items};
use crate::wire::{Ie, Ies, Message, MessageType, Text, Value};
use serde::{Deserialize, Serialize};
use std::fmt;

/// The oldest bearer is forgotten beyond this many.
const MOST_BEARERS: usize = 1024;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Tmgi(pub [u8; 6]);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct BearerId {
    pub tmgi: Tmgi,
    pub flow: [u8; 2],
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Bearer {
    pub id: BearerId,
    /// What the activation's QoS-Information held besides the ARP, each as a name and a value.
    pub qos: Vec<String>,
    pub activated_with: Option<Arp>,
    pub arp: Option<Arp>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Bearers(Vec<Bearer>);

impl From<Tmgi> for Value {
    fn from(tmgi: Tmgi) -> Value {
        Value::Octets(Text(tmgi.0.to_vec().into()))
    }
}

impl Tmgi {
    pub fn of(ies: &Ies) -> Option<Tmgi> {
        ies.octets(Ie::Tmgi)?.try_into().ok().map(Tmgi)
    }
}

impl BearerId {
    pub fn of(ies: &Ies) -> Option<BearerId> {
        Some(BearerId { tmgi: Tmgi::of(ies)?, flow: ies.octets(Ie::FlowId)?.try_into().ok()? })
    }

    pub fn ies(self) -> [(Ie, Value); 2] {
        [(Ie::Tmgi, self.tmgi.into()), (Ie::FlowId, Value::Octets(Text(self.flow.to_vec().into())))]
    }
}

impl fmt::Display for BearerId {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "TMGI {} flow {}", hex::encode(self.tmgi.0), hex::encode(self.flow))
    }
}

impl Bearer {
    pub fn qos_in(ies: &Ies) -> Vec<String> {
        let named = [Ie::Qci, Ie::MaxBitrate, Ie::GuaranteedBitrate];
        let named = named.into_iter().filter_map(|ie| Some(format!("{ie} {}", ies.get(ie)?)));
        named.chain(items(ies, Ie::OtherQos)).collect()
    }
}

impl Bearers {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// In the order of their activation.
    pub fn iter(&self) -> impl Iterator<Item = &Bearer> + Clone {
        self.0.iter()
    }

    pub fn get(&self, id: BearerId) -> Option<&Bearer> {
        self.0.iter().find(|bearer| bearer.id == id)
    }

    pub fn release(&mut self, tmgi: Tmgi) {
        self.0.retain(|bearer| bearer.id.tmgi != tmgi);
    }

    /// Carries out a request that was granted for the bearer `id`.
    pub fn apply(&mut self, request: &Message, id: BearerId) {
        let arp = request.ies.arp();
        if request.kind == MessageType::GarModify {
            self.0.iter_mut().filter(|bearer| bearer.id == id).for_each(|bearer| bearer.arp = arp.or(bearer.arp));
            return;
        }
        self.0.retain(|bearer| bearer.id != id);
        if request.kind == MessageType::GarActivate {
            self.0.drain(..self.0.len().saturating_sub(MOST_BEARERS - 1));
            self.0.push(Bearer { id, qos: Bearer::qos_in(&request.ies), activated_with: arp, arp });
        }
    }
}
