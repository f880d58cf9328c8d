//! A checked case, for one profile and one variation, as the engine runs it.

use super::expr::{Expr, Variable};
use super::{Place, Source};
use crate::spec::{
    ActionName, Area, CallKind, CommencementMode, Counter, Device, Profile, Purpose, Release, Requirement, Right,
    Switch, Timer,
};
use crate::text::Named;
use crate::wire::{Ie, MessageType};
use std::collections::BTreeSet;
use std::sync::Arc;

/// One test case, for one profile.
#[derive(Debug)]
pub struct Case {
    pub(crate) id: String,
    /// The `id` in the file, which all its variations share.
    pub(crate) file_id: String,
    pub(crate) title: String,
    pub(crate) profile: Profile,
    pub(crate) tags: Vec<String>,
    /// Never empty. The first is what a step checks unless it names another.
    pub(crate) requirements: Vec<Requirement>,
    /// The official test purposes that it is derived from.
    pub(crate) official: Vec<Purpose>,
    pub(crate) needs: Needs,
    pub(crate) preamble: Vec<Step>,
    pub(crate) steps: Vec<Step>,
    pub(crate) variables: Vec<String>,
    /// The case's file, then those of the fragments that any of its variations uses.
    pub(crate) sources: Vec<Arc<Source>>,
}

impl Case {
    /// The case's `id`, followed by `/` and the variation's name if it has variations.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// The case's title.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// The profile that this copy of the case was checked for.
    pub fn profile(&self) -> Profile {
        self.profile
    }

    /// The reference device that it runs against in virtual time.
    pub(crate) fn reference_device(&self) -> Device {
        let is_for_server = self.profile == Profile::McpttOnNetwork && self.areas().any(|area| area == Area::Mbms);
        let device =
            if is_for_server { Device::reference_on_network(Area::Mbms) } else { Device::reference(self.profile) };
        Device { lacks: self.needs.lacks.clone(), ..device }
    }

    pub(crate) fn areas(&self) -> impl Iterator<Item = Area> {
        self.tags.iter().filter_map(|tag| Area::find(tag)).chain(self.needs.roles.iter().copied())
    }
}

/// What a device must be like for the case to apply.
#[derive(Debug, Default)]
pub struct Needs {
    pub release: Option<Release>,
    pub wishes: Vec<Wish>,
    /// The timers and switches that the steps refer to.
    pub known: BTreeSet<Setting>,
    pub rights: BTreeSet<Right>,
    pub lacks: BTreeSet<Right>,
    pub other_group: bool,
    pub chat_group: bool,
    /// On-network: whether its messages are those of a client or of a server, whatever its tags say.
    pub roles: BTreeSet<Area>,
    /// Whether it judges the CER that opened the connection, which came before the case.
    pub opening: bool,
    /// Whether a step judges floor control or RTP.
    pub media: bool,
    /// Whether the steps say everything: no value is kept, and only what `allow` names is background.
    pub is_explicit: bool,
    /// What the steps ask of the user, in the order written.
    pub actions: Vec<(ActionName, CallKind)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Setting {
    Timer(Timer),
    Counter(Counter),
    Switch(Switch),
}

impl Setting {
    pub fn all() -> impl Iterator<Item = Setting> {
        let timers = Timer::ALL.iter().copied().map(Setting::Timer);
        let counters = Counter::ALL.iter().copied().map(Setting::Counter);
        timers.chain(counters).chain(Switch::ALL.iter().copied().map(Setting::Switch))
    }

    pub fn name(self) -> &'static str {
        match self {
            Setting::Timer(timer) => timer.name(),
            Setting::Counter(counter) => counter.name(),
            Setting::Switch(switch) => switch.name(),
        }
    }
}

/// A value that the case asks the device for, and the values that serve if it cannot be set.
#[derive(Debug)]
pub struct Wish {
    pub setting: Setting,
    pub to: Option<Expr>,
    pub at_least: Option<Expr>,
    pub at_most: Option<Expr>,
}

#[derive(Debug)]
pub struct Step {
    pub place: Place,
    /// The `use` steps that led here, outermost first.
    pub used_from: Vec<Place>,
    pub when: Option<Expr>,
    pub label: Option<Variable>,
    pub requirement: Requirement,
    /// Whether the step names its requirement itself, and has not inherited it.
    pub is_cited: bool,
    /// The step that this one's times count from; the previous one if `None`.
    pub from: Option<Variable>,
    pub kind: StepKind,
}

impl Step {
    /// Whether nothing follows this step in `steps`.
    pub fn is_last_of(&self, steps: &[Step]) -> bool {
        steps.last().is_some_and(|last| {
            std::ptr::eq(last, self) || matches!(&last.kind, StepKind::Group(inner) if self.is_last_of(inner))
        })
    }
}

#[derive(Debug)]
pub enum StepKind {
    Send(Send, Schedule),
    User(UserAction, Schedule),
    Expect(Expect),
    Silence(Silence),
    Permit(Permit),
    /// The samples of a timer or an identifier must be spread over their range.
    Uniform(String),
    Wait(Expr),
    Let(Vec<(Variable, Expr)>),
    /// Sets the kept values of the call; `None` waives one.
    Call(Vec<(Ie, Option<Expr>)>),
    /// The case does not apply, for this reason.
    Skip(String),
    Repeat(Repeat),
    /// Each branch starts with an `Expect`, or with a `Silence`.
    OneOf(Vec<Vec<Step>>),
    AnyOrder(Vec<Step>),
    Group(Vec<Step>),
}

#[derive(Debug)]
pub struct Schedule {
    pub at: Option<Expr>,
    /// The case means nothing unless the stimulus takes effect by then.
    pub before: Option<Expr>,
}

#[derive(Debug)]
pub enum Send {
    Raw(Vec<u8>),
    Message(Box<Injection>),
}

#[derive(Debug)]
pub struct Injection {
    pub kind: MessageType,
    pub by: Expr,
    pub ies: Vec<(Ie, Expr)>,
    pub new_call: bool,
    /// Whether the device should take the message's values for its own.
    pub adopt: bool,
    pub damage: Damage,
    /// The length in octets that the SDP is filled up to.
    pub pad_sdp: Option<usize>,
    pub save: Vec<(Variable, Ie)>,
}

#[derive(Debug, Default)]
pub struct Damage {
    pub drop: Vec<Ie>,
    /// Octets between the mandatory and the optional IEs.
    pub insert: Vec<u8>,
    pub append: Vec<u8>,
    pub cut: Option<Cut>,
}

#[derive(Clone, Copy, Debug)]
pub enum Cut {
    After(usize),
    Within(Ie),
}

#[derive(Debug)]
pub struct UserAction {
    pub name: ActionName,
    pub call_type: CallKind,
    pub group: Option<Expr>,
    pub commencement: Option<CommencementMode>,
    /// Whom a private call is to.
    pub peer: Expr,
}

#[derive(Debug)]
pub struct Expect {
    pub kind: MessageType,
    pub ies: Vec<(Ie, Matcher)>,
    pub window: Option<Window>,
    pub optional: bool,
    /// The message starts a call, so nothing is compared with the kept values.
    pub new_call: bool,
    pub save: Vec<(Variable, Ie)>,
    /// An identifier to collect for `Uniform`.
    pub sample: Option<Ie>,
}

#[derive(Debug)]
pub struct Window {
    /// The name that the measurement is reported under.
    pub timer: String,
    pub least: Option<Expr>,
    pub most: Expr,
    pub requirement: Requirement,
}

#[derive(Debug)]
pub struct Silence {
    /// The message that must not come, even as background. `None`: anything but background.
    pub kind: Option<MessageType>,
    pub ies: Vec<(Ie, Matcher)>,
    pub length: Expr,
    /// A message that crossed the stimulus on the link is excused, and the round is not counted.
    pub race: bool,
}

/// Makes a message background, or takes that back.
#[derive(Debug)]
pub struct Permit {
    pub allows: bool,
    pub kind: MessageType,
    pub ies: Vec<(Ie, Matcher)>,
    /// How long after the step before a `forbid` begins.
    pub start: Option<Expr>,
    /// How long after the step before an `allow` ends.
    pub length: Option<Expr>,
}

#[derive(Debug)]
pub struct Repeat {
    pub times: Expr,
    pub condition: Option<Expr>,
    pub round: Variable,
    pub steps: Vec<Step>,
}

#[derive(Debug)]
pub enum Matcher {
    /// Any value, or none.
    Any,
    Present,
    Is(Expr),
    /// A time between the last stimulus and the message, on the device's clock.
    Current,
    Range(Expr, Expr),
    Pattern(regex_lite::Regex),
    OneOf(Vec<Matcher>),
    Not(Box<Matcher>),
    StrongerThan(Expr),
}
