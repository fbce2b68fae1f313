//! The claim that a schedule keeps the rules and meets its target, for an SMT solver.

use crate::claim::Claim;
use crate::coverage::Analyser;
use crate::export::format::Request;
use crate::export::{ExportError, Format, Writer};
use crate::file::FileKind;

pub(super) const FORMAT: Format = Format {
    name: "Claim",
    kind: FileKind::Claim,
    about: "SMT-LIB, for a referee to check without Picket. A solver such as Z3 answers “unsat” exactly if the schedule keeps the rules and meets the target.",
    capabilities: &[],
    writer: Writer::Text(write),
};

/// The engine only supplies a missing target, and warns of a claim that is false.
fn write(request: Request<'_>) -> Result<String, ExportError> {
    let Request { source, options, control, warnings } = request;
    if options.times.is_some() || options.positions.is_some() {
        return Err(ExportError::new(
            "a claim is about the whole schedule, so it takes no --time or --position; a zone limits it to a stretch",
        ));
    }
    let schedule = source.schedule();
    let coverage = Analyser::default().verdict(&schedule, control).map_err(ExportError::new)?;
    let fault = match coverage.violations().first() {
        Some(violation) => Some(violation.describe(&schedule)),
        None => (coverage.meets_target() == Some(false)).then(|| "a target is missed".into()),
    };
    warnings.extend(
        fault.map(|fault| format!("the claim is false, so a solver will answer sat: {fault}")),
    );
    Claim::new(&schedule, coverage.idle_time().finite())
        .and_then(|claim| claim.to_smt_lib(control))
        .map_err(ExportError::new)
}
