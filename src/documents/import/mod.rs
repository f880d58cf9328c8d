//! A device out of its documents, with the origin of each value.

mod members;
mod rights;
mod timers;

use super::Documents;
use super::elements::{Kind, RepeatUnit, Service};
use super::tree::Element;
use crate::script::LoadError;
use crate::spec::{Allowance, Control, Device, Profile, Settings, Timing};
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

pub struct Import {
    /// What the documents do not give has a stand-in that loads, or the specification's default.
    pub device: Device,
    pub found: Vec<Found>,
    /// Keys of the device file that the laboratory has to fill in, and with what.
    pub missing: Vec<(String, String)>,
    /// Keys whose unit or meaning no source confirms, and what was assumed.
    pub unconfirmed: Vec<(String, String)>,
    pub notes: Vec<String>,
}

/// A value that a document gave.
pub struct Found {
    /// In the device file, such as `timers.TFG1`.
    pub key: String,
    pub value: String,
    /// The file, the line and the element.
    pub origin: String,
}

struct Reader<'a> {
    documents: &'a Documents,
    service: Service,
    import: Import,
}

/// With no `profile`, it follows from the documents. With no `repeats`, T204 and T205 are left to be filled in.
pub fn import(
    documents: &Documents,
    profile: Option<Profile>,
    repeats: Option<RepeatUnit>,
) -> Result<Import, LoadError> {
    let has = |service| documents.0.iter().any(|document| document.service == Some(service));
    let profile = profile.unwrap_or(if has(Service::Mcvideo) && !has(Service::Mcptt) {
        Profile::Mcvideo
    } else {
        Profile::Mcptt
    });
    let device = Device {
        name: "My handset".to_owned(),
        release: None,
        other_groups: Vec::new(),
        peers: Vec::new(),
        floor_priority: None,
        priority_levels: None,
        floor_queueing: false,
        settings: Settings::default(),
        timing: Timing { allowance: Allowance::Ts36508, ..Timing::by_hand() },
        control: Some(Control::Manual),
        ..Device::reference(profile)
    };
    let (found, missing, unconfirmed, notes) = Default::default();
    let import = Import { device, found, missing, unconfirmed, notes };
    let mut reader = Reader { documents, service: Service::of(profile), import };
    let is_used = |service: &Option<Service>| service.is_none_or(|own| own == Service::of(profile));
    for document in documents.0.iter().filter(|document| !is_used(&document.service)) {
        let (name, service) = (&document.root.place.source.name, document.service.unwrap_or(Service::Mcdata));
        let advice =
            if service == Service::Mcdata { "which is not tested" } else { "and --profile chooses the service" };
        reader.note(format!("{name} was not used: it is for {service}, {advice}"));
    }
    if !documents.0.iter().any(|document| is_used(&document.service)) {
        return Err(LoadError::general(format!("none of the documents is for {}", reader.service)));
    }
    let group = reader.identities()?;
    reader.rights(group)?;
    reader.timers(group, repeats)?;
    reader.simultaneous_calls()?;
    reader.bench();
    Ok(reader.import)
}

impl<'a> Reader<'a> {
    fn root(&self, kind: Kind) -> Option<&'a Element> {
        self.documents.roots(kind, self.service).next()
    }

    fn found(&mut self, key: impl Into<String>, value: impl ToString, element: &Element) {
        self.found_by(key, value, format!("{} <{}>", element.place, element.name));
    }

    fn found_by(&mut self, key: impl Into<String>, value: impl ToString, origin: String) {
        self.import.found.push(Found { key: key.into(), value: value.to_string(), origin });
    }

    fn missing(&mut self, key: impl Into<String>, advice: impl Into<String>) {
        self.import.missing.push((key.into(), advice.into()));
    }

    fn note(&mut self, note: String) {
        self.import.notes.push(note);
    }

    fn simultaneous_calls(&mut self) -> Result<(), LoadError> {
        let Some(root) = self.root(Kind::Ue) else { return Ok(()) };
        if let Some(element) = root.one(&root.namespace, "common/MCPTT-Group-Call/Max-Simul-Call-N4")? {
            self.import.device.simultaneous = element.integer(0..=u16::MAX)? > 1;
            self.found("simultaneous", self.import.device.simultaneous, element);
        }
        Ok(())
    }

    /// What no document holds.
    fn bench(&mut self) {
        let device = &mut self.import.device;
        let stand_in = |host: u8| match device.group.address {
            IpAddr::V4(_) => IpAddr::from(Ipv4Addr::new(127, 0, 0, host)),
            IpAddr::V6(_) => Ipv6Addr::new(0x2001, 0xdb8, 0, 0, 0, 0, 0, host.into()).into(),
        };
        (device.address, device.tester) = (stand_in(2), stand_in(1));
        let asked = [
            ("address", "the IP address that the device sends from"),
            ("tester", "this host's address on the same link"),
            ("release", "the 3GPP release that the device implements, 13 to 19"),
            ("user_ack_required", "whether its user has to accept an incoming call"),
            ("confirm_mode", "whether its calls ask for GROUP CALL ACCEPT"),
        ];
        self.import.missing.splice(0..0, asked.map(|(key, advice)| (key.to_owned(), advice.to_owned())));
    }
}
