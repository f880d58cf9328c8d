//! `serde_yaml` gives every value a line of its own. A case is easier to read with its small tables on one.

const WIDTH: usize = 120;

fn indent(line: &str) -> usize {
    line.len() - line.trim_start_matches(' ').len()
}

/// Whether a plain value means the same inside brackets.
fn is_safe(value: &str) -> bool {
    let is_folded = value.starts_with("{ ") || value.starts_with('[');
    is_folded || value.chars().all(|c| c.is_ascii_alphanumeric() || " $_-+/.%()".contains(c))
}

/// The items below the key on line `at`, on one line, and how many lines they had.
fn fold(lines: &[String], at: usize) -> Option<(String, usize)> {
    let (key, rest) = (lines[at].strip_suffix(':')?, &lines[at + 1..]);
    let depth = key.len() - key.trim_start_matches([' ', '-']).len();
    let is_list = rest.first()?.trim_start().starts_with("- ");
    let is_inside =
        |line: &&String| indent(line) > depth || (is_list && indent(line) == depth && line[depth..].starts_with("- "));
    let items = rest.iter().take_while(is_inside).map(|line| match is_list {
        true => line.trim_start().strip_prefix("- ").filter(|value| is_safe(value)),
        false => line.split_once(": ").filter(|(_, value)| is_safe(value)).map(|_| line.trim_start()),
    });
    let items: Vec<&str> = items.collect::<Option<_>>()?;
    let line =
        if is_list { format!("{key}: [{}]", items.join(", ")) } else { format!("{key}: {{ {} }}", items.join(", ")) };
    (!items.is_empty() && line.len() <= WIDTH && key != "configure").then_some((line, items.len()))
}

pub fn folded(yaml: &str) -> String {
    let mut lines: Vec<String> = yaml.lines().map(str::to_owned).collect();
    // From the end, so that the inner tables come first.
    for at in (0..lines.len()).rev() {
        if let Some((line, count)) = fold(&lines, at) {
            lines.splice(at..=at + count, [line]);
        }
    }
    lines.join("\n") + "\n"
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_what_reads_the_same_is_folded() {
        let long = "tags:\n- a\n- b\nsteps:\n- expect: X\n  ies:\n    time:\n      range:\n      - $t0 - 1s\n      - $t0\n    id: 7\n\
                    - send: Y\n  ies:\n    user: sip:a,b@c\n  at: 1s\n";
        let short = "tags: [a, b]\nsteps:\n- expect: X\n  ies: { time: { range: [$t0 - 1s, $t0] }, id: 7 }\n\
                     - send: Y\n  ies:\n    user: sip:a,b@c\n  at: 1s\n";
        assert_eq!(super::folded(long), short);
        let read = |text| serde_yaml::from_str::<serde_yaml::Value>(text).unwrap();
        assert_eq!(read(long), read(short));
    }
}
