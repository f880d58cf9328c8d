//! A Wireshark dissector in Lua, written from the layout tables.
//!
//! `dissector.lua` holds the procedures, which follow the decoder's. This file writes the tables in front of it.

use crate::spec::Profile;
use crate::text::{Named, joined};
use crate::wire::media::{OLD_IDS, READ, kind_of};
use crate::wire::{CallType, Codec, Commencement, Dialect, Edition, Family, Format, Ie, Kind, MCVIDEO_CARRIER};
use crate::wire::{MessageType, Reason, Slot, read_as_decimal};
use std::collections::BTreeSet;

const PROCEDURES: &str = include_str!("dissector.lua");

/// Each profile and dialect that has message tables, in the order in which they are tried.
fn readings() -> impl Iterator<Item = (String, Codec)> {
    let all = Dialect::ALL.iter().flat_map(|dialect| Profile::ALL.iter().map(move |profile| (*profile, *dialect)));
    let legal = all.filter(|(profile, dialect)| profile.check_dialect(*dialect).is_ok());
    let named = legal.map(|(profile, dialect)| {
        let name = if dialect == Dialect::Standard { profile.name() } else { dialect.name() };
        (name.to_owned(), profile.codec().with_dialect(dialect))
    });
    named.filter(|(_, codec)| messages(*codec).next().is_some())
}

fn messages(codec: Codec) -> impl Iterator<Item = (u8, MessageType)> {
    (0..=u8::MAX).filter_map(move |code| Some((code, codec.edition.message_type(code)?)))
}

/// The script, set at first to this codec, or else to the one that fits each message. `None` if it has no tables.
pub fn script(codec: Option<Codec>, ports: &[u16]) -> Option<String> {
    let chosen = codec.map_or(Some(0), |codec| Some(readings().position(|(_, known)| known == codec)? + 1))?;
    let monp = readings().flat_map(|(_, codec)| messages(codec).flat_map(move |(_, kind)| codec.ies_of(kind)));
    let floor = READ.iter().map(|slot| slot.0).chain([Ie::Ssrc, Ie::Subtype, Ie::QueuePriority]);
    let floor_fields = READ.iter().filter_map(|Slot(ie, format)| Some(format!("[{}] = \"{ie}\"", format.iei()?)));
    let tables = [
        ("PORTS", format!("\"{}\"", joined(ports, ","))),
        ("CHOSEN", chosen.to_string()),
        ("CARRIER", MCVIDEO_CARRIER.to_string()),
        ("MONP_IES", ies(monp.collect())),
        ("READINGS", table(readings().map(|(name, codec)| reading(&name, codec)), 1)),
        ("FLOOR_IES", ies(floor.collect())),
        ("FLOOR_MESSAGES", table((0..32).map(|subtype| format!("[{subtype}] = \"{}\"", kind_of(subtype))), 1)),
        ("FLOOR_OTHER", format!("\"{}\"", MessageType::FloorOther)),
        ("FLOOR_FIELDS", table(floor_fields, 1)),
        ("OLD_IDS", row(OLD_IDS.iter().enumerate().map(|(new, old)| format!("[{old}] = {new}")))),
    ];
    let tables: String = tables.iter().map(|(name, value)| format!("local {name} = {value}\n")).collect();
    let title = concat!("-- MONP and floor control for Wireshark, written by mcxtest ", env!("CARGO_PKG_VERSION"));
    Some(format!(
        "{title}.\n-- Put it in the personal Lua plugins folder, or run `tshark -X lua_script:FILE`.\n\n{tables}\n{PROCEDURES}"
    ))
}

fn row(items: impl Iterator<Item = String>) -> String {
    format!("{{ {} }}", joined(items, ", "))
}

fn table(items: impl Iterator<Item = String>, depth: usize) -> String {
    let lines: String = items.map(|item| format!("{}{item},\n", "  ".repeat(depth))).collect();
    format!("{{\n{lines}{}}}", "  ".repeat(depth - 1))
}

fn ies(ies: BTreeSet<Ie>) -> String {
    fn names<T: Copy>(named: &[(T, &str)], code: fn(T) -> u8) -> String {
        format!(
            "\"number\", names = {}",
            row(named.iter().map(|(value, name)| format!("[{}] = \"{name}\"", code(*value))))
        )
    }
    let described = ies.into_iter().map(|ie| {
        let sort = match ie.kind() {
            Kind::CallType => names(CallType::NAMED, CallType::code),
            Kind::Commencement => names(Commencement::NAMED, Commencement::code),
            Kind::Reason => names(Reason::NAMED, Reason::code),
            Kind::Identifier | Kind::Number(_) => "\"number\"".to_owned(),
            Kind::Time => "\"time\"".to_owned(),
            Kind::Id => "\"id\"".to_owned(),
            Kind::Text | Kind::List => "\"text\"".to_owned(),
            Kind::Flag => "\"flag\"".to_owned(),
            Kind::Octets | Kind::Queue | Kind::Boolean | Kind::Arp => "\"octets\"".to_owned(),
        };
        format!("[\"{ie}\"] = {{ size = {}, sort = {sort} }}", ie.kind().size())
    });
    table(described, 1)
}

fn reading(name: &str, codec: Codec) -> String {
    let message = |(code, kind): (u8, MessageType)| {
        let foreign = if kind.family() == Family::OtherService { " is_foreign = true," } else { "" };
        format!(
            "[{code}] = {{ name = \"{kind}\",{foreign} slots = {} }}",
            table(codec.layout(kind).iter().map(slot), 4)
        )
    };
    let lines = [
        format!("name = \"{name}\""),
        format!("is_nist = {}", codec.dialect == Dialect::NistNs3),
        format!("is_draft = {}", codec.edition == Edition::Draft),
        format!("has_carrier = {}", codec.edition == Edition::Mcvideo),
        format!("messages = {}", table(messages(codec).map(message), 3)),
    ];
    table(lines.into_iter(), 2)
}

fn slot(Slot(ie, format): &Slot) -> String {
    // How many octets come before the length and count as the value's, and how many the length takes.
    let shape = match format {
        Format::V | Format::Tv(_) => "",
        Format::Lv | Format::Field(_) => ", length = 1",
        Format::LvE | Format::TlvE(_) => ", length = 2",
        Format::TypedLvE(_) => ", length = 2, lead = 1",
        Format::Rest => ", is_rest = true",
    };
    let iei = format.iei().map(|iei| format!(", iei = {iei:#04x}"));
    let decimal = format.iei().and_then(read_as_decimal).map(|iei| format!(", decimal = {iei}"));
    format!("{{ ie = \"{ie}\"{shape}{}{} }}", iei.unwrap_or_default(), decimal.unwrap_or_default())
}
