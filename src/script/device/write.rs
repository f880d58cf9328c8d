//! A device, written as a device file that loads to the same device.

use crate::spec::{Allowance, Control, Device, Group, LinkKind, Switch, Timing};
use crate::text::{Named, inert, inert_json, joined};
use crate::time::Span;
use crate::wire::{Dialect, MONP_PORT};
use std::net::IpAddr;

/// Gives the comment for a key, which is written as in `timers.TFG1` or `lacks.raise-alert`.
pub type Comments<'a> = &'a dyn Fn(&str) -> Option<String>;

struct Lines<'a> {
    text: String,
    comments: Comments<'a>,
}

impl Lines<'_> {
    fn add(&mut self, key: &str, line: &str) {
        self.text += &match (self.comments)(key) {
            Some(comment) => format!("{line:<36} # {}\n", inert(&comment)),
            None => format!("{line}\n"),
        };
    }

    /// A key with no value is written, as a comment, only if there is something to say about it.
    fn value(&mut self, key: &str, value: Option<impl ToString>) {
        let (indent, name) = key.split_once('.').map_or(("", key), |(_, name)| ("  ", name));
        match value {
            Some(value) => self.add(key, &format!("{indent}{name}: {}", value.to_string())),
            None if (self.comments)(key).is_some() => self.add(key, &format!("{indent}# {name}:")),
            None => {}
        }
    }

    fn heading(&mut self, key: &str) {
        self.add(key, &format!("{key}:"));
    }

    /// Each item has a name, by which its comment is found, and a text.
    fn list(&mut self, key: &str, items: impl Iterator<Item = (String, String)>) {
        let mut items = items.peekable();
        if items.peek().is_some() {
            self.heading(key)
        } else {
            self.value(key, None::<&str>)
        }
        items.for_each(|(name, text)| self.add(&format!("{key}.{name}"), &format!("  - {text}")));
    }
}

/// A JSON string is a YAML string too.
fn quoted(text: &str) -> String {
    inert_json(serde_json::Value::from(text).to_string())
}

fn written(span: Span) -> String {
    let units = [(Span::SECOND, "s"), (Span::millis(1), "ms"), (Span::micros(1), "us")];
    let whole = units.into_iter().find(|(unit, _)| span.as_nanos() % unit.as_nanos() == 0);
    let (unit, name) = whole.unwrap_or((Span::nanos(1), "ns"));
    format!("{}{name}", span.as_nanos() / unit.as_nanos())
}

fn host(address: IpAddr, zone: Option<&String>) -> String {
    match (address, zone) {
        (IpAddr::V4(_), _) => address.to_string(),
        (_, None) => quoted(&address.to_string()),
        (_, Some(zone)) => quoted(&format!("{address}%{zone}")),
    }
}

fn command(words: &[String]) -> String {
    format!("{{ command: [{}] }}", joined(words.iter().map(|word| quoted(word)), ", "))
}

impl Device {
    /// The device file of an off-network device.
    pub(crate) fn file(&self, comments: Comments) -> String {
        // Every field is named, so that a new one cannot be forgotten here.
        #[rustfmt::skip]
        let Device {
            name, profile, dialect, release, supports, lacks, address, user_id, tester, port, group, other_groups,
            settings, floor_queueing, timing, details, on_network: _, control, link, launch, zone, tolerate,
            simultaneous, peers, floor_priority, priority_levels, protected,
        } = self;
        let mut file = Lines { text: "format: 1\n".to_owned(), comments };
        file.value("name", Some(quoted(name)));
        file.value("profile", Some(profile));
        file.value("dialect", (*dialect != Dialect::Standard).then_some(dialect));
        file.value("release", release.map(|release| release.0));
        let has_all = supports.iter().eq(profile.areas());
        file.value("supports", (!has_all).then(|| format!("[{}]", joined(supports, ", "))));
        file.value("address", Some(host(*address, None)));
        file.value("tester", Some(format!("{{ address: {} }}", host(*tester, zone.as_ref()))));
        file.value("port", (*port != MONP_PORT).then_some(port));
        let control = control.as_ref().map(|control| match control {
            Control::Manual => "manual".to_owned(),
            Control::Tcp(address) => format!("{{ tcp: \"{address}\" }}"),
            Control::Command(words) => command(words),
        });
        file.value("control", control);
        file.value("link", (*link != LinkKind::Wire).then_some(link));
        file.value("launch", launch.as_deref().map(command));
        file.timing(timing);
        file.value("tolerate", (!tolerate.is_empty()).then(|| format!("[{}]", joined(tolerate, ", "))));
        file.text += "\n";
        file.value("user_id", Some(quoted(user_id)));
        file.heading("group");
        file.value("group.id", Some(quoted(&group.id)));
        file.value("group.address", Some(host(group.address, None)));
        let other = |Group { id, address }: &Group| {
            (id.clone(), format!("{{ id: {}, address: {} }}", quoted(id), host(*address, None)))
        };
        file.list("other_groups", other_groups.iter().map(other));
        let peers = peers.iter().map(|peer| {
            let priority = peer.priority.map(|priority| format!(", priority: {priority}")).unwrap_or_default();
            (peer.id.clone(), format!("{{ id: {}{priority} }}", quoted(&peer.id)))
        });
        file.list("peers", peers);
        file.value("floor_priority", *floor_priority);
        file.value("priority_levels", *priority_levels);
        file.value("floor_queueing", Some(floor_queueing));
        file.value("protected", protected.then_some(true));
        file.value("simultaneous", simultaneous.then_some(true));
        file.list("lacks", lacks.iter().map(|right| (right.to_string(), right.to_string())));
        Switch::ALL.iter().for_each(|switch| file.value(switch.name(), settings.switches.get(switch)));
        file.text += "\n";
        file.table("timers", |timer| settings.timers.get(timer).copied().map(written));
        file.table("counters", |counter| settings.counters.get(counter).map(u32::to_string));
        if !details.is_empty() {
            file.table("report", |detail| details.get(detail).map(|text| quoted(text)));
        }
        file.text
    }
}

impl Lines<'_> {
    fn table<T: Named>(&mut self, key: &str, value: impl Fn(&T) -> Option<String>) {
        self.heading(key);
        T::ALL.iter().for_each(|name| self.value(&format!("{key}.{}", name.name()), value(name)));
    }

    fn timing(&mut self, &Timing { allowance, reaction, settle, response, clock }: &Timing) {
        let allowance = match allowance {
            Allowance::Fixed(span) => written(span),
            Allowance::Ts36508 => "ts-36.508".to_owned(),
        };
        self.heading("timing");
        self.value("timing.allowance", Some(allowance));
        for (key, span) in [("reaction", reaction), ("settle", settle), ("response", response), ("clock", clock)] {
            self.value(&format!("timing.{key}"), Some(written(span)));
        }
    }
}
