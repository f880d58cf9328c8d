//! Session descriptions, as literal text.

use super::*;
use crate::wire::sdp::*;

#[test]
fn lines_are_sorted_into_sections() {
    let text = "v=0\r\nc=IN IP4 239.1.1.7/255\nm=audio 9000/2 RTP/AVP 97 0\r\na=rtpmap:97 AMR\r\nodd\r\n";
    let sdp = Sdp::parse(text, Dialect::Standard);
    let connection = Connection { network: "IN", family: "IP4", address: "239.1.1.7" };
    assert_eq!(sdp.session.connection(), Some(connection));
    let audio = sdp.medium("audio").unwrap();
    assert_eq!((audio.port, audio.protocol, &audio.formats[..]), (9000, "RTP/AVP", &["97", "0"][..]));
    assert_eq!(audio.lines.attributes("rtpmap").collect::<Vec<_>>(), ["97 AMR"]);
    assert_eq!(sdp.unreadable, Some("odd"));
}

fn session(connection: &str) -> Session {
    Session { id: 77, author: [10, 1, 1, 1].into(), connection: connection.parse().unwrap(), port: 30_008 }
}

#[test]
fn the_nist_template_varies_only_in_addresses_and_ports() {
    let group = session("239.1.1.7").write(NIST);
    assert_eq!(
        group.lossy(),
        "v=0;o=- 0 0 IN IP4 10.1.1.1;s=-;c=IN IP4 239.1.1.7/255;m=audio 30008 RTP/AVP 0;i=speech;\
         m=application 30010 udp MCPTT;a=fmtp:MCPTT;"
    );
    assert_eq!(Ports::in_sdp(&group, Dialect::NistNs3), Some(Ports { speech: 30_008, floor: 30_010 }));
    assert_eq!(
        session("10.1.1.1").write_unusable(NIST).lossy(),
        "v=0;o=- 0 0 IN IP4 10.1.1.1;s=-;c=IN IP4 10.1.1.1/255;m=audio 30008 RTP/AVP 127;i=speech;\
         m=application 30010 udp MCPTT;a=fmtp:MCPTT;"
    );
}

#[test]
fn the_first_writing_stays_for_evidence() {
    assert_eq!(
        session("10.1.1.1").write_unusable(Codec { writing: Writing::First, ..NIST }).lossy(),
        "v=0;o=- 77 1 IN IP4 10.1.1.1;s=-;c=IN IP4 10.1.1.1;t=0 0;m=audio 30008 RTP/AVP 97;i=speech;\
         a=rtpmap:97 X-NO-SUCH-CODEC/16000;m=application 30010 udp MCPTT;a=fmtp:MCPTT;"
    );
}

#[test]
fn queueing_is_a_parameter_of_the_floor_control_section() {
    let offers = |text: &str| offers_queueing(&text.into(), Dialect::Standard);
    assert!(offers("m=application 9 udp MCPTT\r\na=fmtp:MCPTT mc_priority=5; mc_queueing\r\n"));
    assert!(!offers("m=application 9 udp MCPTT\r\na=fmtp:MCPTT no_mc_queueing\r\n"));
    assert!(!offers("m=audio 9 RTP/AVP 97\r\na=fmtp:97 mc_queueing\r\nm=application 9 udp MCPTT\r\n"));
    let last_line =
        |queueing| session("239.1.1.7").write_queueing(MCPTT, queueing).lossy().lines().last().map(str::to_owned);
    assert_eq!(last_line(true).unwrap(), "a=fmtp:MCPTT mc_queueing;mc_priority=255");
    assert_eq!(last_line(false).unwrap(), "a=fmtp:MCPTT mc_priority=255");
}

#[test]
fn keys_or_a_secure_protocol_mean_protection() {
    let protected = |text: &str| is_protected(&text.into(), Dialect::Standard);
    assert!(protected("m=audio 9 RTP/SAVP 97\r\n"));
    assert!(protected("a=key-mgmt:mikey AQ==\r\nm=audio 9 RTP/AVP 97\r\n"));
    assert!(protected("m=audio 9 RTP/AVP 97\r\na=crypto:1 X\r\n"));
    assert!(!protected("m=audio 9 RTP/AVP 97\r\ni=crypto:SAVP\r\n"));
}
