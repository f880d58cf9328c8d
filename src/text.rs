//! Names as people type them, and foreign text made safe to print.

use std::borrow::Cow;

/// A closed set of values that users name in files and on the command line.
pub trait Named: Copy + 'static {
    /// What one value is called in an error message.
    const WHAT: &'static str;
    const ALL: &'static [Self];

    fn name(self) -> &'static str;

    /// Finds a value whatever the letter case, and with spaces, hyphens and underscores alike.
    fn find(typed: &str) -> Option<Self> {
        let all = || Self::ALL.iter().copied();
        all().find(|value| value.name() == typed).or_else(|| all().find(|value| same_name(value.name(), typed)))
    }

    fn parse(typed: &str) -> Result<Self, Unknown> {
        Self::find(typed).ok_or_else(|| Unknown::new(Self::WHAT, typed, Self::ALL.iter().map(|v| v.name())))
    }
}

/// Declares an enum with a name for each variant, used for display, parsing and JSON alike.
macro_rules! named_enum {
    ($(#[$meta:meta])* $vis:vis enum $type:ident: $what:literal {
        $($(#[$variant_meta:meta])* $variant:ident = $name:literal,)*
    }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        $vis enum $type {
            $($(#[$variant_meta])* #[doc = concat!("`", $name, "`")] $variant,)*
        }

        impl $crate::text::Named for $type {
            const WHAT: &'static str = $what;
            const ALL: &'static [Self] = &[$(Self::$variant,)*];

            fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }
        }

        impl std::fmt::Display for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
                f.pad($crate::text::Named::name(*self))
            }
        }

        impl std::str::FromStr for $type {
            type Err = $crate::text::Unknown;
            fn from_str(typed: &str) -> Result<Self, Self::Err> {
                $crate::text::Named::parse(typed)
            }
        }

        impl serde::Serialize for $type {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.serialize_str($crate::text::Named::name(*self))
            }
        }

        impl<'de> serde::Deserialize<'de> for $type {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                <String as serde::Deserialize>::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
            }
        }
    };
}
pub(crate) use named_enum;

fn letters(name: &str) -> impl Iterator<Item = char> {
    name.chars().filter(|c| !c.is_whitespace() && !matches!(c, '-' | '_')).map(|c| c.to_ascii_lowercase())
}

pub fn same_name(a: &str, b: &str) -> bool {
    // Most pairs differ at once.
    let differ = matches!((a.as_bytes().first(), b.as_bytes().first()), (Some(a), Some(b))
        if a.is_ascii_alphanumeric() && b.is_ascii_alphanumeric() && !a.eq_ignore_ascii_case(b));
    !differ && (a == b || letters(a).eq(letters(b)))
}

/// A name that is not among the choices.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{problem}; {hint}")]
pub struct Unknown {
    pub(crate) problem: String,
    pub(crate) hint: String,
}

impl Unknown {
    pub(crate) fn new<'a>(what: &str, typed: &str, choices: impl IntoIterator<Item = &'a str>) -> Unknown {
        let choices: Vec<&str> = choices.into_iter().collect();
        let hint = match closest(typed, &choices) {
            Some(name) => format!("did you mean `{name}`?"),
            None if choices.is_empty() => "there is none to choose from here".to_owned(),
            None if choices.len() > 40 => format!("the choices include {}, ...", choices[..8].join(", ")),
            None => format!("the choices are {}", choices.join(", ")),
        };
        Unknown { problem: format!("unknown {what} `{}`", inert(&shortened(typed, 80))), hint }
    }
}

fn closest<'a>(typed: &str, choices: &[&'a str]) -> Option<&'a str> {
    let typed: String = letters(typed).take(80).collect();
    let score = |choice: &str| {
        let choice: String = letters(choice).collect();
        let likeness = strsim::normalized_damerau_levenshtein(&typed, &choice);
        // People shorten long names: ANNOUNCEMENT for GROUP CALL ANNOUNCEMENT.
        let part = typed.len() >= 4 && choice.contains(&typed);
        if part { 0.6 + likeness * 0.4 } else { likeness }
    };
    let scored = choices.iter().rev().map(|choice| (score(choice), *choice));
    scored.filter(|(score, _)| *score >= 0.6).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, choice)| choice)
}

/// Whether a terminal or an XML parser would act on this character, or it would reorder the text.
pub fn is_active(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{061c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}')
        || matches!(c, '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

/// The text on one line, with every active character written as an escape.
pub fn inert(text: &str) -> Cow<'_, str> {
    if !text.chars().any(is_active) {
        return text.into();
    }
    let mut out = String::with_capacity(text.len() + 8);
    for c in text.chars() {
        if is_active(c) { out.extend(c.escape_default()) } else { out.push(c) }
    }
    out.into()
}

/// JSON with the active characters that its own escaping leaves in strings written as escapes too.
pub fn inert_json(json: String) -> String {
    let is_left = |c: char| c >= '\x7f' && is_active(c);
    if !json.contains(is_left) {
        return json;
    }
    json.chars().map(|c| if is_left(c) { format!("\\u{:04x}", c as u32) } else { c.to_string() }).collect()
}

pub fn shortened(text: &str, most: usize) -> Cow<'_, str> {
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}...", &text[..end]).into(),
        None => text.into(),
    }
}

/// `1 case`, `2 cases`.
pub fn counted(count: impl TryInto<u64>, noun: &str) -> String {
    let count = count.try_into().unwrap_or(0);
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub fn joined<T: ToString>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

/// Reads hexadecimal octets written with any mix of spaces, colons, commas, hyphens and `0x`.
pub fn parse_hex(text: &str) -> Result<Vec<u8>, String> {
    let mut octets = Vec::new();
    for group in text.split(|c: char| c.is_whitespace() || matches!(c, ':' | ',' | '-')) {
        let digits = group.strip_prefix("0x").or(group.strip_prefix("0X")).unwrap_or(group);
        let decoded = hex::decode(digits).map_err(|error| {
            let group = inert(&shortened(group, 40)).into_owned();
            match error {
                hex::FromHexError::OddLength if digits.chars().all(|c| c.is_ascii_hexdigit()) => {
                    format!("`{group}` has an odd number of hexadecimal digits")
                }
                _ => format!("`{group}` is not hexadecimal"),
            }
        })?;
        octets.extend(decoded);
    }
    Ok(octets)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_ignore_case_and_separators() {
        assert!(same_name("GROUP CALL PROBE", "group-call_probe"));
        assert!(!same_name("TFG1", "TFG11"));
    }

    #[test]
    fn a_slip_or_a_short_form_gets_a_suggestion() {
        let choices = ["GROUP CALL PROBE", "GROUP CALL ANNOUNCEMENT"];
        assert_eq!(closest("GROUP CALL ANOUNCEMENT", &choices), Some(choices[1]));
        assert_eq!(closest("probe", &choices), Some(choices[0]));
        assert_eq!(closest("invite", &choices), None);
    }

    #[test]
    fn escape_sequences_become_text() {
        assert_eq!(inert("a\x1b[2J\r\n\u{202e}é"), "a\\u{1b}[2J\\r\\n\\u{202e}é");
    }

    #[test]
    fn hex_is_read_as_people_write_it() {
        for text in ["0102ff", "01 02 FF", "01:02:ff", "0x01, 0x02, 0xff", "0x0102ff\n"] {
            assert_eq!(parse_hex(text).unwrap(), [1, 2, 255], "{text}");
        }
        assert_eq!(parse_hex("01 2").unwrap_err(), "`2` has an odd number of hexadecimal digits");
        assert_eq!(parse_hex("zz").unwrap_err(), "`zz` is not hexadecimal");
    }
}
