//! The rules for session descriptions.

use super::subject::Subject;
use crate::spec::{Profile, Requirement, Requirement::*};
use crate::text::{inert, shortened};
use crate::wire::sdp::{Medium, Sdp, Section, family};
use crate::wire::{Dialect, Family, Ie, Message, Text};
use std::net::IpAddr;

pub const RULES: &[Requirement] = &[
    SdpReadable,
    SdpRfcForm,
    SdpAnonymous,
    SdpGroupAddress,
    SdpMedia,
    SdpControlChannel,
    SdpOwnAddress,
    SdpVideoLabel,
];

fn quoted(letter: char, value: Option<&str>) -> String {
    value.map_or(format!("no {letter}= line"), |value| format!("`{letter}={}`", inert(&shortened(value, 80))))
}

pub fn flaws(subject: &Subject, message: &Message, text: &Text) -> Vec<(Requirement, String)> {
    let (text, dialect) = (text.lossy(), subject.premises.codec.dialect);
    let sdp = Sdp::parse(&text, dialect);
    let standard = dialect == Dialect::Standard;
    let mut flaws = Vec::new();
    if let Some(line) = sdp.unreadable {
        flaws.push((SdpReadable, format!("the unreadable line `{}`", inert(&shortened(line, 80)))));
    }
    if standard {
        flaws.extend(form_flaw(&sdp, &text).map(|flaw| (SdpRfcForm, flaw.to_owned())));
    }
    let (origin, name) = (sdp.session.first('o'), sdp.session.first('s'));
    if origin.and_then(|origin| origin.split(' ').next()) != Some("-") {
        flaws.push((SdpAnonymous, format!("{}; the user name must be `-`", quoted('o', origin))));
    }
    if name != Some("-") {
        flaws.push((SdpAnonymous, format!("{}; wanted `s=-`", quoted('s', name))));
    }
    let (rule, address) = match message.kind.family() {
        Family::PrivateCall => (SdpOwnAddress, Some(subject.source())),
        _ => (SdpGroupAddress, group_address(subject, message)),
    };
    flaws.extend(address.and_then(|address| connection_flaw(&sdp, address)).map(|flaw| (rule, flaw)));
    let (service, label, media): (_, _, &[_]) = match subject.premises.profile {
        Profile::Mcvideo => ("MCVideo", "audio component of MCVideo", &["audio", "video", "application"]),
        _ => ("MCPTT", "speech", &["audio", "application"]),
    };
    flaws.extend(
        medium_flaw(&sdp, "audio", standard).or(label_flaw(&sdp, "audio", &[label])).map(|flaw| (SdpMedia, flaw)),
    );
    if media.contains(&"video") {
        flaws.extend(medium_flaw(&sdp, "video", standard).map(|flaw| (SdpMedia, flaw)));
        flaws.extend(
            label_flaw(&sdp, "video", &["video component of MCVideo", "video"]).map(|flaw| (SdpVideoLabel, flaw)),
        );
    }
    if let Some(other) = sdp.media.iter().find(|medium| !media.contains(&medium.name)) {
        flaws.push((
            SdpMedia,
            format!("an m={} section, which {service} does not use", inert(&shortened(other.name, 20))),
        ));
    }
    flaws.extend(control_flaw(&sdp, service).map(|flaw| (SdpControlChannel, flaw)));
    flaws
}

/// The configured address of the group, or else the one that the message went to.
fn group_address(subject: &Subject, message: &Message) -> Option<IpAddr> {
    let device = subject.premises.device.as_ref();
    let group = message.ies.text(Ie::GroupId).and_then(|id| device?.group_with_id(id.as_bytes()));
    group.map(|group| group.address).or(Some(subject.datagram.destination.ip()).filter(IpAddr::is_multicast))
}

fn form_flaw(sdp: &Sdp, text: &str) -> Option<&'static str> {
    if sdp.session.opening() != Some(('v', "0")) {
        Some("no `v=0` as its first line")
    } else if sdp.session.first('t').is_none() {
        Some("no t= line")
    } else {
        text.split_inclusive('\n').any(|line| !line.ends_with("\r\n")).then_some("a line that does not end in CRLF")
    }
}

/// A medium's own `c=` line overrides the session's, so each must be right.
fn connection_flaw(sdp: &Sdp, wanted: IpAddr) -> Option<String> {
    let is_right = |section: &Section| section.connection().is_some_and(|connection| connection.names(wanted));
    // Port 0 refuses the medium, and then its address means nothing.
    let media = sdp.media.iter().filter(|medium| medium.port != 0 && medium.lines.first('c').is_some());
    let mut sections = [(None, &sdp.session)].into_iter().chain(media.map(|medium| (Some(medium.name), &medium.lines)));
    let (name, section) = sections.find(|(_, section)| !is_right(section))?;
    let place = name.map_or("at session level".to_owned(), |name| format!("for m={}", inert(&shortened(name, 20))));
    Some(format!("{} {place}; wanted `c=IN {} {wanted}`", quoted('c', section.first('c')), family(wanted)))
}

fn label_flaw(sdp: &Sdp, name: &str, labels: &[&str]) -> Option<String> {
    let label = sdp.medium(name)?.lines.first('i');
    let is_right = label.is_some_and(|label| labels.contains(&label));
    (!is_right).then(|| format!("{} for the {name}; wanted `i={}`", quoted('i', label), labels[0]))
}

fn medium_flaw(sdp: &Sdp, name: &str, needs_codec: bool) -> Option<String> {
    let Some(Medium { protocol, formats, lines, .. }) = sdp.medium(name) else {
        return Some(format!("no m={name} section"));
    };
    let is_payload_type = |format: &&str| format.parse::<u8>().is_ok_and(|number| number < 128);
    if *protocol != "RTP/AVP" || formats.is_empty() || !formats.iter().all(is_payload_type) {
        Some(format!("an m={name} line that is not RTP/AVP with payload type numbers"))
    } else {
        let has_codec = lines.attributes("rtpmap").chain(lines.attributes("fmtp")).next().is_some();
        (needs_codec && !has_codec).then(|| format!("neither a=rtpmap nor a=fmtp for the {name}"))
    }
}

fn control_flaw(sdp: &Sdp, service: &str) -> Option<String> {
    let mut sections = sdp.media.iter().filter(|medium| medium.name == "application");
    match (sections.next(), sections.next()) {
        (Some(section), None) if section.protocol.eq_ignore_ascii_case("udp") && section.formats == [service] => {
            let has_parameters = section.lines.attributes("fmtp").any(|value| value.starts_with(service));
            (!has_parameters).then(|| format!("no `a=fmtp:{service}`"))
        }
        (_, None) => Some(format!("no `m=application <port> udp {service}` section")),
        (_, Some(_)) => Some("more than one m=application section".to_owned()),
    }
}
