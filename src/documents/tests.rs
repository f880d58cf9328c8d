//! Documents as they come, and as they should never come.

use super::*;
use crate::script::Source;
use crate::spec::{Counter, Device, Profile, Right, Timer};
use crate::time::Span;

const INITIAL: &str = include_str!("../../examples/documents/ue-initial-configuration.xml");
const PROFILE: &str = include_str!("../../examples/documents/user-profile.xml");
const SERVICE: &str = include_str!("../../examples/documents/service-configuration.xml");
const GROUP: &str = include_str!("../../examples/documents/group.xml");
const ALL: [&str; 4] = [INITIAL, PROFILE, SERVICE, GROUP];

fn documents(contents: &[impl AsRef<[u8]>]) -> Result<Documents, LoadError> {
    Documents::parse(
        &contents.iter().enumerate().map(|(number, content)| (format!("{number}.xml"), content)).collect::<Vec<_>>(),
    )
}

#[track_caller]
fn read(contents: &[impl AsRef<[u8]>]) -> Import {
    import(&documents(contents).unwrap(), None, None).unwrap()
}

#[track_caller]
fn refusal(contents: &[impl AsRef<[u8]>]) -> String {
    documents(contents).and_then(|documents| import(&documents, None, None)).err().expect("it was read").to_string()
}

#[track_caller]
fn changed(document: &str, from: &str, to: &str) -> String {
    assert!(document.contains(from), "{from}");
    document.replace(from, to)
}

fn millis(import: &Import, timer: Timer) -> Option<f64> {
    import.device.settings.timers.get(&timer).map(|span| span.as_millis())
}

fn keys(list: &[(String, String)]) -> Vec<&str> {
    list.iter().map(|(key, _)| key.as_str()).collect()
}

#[test]
fn each_value_comes_from_its_element_in_its_unit() {
    use Timer::*;
    let import = read(&ALL);
    let timers = [Tfg1, Tfg4, Tfg11, Tfb1, Tfe1, MaxDuration, ImminentPerilCallCancel, Tfp5, Tfp8, T206, T207, T230];
    let seconds = timers.map(|timer| millis(&import, timer).unwrap() / 1e3);
    assert_eq!(seconds, [0.15, 30.0, 1.0, 300.0, 30.0, 1200.0, 90.0, 300.0, 180.0, 55.0, 5.0, 240.0]);
    let device = &import.device;
    assert_eq!((&*device.user_id, &*device.group.id), ("sip:engine-7@example.org", "sip:fire@example.org"));
    assert_eq!(
        (device.floor_priority, device.priority_levels, device.settings.counter(Counter::C205)),
        (Some(2), Some(16), 4)
    );
    let peers: Vec<_> = device.peers.iter().map(|peer| (&peer.id[4..7], peer.priority.unwrap())).collect();
    assert_eq!(peers, [("chi", 9), ("dep", 6), ("lad", 2)]);
    assert_eq!(Vec::from_iter(&device.lacks), [&Right::EndOthersEmergency]);
    assert!(device.floor_queueing && device.protected);
    assert_eq!(import.found.iter().find(|found| found.key == "timers.TFG3").unwrap().origin, "0.xml:7 <TFG3>");
}

#[test]
fn an_unsettled_unit_is_said_or_left_open() {
    let import = read(&[changed(INITIAL, "<TFE1>30<", "<TFE1>1500<")]);
    assert_eq!(
        keys(&import.unconfirmed),
        ["timers.TFG11", "timers.TFG12", "timers.TFE1", "timers.T204", "timers.T205"]
    );
    assert_eq!((millis(&import, Timer::Tfe1), millis(&import, Timer::T205)), (Some(1500.0), None));
    for (unit, wanted) in [(RepeatUnit::Seconds, 1000.0), (RepeatUnit::Milliseconds, 1.0)] {
        let told = super::import(&documents(&[INITIAL]).unwrap(), None, Some(unit)).unwrap();
        assert_eq!(millis(&told, Timer::T205), Some(wanted));
    }
}

#[test]
fn superseded_elements_are_named_and_not_used() {
    let import = read(&[&changed(INITIAL, "<TFG13>120<", "<TFG13>7<"), GROUP]);
    assert_eq!([Timer::EmergencyCallCancel, Timer::Tfp5].map(|timer| millis(&import, timer)), [Some(120_000.0), None]);
    let notes = import.notes.join("\n");
    assert!(
        notes.contains("TFG13 (7 s) is not used: EmergencyCallCancel is 120 s, from the group document")
            && !notes.contains("TFG14"),
        "{notes}"
    );
}

#[test]
fn every_subset_gives_a_file_that_loads_and_says_what_is_missing() {
    for mask in 1..16 {
        let subset: Vec<_> = (0..4).filter(|bit| mask >> bit & 1 == 1).map(|bit| ALL[bit]).collect();
        let Import { device, missing, .. } = read(&subset);
        let file = device.file(&|key| Some(format!("about {key}\nformat: 2")));
        assert_eq!(Device::from_source(&Source::new("", file.as_bytes())).unwrap(), device);
        let is_missing = ["timers", "user_id", "timers.TFP5", "group.address"].map(|key| keys(&missing).contains(&key));
        assert_eq!(is_missing, [0, 1, 2, 3].map(|bit| mask >> bit & 1 == 0), "{mask}");
    }
}

#[test]
fn prefixes_and_encodings_make_no_difference() {
    let profile = changed(PROFILE, "engine-7", "l\u{f6}sch-7");
    let wanted = read(&[&profile]).device;
    let declaring = |label: &str| changed(&profile, "UTF-8", label);
    let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<u8>>();
    let own = regex_lite::Regex::new(r"<(/?)([A-Za-z-]+[ >])").unwrap();
    let prefixed = own
        .replace_all(&profile, "<${1}ns0:$2")
        .replace("xmlns=", "xmlns:ns0=")
        .replace("cp:", "")
        .replace("xmlns:cp", "xmlns");
    let variants = [
        prefixed.into_bytes(),
        format!("\u{feff}{}", profile.replace('\n', "\r\n")).into_bytes(),
        format!("\n\n{}", declaring("utf-16")).into_bytes(),
        utf16(&format!("\u{feff}{}", declaring("UTF-16")), u16::to_le_bytes),
        utf16(&declaring("UTF-16BE"), u16::to_be_bytes),
        declaring("ISO-8859-1").chars().map(|c| c as u8).collect(),
        profile
            .replace('\u{f6}', "&#xF6;")
            .replace(">true<", "> 1 <!-- yes --><")
            .replace(">false<", "><![CDATA[0]]><")
            .into_bytes(),
    ];
    assert_eq!(wanted.user_id, "sip:l\u{f6}sch-7@example.org");
    variants.iter().for_each(|variant| assert_eq!(read(&[variant]).device, wanted));
}

#[test]
fn elements_count_only_at_their_own_path() {
    let decoy = "<on-network><private-call><hang-time>PT1S</hang-time></private-call></on-network>\
                 <off-network><x:private-call xmlns:x='urn:x'><x:hang-time>PT2S</x:hang-time></x:private-call>";
    assert_eq!(millis(&read(&[changed(SERVICE, "<off-network>", decoy)]), Timer::T230), Some(240_000.0));
    let partner = format!("<anyExt>{}</anyExt><Status>", INITIAL.split_once("?>").unwrap().1);
    assert_eq!(millis(&read(&[changed(PROFILE, "<Status>", &partner)]), Timer::Tfg1), None);
}

#[test]
fn durations_are_read_in_every_form() {
    let limit = |text: &str| changed(GROUP, "PT20M", text);
    for (text, wanted) in
        [("PT0.3S", 300.0), ("PT1M30.5S", 90_500.0), ("P1D", 86_400_000.0), (" P0Y0M0DT1H0M0.000S ", 3_600_000.0)]
    {
        assert_eq!(millis(&read(&[limit(text)]), Timer::MaxDuration), Some(wanted), "{text}");
    }
    for text in ["PT0S", "P1M", &format!("PT{}S", "9".repeat(400))] {
        assert!(keys(&read(&[limit(text)]).missing).contains(&"timers.MaxDuration"), "{text}");
    }
    for text in ["600", "P", "PT", "-PT5S", "PT5", "PT1S1M", "PT1e3S", "PTS"] {
        assert!(refusal(&[limit(text)]).contains("is not a duration"), "{text}");
    }
}

#[test]
fn a_right_needs_one_rule_that_applies_and_the_group_too() {
    let has = |profile: &str, group: &str, right| read(&[profile, group]).device.has_right(right);
    let rule = |who: &str| {
        let actions = "<cp:actions><allow-cancel-group-emergency>1</allow-cancel-group-emergency></cp:actions>";
        let rule = format!(
            "<cp:rule id='x'><cp:conditions><cp:identity>{who}</cp:identity></cp:conditions>{actions}</cp:rule></cp:ruleset>"
        );
        has(&changed(PROFILE, "</cp:ruleset>", &rule), GROUP, Right::EndOthersEmergency)
    };
    assert!(rule("<cp:one id='sip:engine-7@example.org'/>") && rule("<cp:many domain='example.org'/>"));
    assert!(
        !rule("<cp:one id='sip:chief@example.org'/>") && !rule("<cp:many><cp:except domain='example.org'/></cp:many>")
    );
    let absent = changed(PROFILE, "<allow-manual-commencement>true</allow-manual-commencement>", "");
    assert!(!has(&absent, GROUP, Right::ManualCommencement) && has(&absent, GROUP, Right::AutomaticCommencement));
    assert!(!has(PROFILE, &changed(GROUP, "peril-call>true", "peril-call>false"), Right::ImminentPerilCall));
}

#[test]
fn mcvideo_has_elements_of_its_own() {
    let profile = changed(PROFILE, "urn:3gpp:mcptt:user", "urn:3gpp:ns:mcvideo:user")
        .replace("mcptt-", "mcvideo-")
        .replace("MCPTT", "MCVideo");
    let profile = profile.replace("<entry>", "<MCVideo-Group-ID>").replace("</entry>", "</MCVideo-Group-ID>");
    let service = changed(SERVICE, "mcpttService", "mcvideoService")
        .replace("max-duration-with-floor-control", "mcvideo-max-duration");
    let own =
        "<info:mcvideo-off-network-maximum-duration>PT7S</info:mcvideo-off-network-maximum-duration></list-service>";
    let group = changed(GROUP, "</list-service>", own)
        .replace("9</info:user-priority>", "9</info:user-priority><info:mcvideo-mcvideo-id uri='sip:camera@x'/>");
    let import = read(&[&profile, &service, &group]);
    assert_eq!((import.device.profile, &*import.device.peers[0].id), (Profile::Mcvideo, "sip:camera@x"));
    let timers = [Timer::MaxDuration, Timer::Tfp5, Timer::EmergencyCallCancel].map(|timer| millis(&import, timer));
    assert_eq!(timers, [Some(7000.0), Some(300_000.0), None]);
    assert!(!import.device.has_right(Right::EmergencyCall), "the group allows it for MCPTT only");
    assert!(read(&[&profile, PROFILE]).notes[0].contains("0.xml was not used: it is for MCVideo"));
}

#[test]
fn bad_documents_are_refused_with_the_file_and_the_cause() {
    let wrapped = |inner: String| changed(GROUP, "<list>", &format!("{inner}<list>"));
    let laughs =
        "<!DOCTYPE group [<!ENTITY a 'aaaa'><!ENTITY b '&a;&a;'><!ENTITY c SYSTEM 'other.xml'>]><group>&b;&c;</group>";
    let bad: [(Vec<u8>, &str); 16] = [
        (laughs.into(), "a DTD is not read"),
        (Vec::new(), "holds no XML element"),
        (GROUP[..300].into(), "the file ends before the document does"),
        (changed(GROUP, "</list>", "</l\u{e9}st>").into(), "0.xml:11:"),
        (b"\0\0\0<\0\0\0a".into(), "is not XML in UTF-8 or UTF-16"),
        (b"<group>\xf6</group>".into(), "this is not UTF-8"),
        (changed(GROUP, "UTF-8", "EBCDIC").into(), "unknown encoding `EBCDIC`"),
        (wrapped("<a>".repeat(100_000)).into(), "limit of 32 levels"),
        (
            wrapped(format!("<a{}/>", (0..300).map(|n| format!(" a{n}=''")).collect::<String>())).into(),
            "limit of 200 attributes",
        ),
        (wrapped(format!("<a xmlns='{}'/>", "u".repeat(201))).into(), "a namespace longer than"),
        ("<html/>".into(), "`html` is not the root of a configuration document"),
        (changed(PROFILE, "profile:1.0", "profile:2.0").into(), "none of the standard's"),
        (
            changed(INITIAL, "<TFG4>30<", "<TFG4>256<").into(),
            "`TFG4` is `256`, which is not a whole number from 0 to 255",
        ),
        (changed(INITIAL, "<TFG3>", "<TFG1>9</TFG1><TFG3>").into(), "`TFG1` has another value at 0.xml:5"),
        (changed(GROUP, "239.255.0.9", "192.0.2.9").into(), "is not a multicast address"),
        (changed(GROUP, "sip:chief@", "sip:&#x9b;2J@").into(), "no control character"),
    ];
    for (content, cause) in bad {
        let message = refusal(&[content]);
        assert!(message.contains(cause) && message.contains("0.xml"), "{cause}: {message}");
    }
    assert!(refusal(&[PROFILE, PROFILE]).contains("a second user profile, after 0.xml"));
    assert!(refusal(&[GROUP, GROUP]).contains("is described at 0.xml:4 as well"));
}

#[test]
fn damage_never_panics() {
    let mut random = crate::random::Random::new(crate::random::Seed(1));
    for round in 0..600 {
        let mut octets = ALL[round % 4].as_bytes().to_vec();
        for _ in 0..1 + round % 3 {
            let at = random.below(octets.len() as u64) as usize;
            octets.splice(
                at..=at,
                random.pick(&["<", "&", "\u{20ac}", "\r", "", "\"", "9999999", "\0", "\u{feff}"]).bytes(),
            );
        }
        match documents(&[octets]).and_then(|documents| import(&documents, None, None)) {
            Ok(import) => {
                drop(Device::from_source(&Source::new("", import.device.file(&|_| None).as_bytes())).unwrap())
            }
            Err(error) => assert!(error.to_string().contains("0.xml"), "{error}"),
        }
    }
}

#[test]
fn writing_into_the_laboratorys_documents_changes_only_the_off_network_values() {
    let own = documents(&ALL).unwrap();
    let mut device = import(&own, None, Some(RepeatUnit::Seconds)).unwrap().device;
    device.settings.timers.extend([(Timer::Tfg5, Span::secs(7)), (Timer::T206, Span::secs(9))]);
    device.set_right(Right::DowngradeOthers, true);
    device.set_right(Right::PrivateCall, false);
    device.add_peer("sip:<a&b>\"@x".to_owned(), Some(0)).unwrap();
    device.protected = false;
    let files = own.describing(&device, RepeatUnit::Seconds).unwrap();
    let all: String = files.iter().map(|(_, content)| content.as_str()).collect();
    let kept = [
        "<display-name xml:lang=\"en\">Fire ground<",
        "<info:off-network-ProSe-layer-2-group-id>00A1B2<",
        "Example Fire Service",
    ];
    let written = ["<TFG5>7</TFG5>", "<time-limit>PT14S<", "<info:protect-media>false<", "<allow-private-call>false<"];
    kept.into_iter().chain(written).for_each(|text| assert_eq!(all.matches(text).count(), 1, "{text} in {all}"));
    let again = Documents::parse(&files).unwrap();
    assert_eq!(import(&again, None, Some(RepeatUnit::Seconds)).unwrap().device, device);
    assert_eq!(again.describing(&device, RepeatUnit::Seconds).unwrap(), files);
}
