//! What the page comes with: examples, lessons and the syntax reference, as data.

mod built_in;
pub mod course;
pub mod examples;
pub mod lesson;
pub mod reference;
mod sample;

pub use built_in::is_built_in;
pub use sample::Sample;

#[cfg(test)]
mod tests {
    use soloist_workbench::protocol::{Query, Report, decode_answer, encode_batch};
    use soloist_workbench::{Session, Work};

    use super::*;

    fn warnings(work: Work) -> Vec<String> {
        let batch = encode_batch(&work, &[&Query::Report]);
        let answers = Session::default().answer_batch(&batch, |_, _| None);
        let outcome = decode_answer::<Report>(&answers[0]).unwrap().outcome.unwrap().unwrap();
        let describe = |cause| format!("{}: {cause}", work.snapshot.properties);
        outcome.warnings.into_iter().map(|warning| describe(warning.cause)).collect()
    }

    #[test]
    fn only_what_is_there_to_show_a_pitfall_raises_a_warning() {
        let lessons = course::LESSONS.iter().flat_map(|it| [it.sample.work(), it.solved()]);
        let works = examples::all().map(examples::Example::work).chain(lessons);
        let works = works.chain(reference::samples().map(Sample::work));
        let mut raised: Vec<_> = works.flat_map(warnings).collect();
        raised.retain(|warning| !warning.contains("pairs overlap"));
        let of_warmup = "G(C[8](retry) <= 2): the violations come from short windows";
        assert!(matches!(&raised[..], [only] if only.starts_with(of_warmup)), "{raised:#?}");
    }
}
