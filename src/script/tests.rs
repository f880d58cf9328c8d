//! What the author of a faulty file is told, and the arithmetic of durations.

use super::*;
use crate::time::Span;

const CASE: &str = "\
format: 1
id: answered
title: A probe is answered
profiles: [mcptt]
requirements: [probe-answered]
steps:
  - send: GROUP CALL PROBE
  - expect: GROUP CALL ANNOUNCEMENT
    ies: { probe_response: present }
    within: 2 * TFG1
";

fn load(files: &[(&str, &str)]) -> Result<Suite, LoadError> {
    Suite::from_sources(&files.iter().map(|(name, text)| Source::new(*name, text.as_bytes())).collect::<Vec<_>>())
}

/// The error for `CASE` with one stretch replaced.
fn error_with(right: &str, wrong: &str) -> String {
    assert!(CASE.contains(right));
    load(&[("case.yaml", &CASE.replacen(right, wrong, 1))]).unwrap_err().to_string()
}

#[track_caller]
fn assert_says(error: &str, problem: &str, place: &str, advice: &str) {
    let mut lines = error.lines().map(str::trim);
    assert_eq!(lines.next(), Some(&*format!("error: {problem}")), "{error}");
    assert_eq!(lines.next(), Some(&*format!("--> {place}")), "{error}");
    assert!(lines.any(|line| line.contains(advice)), "{error}");
}

#[test]
fn a_case_may_keep_a_name_that_is_built_in_too() {
    let own = CASE.replace("PROBE\n", "PROBE\n    label: response\n") + "  - wait: $response + 1s\n";
    assert!(load(&[("case.yaml", &own)]).is_ok());
    assert!(error_with("PROBE\n", "PROBE\n    label: allowance\n").contains("`$allowance` has a meaning already"));
}

#[test]
fn a_file_gives_one_case_for_each_profile() {
    let suite = load(&[("case.yaml", &CASE.replace("[mcptt]", "[mcvideo, mcptt]"))]).unwrap();
    let cases: Vec<_> =
        suite.cases().map(|case| format!("{} {} {}", case.profile, case.id, case.steps.len())).collect();
    assert_eq!(cases, ["mcptt answered 2", "mcvideo answered 2"]);
}

#[test]
fn a_misspelt_key_is_shown_in_its_line() {
    let wanted = "\
error: unknown key `witin`
  --> case.yaml:10:5
   |
10 |     witin: 2 * TFG1
   |     ^^^^^
   |
   = help: did you mean `within`?";
    assert_eq!(error_with("within", "witin"), wanted);
}

#[test]
fn a_misspelt_name_gets_its_place_and_a_suggestion() {
    for (right, wrong, what, place) in [
        ("profiles", "profils", "key", "4:1"),
        ("mcptt", "mcppt", "profile", "4:12"),
        ("probe-answered", "probe-anwsered", "requirement", "5:16"),
        ("send", "sned", "step", "7:5"),
        ("GROUP CALL PROBE", "GROUP CALL PROB", "message", "7:11"),
        ("GROUP CALL ANNOUNCEMENT", "ANNOUNCEMENT", "message", "8:13"),
        ("probe_response", "probe_respons", "IE", "9:12"),
        ("TFG1", "TGF1", "name", "10:17"),
    ] {
        let (problem, advice) = (format!("unknown {what} `{wrong}`"), format!("help: did you mean `{right}`?"));
        assert_says(&error_with(right, wrong), &problem, &format!("case.yaml:{place}"), &advice);
    }
}

#[test]
fn an_ie_of_another_profile_is_refused_with_the_list_of_this_ones() {
    let problem = "GROUP CALL ANNOUNCEMENT has no priority_id in profile mcptt";
    assert_says(&error_with("probe_response", "priority_id"), problem, "case.yaml:9:12", "help: it has call_id, ");
}

#[test]
fn columns_count_characters_whatever_the_encoding() {
    let text = CASE.replace("{ probe_response", "{ sdp: \"é€\", probe_respons").replace('\n', "\r\n");
    let utf16: Vec<u8> = [0xfeff].into_iter().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect();
    for octets in [text.as_bytes(), &utf16] {
        let error = Suite::from_sources(&[Source::new("case.yaml", octets)]).unwrap_err().to_string();
        assert_says(&error, "unknown IE `probe_respons`", "case.yaml:9:23", "did you mean `probe_response`?");
    }
}

#[test]
fn a_later_format_is_refused_before_its_keys_are_read() {
    let error = error_with("format: 1", "format: 2\nnew_key: 1");
    assert_says(&error, "unknown format `2`", "case.yaml:1:9", "help: this release reads format 1");
}

#[test]
fn a_case_must_check_something_after_its_preamble() {
    let error = error_with("steps:", "steps: [{ send: GROUP CALL PROBE }]\npreamble:");
    assert_says(&error, "these steps check nothing", "case.yaml:6:8", "help: add an `expect`");
}

#[test]
fn slips_in_the_yaml_itself_are_named() {
    let tab = error_with("    within", "\twithin");
    assert_says(&tab, "this line is indented with a tab", "case.yaml:10:1", "help: YAML needs spaces");
    let twice = error_with("steps:", "title: Again\nsteps:");
    assert_says(&twice, "duplicate key `title`", "case.yaml:6:1", "title: Again");
}

#[test]
fn a_fragment_that_uses_itself_is_traced_to_the_case() {
    let case = CASE.replace("send: GROUP CALL PROBE", "use: again");
    let fragment = "format: 1\nfragment: again\nsteps:\n  - use: again\n";
    let error = load(&[("case.yaml", &case), ("again.yaml", fragment)]).unwrap_err().to_string();
    let problem = "fragments nest deeper than the limit of 16";
    assert_says(&error, problem, "again.yaml:4:10", "help: does a fragment use itself?");
    assert!(error.ends_with("note: the fragment is used at case.yaml:7"), "{error}");
}

#[test]
fn aliases_that_multiply_are_stopped_where_they_pass_the_limit() {
    // Each line holds ten of the one before, so the last stands for 10^12 values.
    let lines = (1..=12).map(|level| format!("  - &a{level} [{}]\n", vec![format!("*a{}", level - 1); 10].join(", ")));
    let error = error_with("steps:", &format!("anchors:\n  - &a0 x\n{}steps:", lines.collect::<String>()));
    assert_says(&error, "this expands to more than the limit of 200000 values", "case.yaml:13:5", "&a6 [*a5, ");
}

#[test]
fn fractions_are_exact_until_the_result_is_cut_to_nanoseconds() {
    for (text, nanos) in [
        ("1/12 s", 83_333_333),
        ("12 * (1/12 s)", 1_000_000_000),
        ("1/12 s + 1/12 s + 1/12 s", 250_000_000),
        ("2/3 * 3s", 2_000_000_000),
        ("4/3 * 10s", 13_333_333_333),
        ("0.1s + 0.2s", 300_000_000),
        ("1min - 2 * 500ms", 59_000_000_000),
    ] {
        assert_eq!(parse_duration(text), Ok(Span::nanos(nanos)), "{text}");
    }
}

#[test]
fn a_number_is_no_duration() {
    assert_says(
        &error_with("2 * TFG1", "150"),
        "a duration needs a unit, as in 150ms, 2s or 10min",
        "case.yaml:10:13",
        "within: 150",
    );
}

#[test]
fn a_long_value_is_limited_however_it_is_multiplied() {
    let (octets, many) = ("ab".repeat(30_000), |item: &str| vec![item; 600].join(", "));
    let rows: Vec<_> = (0..600).map(|row| format!("{{ name: v{row} }}")).collect();
    for body in [
        format!("anchors: [&a {{ send_raw: {octets} }}]\npreamble: [{}]\nsteps:", many("*a")),
        format!("variations: [{{ name: v, long: {octets} }}]\npreamble: [{}]\nsteps:", many("{ send_raw: $long }")),
        format!("variations: [{}]\npreamble: [{{ send_raw: {octets} }}]\nsteps:", rows.join(", ")),
        format!("variations: [{}]\ntags: [{octets}]\nsteps:", rows.join(", ")),
    ] {
        assert!(error_with("steps:", &body).starts_with("error: this expands to more than the limit of 32 MiB"));
    }
}

#[test]
fn scalars_are_read_as_yaml_defines_them() {
    let error = error_with("title: A probe", "title: !include A probe");
    assert_says(&error, "the tag `!include` has no meaning here", "case.yaml:3:8", "fragment");
    assert!(error_with("A probe is answered", "NULL").contains("`title` needs a value"));
    let title =
        |written| load(&[("c.yaml", &CASE.replace("A probe is answered", written))]).unwrap().cases[0].title.clone();
    assert_eq!(["\" a \"", "!!str NULL", ">\n  a\n  b"].map(title), [" a ", "NULL", "a b"]);
}

#[test]
fn a_built_in_case_is_found_without_reading_the_others() {
    let (whole, unread) = (Suite::built_in().unwrap(), Suite::built_in().unwrap());
    for case in whole.cases() {
        assert_eq!(case.sources[0].name, format!("testcases/{}.yaml", case.file_id));
    }
    let narrowed = unread.narrowed(&["Group-Call/unknown-ies/tlv".to_owned()]);
    assert!(narrowed.cases().all(|case| case.file_id == "group-call/unknown-ies"));
    assert!(narrowed.cases().any(|case| case.id == "group-call/unknown-ies/tlv"));
}
