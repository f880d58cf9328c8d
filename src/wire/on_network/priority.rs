//! The Resource-Priority values of RFC 8101.

use crate::text::{Named, named_enum};
use serde::{Deserialize, Serialize};
use std::{fmt, str::FromStr};

named_enum! {
    pub enum Namespace: "namespace" {
        PreEmpting = "mcpttp",
        Queueing = "mcpttq",
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ResourcePriority {
    pub namespace: Namespace,
    /// From 0 to 15, the highest.
    pub level: u8,
}

impl ResourcePriority {
    pub const fn pre_empting(level: u8) -> ResourcePriority {
        ResourcePriority { namespace: Namespace::PreEmpting, level }
    }

    /// The MCPTT namespace of a value, whether or not its level is legal.
    pub fn namespace_of(value: &str) -> Option<Namespace> {
        let written = value.split('.').next()?.trim();
        Namespace::ALL.iter().copied().find(|namespace| namespace.name().eq_ignore_ascii_case(written))
    }
}

impl fmt::Display for ResourcePriority {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}.{}", self.namespace, self.level)
    }
}

impl FromStr for ResourcePriority {
    type Err = ();

    fn from_str(value: &str) -> Result<ResourcePriority, ()> {
        // The levels are names, so 015 and +5 are none of them.
        let level = (0..=15u8).find(|level| value.split_once('.').is_some_and(|(_, name)| name == level.to_string()));
        let both = ResourcePriority::namespace_of(value).zip(level);
        both.map(|(namespace, level)| ResourcePriority { namespace, level }).ok_or(())
    }
}
