//! Expressions: exact arithmetic on numbers, durations and times.

mod parse;
mod val;

pub use parse::{parse, try_parse};
pub use val::{Operator, Trouble, Val};

use super::Place;
use crate::spec::{Counter, Profile, Settings, Switch, Timer};
use crate::text::named_enum;
use crate::wire::Ie;

/// Where a saved value or a label is kept while a case runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Variable(pub usize);

named_enum! {
    /// The values that the tester supplies.
    pub enum Builtin: "value" {
        Now = "now",
        Utc = "utc",
        Start = "start",
        Device = "device",
        Group = "group",
        OtherGroup = "other_group",
        ForeignGroup = "foreign_group",
        LongerGroup = "longer_group",
        ShorterGroup = "shorter_group",
        Allowance = "allowance",
        ActionTime = "action_time",
        Response = "response",
        ClockError = "clock_error",
        ClockAllowance = "clock_allowance",
        Release = "release",
        FloorQueueing = "floor_queueing",
        UnusableSdp = "unusable_sdp",
        DevicePriority = "device_priority",
        PeerPriority = "peer_priority",
        OtherPriority = "other_priority",
        ThirdPriority = "third_priority",
        PriorityLevels = "priority_levels",
        LongerDevice = "longer_device",
        ShorterDevice = "shorter_device",
        SdpWithoutQueueing = "sdp_without_queueing",
        ChatGroup = "chat_group",
        NormalPriority = "normal_priority",
        ImminentPerilPriority = "imminent_peril_priority",
        EmergencyPriority = "emergency_priority",
        NormalArp = "normal_arp",
        CurrentArp = "current_arp",
        ImminentPerilArp = "imminent_peril_arp",
        EmergencyArp = "emergency_arp",
    }
}

impl Builtin {
    /// A name that cases were once free to use stays free, and theirs hides it.
    pub fn is_reserved(self) -> bool {
        !matches!(self, Builtin::LongerGroup | Builtin::ShorterGroup | Builtin::Response)
            && !(Builtin::DevicePriority..Builtin::ChatGroup).contains(&self)
    }

    /// The on-network names are free for other use in the other profiles.
    pub fn exists_in(self, profile: Profile) -> bool {
        self < Builtin::ChatGroup || profile == Profile::McpttOnNetwork
    }
}

#[derive(Clone, Debug)]
pub enum Term {
    Constant(Val),
    Variable(Variable),
    Builtin(Builtin),
    /// A value of the call that the tester keeps.
    Kept(Ie),
    /// The ID of the peer with this number and name.
    Peer(usize, String),
    Timer(Timer),
    Counter(Counter),
    Switch(Switch),
    Binary(Operator, Box<Term>, Box<Term>),
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub term: Term,
    pub place: Place,
}

/// Where the names in an expression get their values.
pub trait Values {
    fn settings(&self) -> &Settings;
    fn variable(&self, variable: Variable) -> Result<Val, Trouble>;
    fn builtin(&self, builtin: Builtin) -> Result<Val, Trouble>;
    fn kept(&self, ie: Ie) -> Result<Val, Trouble>;
    fn peer(&self, number: usize, name: &str) -> Val;
}

impl Term {
    pub fn evaluate(&self, values: &impl Values) -> Result<Val, Trouble> {
        let unset = |name: String| Trouble::Unset(format!("the device file gives no {name}"));
        match self {
            Term::Constant(value) => Ok(value.clone()),
            Term::Variable(variable) => values.variable(*variable),
            Term::Builtin(builtin) => values.builtin(*builtin),
            Term::Kept(ie) => values.kept(*ie),
            Term::Peer(number, name) => Ok(values.peer(*number, name)),
            Term::Timer(timer) => {
                values.settings().timer(*timer).map(Val::from).ok_or_else(|| unset(timer.to_string()))
            }
            Term::Counter(counter) => Ok(Val::number(values.settings().counter(*counter))),
            Term::Switch(switch) => {
                values.settings().switch(*switch).map(Val::Bool).ok_or_else(|| unset(switch.to_string()))
            }
            Term::Binary(operator, left, right) => operator.apply(left.evaluate(values)?, right.evaluate(values)?),
        }
    }

    /// Whether this name can mean something else from one step to the next.
    pub fn can_change(&self) -> bool {
        matches!(self, Term::Variable(_) | Term::Kept(_) | Term::Builtin(Builtin::Now | Builtin::Utc | Builtin::Start))
            || matches!(self, Term::Builtin(Builtin::NormalArp | Builtin::CurrentArp))
    }

    /// Calls `visit` for each name and constant.
    pub fn each_leaf(&self, visit: &mut impl FnMut(&Term)) {
        match self {
            Term::Binary(_, left, right) => {
                left.each_leaf(visit);
                right.each_leaf(visit);
            }
            leaf => visit(leaf),
        }
    }

    /// The value, if the expression holds no name.
    pub fn constant(&self) -> Option<Result<Val, Trouble>> {
        match self {
            Term::Constant(value) => Some(Ok(value.clone())),
            Term::Binary(operator, left, right) => {
                let (left, right) = (left.constant()?, right.constant()?);
                Some(left.and_then(|left| operator.apply(left, right?)))
            }
            _ => None,
        }
    }
}
