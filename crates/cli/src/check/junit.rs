//! The report as JUnit XML: a suite per property, and a test per case.

use std::io::{self, Write};

use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event};
use soloist_check::{Outcome, PropertyReport, Verdict};

use super::text::{Listing, headline, printable, write_details};

pub fn write(
    out: &mut impl Write,
    properties: &[PropertyReport],
    listing: Listing,
) -> io::Result<()> {
    let mut xml = Writer::new_with_indent(&mut *out, b' ', 2);
    xml.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
    group(&mut xml, "testsuites", "soloist", properties, |xml| {
        properties.iter().try_for_each(|property| {
            let title = printable(&property.title);
            group(xml, "testsuite", &title, std::slice::from_ref(property), |xml| {
                property.outcomes.iter().try_for_each(|outcome| test(xml, &title, outcome, listing))
            })
        })
    })?;
    writeln!(out)
}

fn group<W: Write>(
    xml: &mut Writer<W>,
    element: &str,
    name: &str,
    properties: &[PropertyReport],
    content: impl FnOnce(&mut Writer<W>) -> io::Result<()>,
) -> io::Result<()> {
    let total = |count: &dyn Fn(&PropertyReport) -> usize| {
        properties.iter().map(count).sum::<usize>().to_string()
    };
    let tests = total(&|property| property.outcomes.len());
    let [failures, errors] = [Verdict::Violated, Verdict::Unknown]
        .map(|verdict| total(&|property| property.with(verdict).count()));
    let attributes =
        [("name", name), ("tests", &tests), ("failures", &failures), ("errors", &errors)];
    xml.create_element(element).with_attributes(attributes).write_inner_content(content).map(drop)
}

fn test<W: Write>(
    xml: &mut Writer<W>,
    title: &str,
    outcome: &Outcome,
    listing: Listing,
) -> io::Result<()> {
    let name = outcome.case.as_deref().map_or_else(|| title.to_owned(), printable);
    let test = xml
        .create_element("testcase")
        .with_attributes([("name", name.as_str()), ("classname", title)]);
    let element = match outcome.verdict {
        Verdict::Holds if !outcome.vacuous => return test.write_empty().map(drop),
        // The test passes, and says how little that means.
        Verdict::Holds | Verdict::Undecided => {
            let text = headline(outcome);
            let note = |xml: &mut Writer<W>| {
                xml.create_element("system-out").write_text_content(BytesText::new(&text)).map(drop)
            };
            return test.write_inner_content(note).map(drop);
        }
        Verdict::Violated => "failure",
        _ => "error",
    };
    let mut details = Vec::new();
    write_details(&mut details, outcome, listing, 0)?;
    let written = test.write_inner_content(|xml| {
        let failure =
            xml.create_element(element).with_attribute(("message", headline(outcome).as_str()));
        failure.write_text_content(BytesText::new(&String::from_utf8_lossy(&details))).map(drop)
    });
    written.map(drop)
}
