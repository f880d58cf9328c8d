//! The allocation and retention priority of a bearer, and what makes one stronger than another.

use serde::{Deserialize, Serialize};
use std::{fmt, str::FromStr};

/// An allocation and retention priority, with the values of its three AVPs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Arp {
    pub(crate) priority_level: u32,
    pub(crate) pre_emption_capability: u32,
    pub(crate) pre_emption_vulnerability: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strength {
    Stronger,
    Equal,
    Weaker,
    /// Stronger in one field and weaker in another. No text says which counts.
    Mixed,
}

impl Arp {
    pub(crate) const DEFAULT_CAPABILITY: u32 = 1;
    pub(crate) const DEFAULT_VULNERABILITY: u32 = 0;

    pub(crate) const fn new(priority_level: u32, pre_emption_capability: u32, pre_emption_vulnerability: u32) -> Arp {
        Arp { priority_level, pre_emption_capability, pre_emption_vulnerability }
    }

    pub(crate) fn is_legal(self) -> bool {
        (1..=15).contains(&self.priority_level) && self.pre_emption_capability.max(self.pre_emption_vulnerability) <= 1
    }

    pub(crate) fn against(self, other: Arp) -> Strength {
        // Level 1 is the highest, capability 0 may pre-empt, and vulnerability 1 cannot be pre-empted.
        let gains = [
            other.priority_level.cmp(&self.priority_level),
            other.pre_emption_capability.cmp(&self.pre_emption_capability),
            self.pre_emption_vulnerability.cmp(&other.pre_emption_vulnerability),
        ];
        match (gains.iter().any(|gain| gain.is_gt()), gains.iter().any(|gain| gain.is_lt())) {
            (true, false) => Strength::Stronger,
            (false, false) => Strength::Equal,
            (false, true) => Strength::Weaker,
            (true, true) => Strength::Mixed,
        }
    }
}

impl fmt::Display for Arp {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}/{}/{}", self.priority_level, self.pre_emption_capability, self.pre_emption_vulnerability)
    }
}

impl FromStr for Arp {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Arp, Self::Err> {
        let numbers: Vec<_> = text.split('/').map(|number| number.trim().parse().ok()).collect();
        match numbers[..] {
            [Some(level), Some(pci), Some(pvi)] if Arp::new(level, pci, pvi).is_legal() => {
                Ok(Arp::new(level, pci, pvi))
            }
            _ => Err("an ARP is level/capability/vulnerability, as in 2/0/1: a level from 1 to 15, then 0 or 1 twice"),
        }
    }
}
