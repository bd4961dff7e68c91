use std::io::Write;
pub(crate) fn run(_: &crate::args::Scene, _: &mut dyn Write) -> crate::Outcome {
    Ok(())
}
pub(crate) fn describe(
    _: &annokit::Document,
    _: &str,
    _: &mut dyn Write,
) -> annokit::Result<Vec<annokit::Diagnostic>> {
    Ok(vec![])
}
pub(crate) fn annotation_kinds(_: &annokit::x3d_anno::Scene<'_>) -> Vec<&'static str> {
    vec![]
}
