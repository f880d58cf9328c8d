//! A recorded session description, with the bench's addresses in place of its own and nothing else changed.

use crate::wire::sdp::{Session, family};
use std::net::IpAddr;

pub fn readdress(session: &Session, text: &str) -> String {
    let lines = text.split_inclusive('\n').map(|line| {
        let (content, end) = line.split_at(line.trim_end().len());
        match content.get(..2) {
            Some("c=") => session.connection_line() + end,
            Some("o=") => mapped(content, session.author, session.author) + end,
            Some("a=") => mapped(content, session.connection, session.author) + end,
            _ => line.to_owned(),
        }
    });
    lines.collect()
}

/// The address after `IN IP4` becomes `first`. Any other is a sender's, as in a source filter or an ICE candidate.
fn mapped(line: &str, first: IpAddr, other: IpAddr) -> String {
    let words: Vec<&str> = line.split(' ').collect();
    let is_family = |at: usize| at > 0 && words[at - 1] == "IN" && matches!(words[at], "IP4" | "IP6" | "*");
    let word = |(at, word): (usize, &&str)| match *word {
        "*" => "*".to_owned(),
        _ if is_family(at) => family(first).to_owned(),
        _ if at > 0 && is_family(at - 1) => first.to_string(),
        word => word.parse::<IpAddr>().map_or(word.to_owned(), |_| other.to_string()),
    };
    words.iter().enumerate().map(word).collect::<Vec<_>>().join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_addresses_change() {
        let (author, connection) = ("192.0.2.1".parse().unwrap(), "239.255.0.9".parse().unwrap());
        let recorded = "o=- 7 1 IN IP6 ue.example.org\r\ns=CHECK IN IPSWICH\r\nc=IN IP6 ff0e::7\r\n\
                        a=source-filter: incl IN IP6 ff0e::7 2001:db8::7\r\na=rtcp:9001 IN IP6 ff0e::7\na=tool:x 1.2";
        let wanted = "o=- 7 1 IN IP4 192.0.2.1\r\ns=CHECK IN IPSWICH\r\nc=IN IP4 239.255.0.9/255\r\n\
                      a=source-filter: incl IN IP4 239.255.0.9 192.0.2.1\r\na=rtcp:9001 IN IP4 239.255.0.9\na=tool:x 1.2";
        assert_eq!(readdress(&Session { id: 1, author, connection, port: 30_000 }, recorded), wanted);
    }
}
