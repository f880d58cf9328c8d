//! The values of a device that a plan can change, one by one.

use crate::documents::{Kind, RepeatUnit, Scale};
use crate::script::{Case, Setting};
use crate::spec::{Device, Right};
use crate::text::{Named, Unknown, joined, same_name};
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Knob {
    Value(Setting),
    Right(Right),
    Queueing,
    /// Those of the device's user and of the peers, and the number of levels.
    Priorities,
}

impl Knob {
    pub fn all() -> impl Iterator<Item = Knob> {
        let rights = Right::ALL.iter().copied().filter(|right| right.parts().count() == 1);
        Setting::all().map(Knob::Value).chain(rights.map(Knob::Right)).chain([Knob::Queueing, Knob::Priorities])
    }

    pub fn named(typed: &str) -> Result<Knob, Unknown> {
        let found = Knob::all().find(|knob| same_name(knob.name(), typed));
        found.ok_or_else(|| Unknown::new("value", typed, Knob::all().map(Knob::name)))
    }

    fn name(self) -> &'static str {
        match self {
            Knob::Value(setting) => setting.name(),
            Knob::Right(right) => right.name(),
            Knob::Queueing => "floor_queueing",
            Knob::Priorities => "priorities",
        }
    }

    /// `None` if it has to be set in the device itself.
    pub fn document(self, device: &Device) -> Option<Kind> {
        match self {
            Knob::Value(Setting::Timer(timer)) => {
                Some(Scale::of(timer, device.profile, RepeatUnit::default())?.document)
            }
            Knob::Value(Setting::Counter(_)) => Some(Kind::Initial),
            Knob::Value(Setting::Switch(_)) => None,
            Knob::Right(_) => Some(Kind::UserProfile),
            Knob::Queueing | Knob::Priorities => Some(Kind::Group),
        }
    }

    /// Its value in this device.
    pub fn shown(self, device: &Device) -> String {
        fn stated(value: Option<impl ToString>) -> String {
            value.map_or("not stated".to_owned(), |value| value.to_string())
        }
        match self {
            Knob::Value(Setting::Timer(timer)) => stated(device.settings.timer(timer)),
            Knob::Value(Setting::Counter(counter)) => device.settings.counter(counter).to_string(),
            Knob::Value(Setting::Switch(switch)) => stated(device.settings.switch(switch)),
            Knob::Right(right) => if device.has_right(right) { "granted" } else { "withheld" }.to_owned(),
            Knob::Queueing => device.floor_queueing.to_string(),
            Knob::Priorities => format!(
                "{} for the user, [{}] for the peers, and {} levels",
                stated(device.floor_priority),
                joined(device.peers.iter().map(|peer| stated(peer.priority)), ", "),
                stated(device.priority_levels)
            ),
        }
    }

    /// Those that two devices differ in.
    pub fn differing<'a>(one: &'a Device, other: &'a Device) -> impl Iterator<Item = Knob> + 'a {
        Knob::all().filter(|knob| knob.shown(one) != knob.shown(other))
    }

    pub fn copy(self, from: &Device, to: &mut Device) {
        match self {
            Knob::Value(Setting::Timer(timer)) => {
                to.settings.timers.remove(&timer);
                to.settings.timers.extend(from.settings.timer(timer).map(|span| (timer, span)));
            }
            Knob::Value(Setting::Counter(counter)) => {
                to.settings.counters.extend([(counter, from.settings.counter(counter))])
            }
            Knob::Value(Setting::Switch(switch)) => {
                to.settings.switches.extend([(switch, from.settings.is_on(switch))])
            }
            Knob::Right(right) => to.set_right(right, from.has_right(right)),
            Knob::Queueing => to.floor_queueing = from.floor_queueing,
            Knob::Priorities => {
                (to.floor_priority, to.priority_levels) = (from.floor_priority, from.priority_levels);
                to.peers.iter_mut().for_each(|peer| peer.priority = from.user_priority(peer.id.as_bytes()));
            }
        }
    }

    /// Whether the case says that it depends on this value.
    pub fn concerns(self, case: &Case) -> bool {
        let needs = &case.needs;
        match self {
            Knob::Value(setting) => {
                needs.known.contains(&setting) || needs.wishes.iter().any(|wish| wish.setting == setting)
            }
            Knob::Right(right) => {
                case.rights().chain(needs.lacks.iter().flat_map(|lacked| lacked.parts())).any(|own| own == right)
            }
            Knob::Queueing | Knob::Priorities => needs.media,
        }
    }
}

impl fmt::Display for Knob {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.name())
    }
}
