//! Dialects: ways of writing an edition's messages that change only the bytes.

use super::{Ie, Text, Value};
use crate::text::named_enum;
use bytes::Bytes;

named_enum! {
    /// A way of writing an edition's messages that changes only the bytes.
    #[derive(Default)]
    #[non_exhaustive]
    pub enum Dialect: "dialect" {
        #[default]
        Standard = "standard",
        NistNs3 = "nist-ns3",
    }
}

/// How the tester writes what it makes up itself. Evidence is judged again only if the tester composes the
/// very bytes that it recorded, so an earlier way stays.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Writing {
    /// In `nist-ns3` the SDP had more fields than the dialect's template, and RTP had the standard's form.
    First,
    Current,
}

/// Three coordinates of zero.
const NOWHERE: [u8; 24] = [0; 24];

impl Dialect {
    /// Where every device of this dialect departs from the standard. A run names these once, and judges none.
    pub(crate) fn properties(self) -> &'static [&'static str] {
        match self {
            Dialect::Standard => &[],
            Dialect::NistNs3 => &[
                "the IP time-to-live is 64, not 255",
                "the SDP is one line with `;` between fields, and has no t=, no codec attribute and no parameters",
                "times count from the start of the simulation, and are not UTC",
                "the location is never left out, and is all zeros when none is given",
            ],
        }
    }

    pub(crate) fn keeps_utc(self) -> bool {
        self == Dialect::Standard
    }

    /// Whether its SDP can say more than addresses and ports, such as `mc_queueing`.
    pub(crate) fn has_sdp_parameters(self) -> bool {
        self == Dialect::Standard
    }

    /// What stands in a message for an optional IE that it does not have. NIST's model cannot read a
    /// message that lacks its three coordinates.
    pub(super) fn filler(self, ie: Ie) -> Option<Value> {
        (self == Dialect::NistNs3 && ie == Ie::Location).then(|| Value::Octets(Text(Bytes::from_static(&NOWHERE))))
    }
}
