//! `junit.xml`. JUnit has no inconclusive, so that is an error of its own type: never a pass or a skip.

use super::Results;
use super::console::{Style, explanation};
use super::traffic::{TrafficReport, tally};
use crate::engine::{CaseResult, Verdict};
use crate::text::inert;
use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};
use std::collections::BTreeMap;

pub fn render(results: &Results) -> Result<String, quick_junit::SerializeError> {
    let mut suites = BTreeMap::new();
    for result in &results.cases {
        let suite = suites.entry(result.profile).or_insert_with(|| {
            let mut suite = TestSuite::new(result.profile.to_string());
            suite.add_properties([("seed", &*results.seed.0.to_string()), ("device", &*inert(&results.device))]);
            suite
        });
        let repeat = (result.seed != results.seed).then(|| format!(" (seed {})", result.seed.0));
        suite.add_test_case(test_case(result, result.id.clone() + &repeat.unwrap_or_default()));
    }
    if results.finished.is_none() {
        let mut status = TestCaseStatus::non_success(NonSuccessKind::Error);
        status.set_type("error").set_message("the run did not finish");
        let suite = suites.entry(results.cases.last().map(|case| case.profile).unwrap_or_default());
        suite.or_insert_with(|| TestSuite::new("mcxtest")).add_test_case(TestCase::new("(unfinished run)", status));
    }
    let mut report = Report::new("mcxtest");
    report.add_test_suites(suites.into_values());
    report.to_string().map(for_jenkins)
}

/// One test for the traffic as a whole.
pub fn render_traffic(traffic: &TrafficReport) -> Result<String, quick_junit::SerializeError> {
    let status = status(traffic.verdict(), &tally(traffic.summary.counts), &traffic.text(Style::Plain));
    let (mut report, mut suite) = (Report::new("mcxtest"), TestSuite::new(traffic.profile.to_string()));
    suite.add_test_case(TestCase::new(&traffic.capture, status));
    report.add_test_suite(suite);
    report.to_string().map(for_jenkins)
}

fn status(verdict: Verdict, reason: &str, details: &str) -> TestCaseStatus {
    let mut status = match verdict {
        Verdict::Pass => TestCaseStatus::success(),
        Verdict::Skipped => TestCaseStatus::skipped(),
        Verdict::Fail => TestCaseStatus::non_success(NonSuccessKind::Failure),
        Verdict::Inconclusive | Verdict::Error => TestCaseStatus::non_success(NonSuccessKind::Error),
    };
    status.set_type(verdict.to_string()).set_message(&*inert(reason)).set_description(details);
    status
}

fn test_case(result: &CaseResult, name: String) -> TestCase {
    let details = explanation(result, Style::Plain);
    let mut case = TestCase::new(name, status(result.verdict, &result.reason, &details));
    case.set_classname(result.profile.to_string()).set_time(result.duration.to_std());
    if result.verdict == Verdict::Pass && !details.is_empty() {
        case.set_system_out(details);
    }
    case
}

/// The schema of Jenkins' xUnit plugin has no `skipped` on `<testsuites>`. GitLab does not read it.
fn for_jenkins(xml: String) -> String {
    let root = xml.find("<testsuites").and_then(|start| Some(start..start + xml[start..].find('>')?));
    let Some(root) = root else { return xml };
    let attributes = xml[root.clone()].split(' ').filter(|attribute| !attribute.starts_with("skipped="));
    format!("{}{}{}", &xml[..root.start], crate::text::joined(attributes, " "), &xml[root.end..])
}
