//! Every limit on input, in one place. `docs/files.md` lists them for users.

/// The size of a schedule file or a log.
pub(crate) const MAX_FILE_BYTES: usize = 128_000_000;

/// The digits of a written numerator or denominator, its exponent counted.
pub(crate) const MAX_DIGITS: usize = 10_000;

/// The legs of one period and of the margin in which its last gaps close. Each lap of a leg counts.
pub(crate) const MAX_LEGS: usize = 5_000_000;

/// The zones of a schedule, stations included.
pub(crate) const MAX_ZONES: usize = 1000;

/// The separate visits to all stations together, in one period.
pub(crate) const MAX_STATION_VISITS: usize = 5_000_000;

/// The unrolled legs, each counted once for every zone or part of one that it passes.
pub(crate) const MAX_ZONE_PASSES: usize = 30_000_000;

/// The points of a route.
pub(crate) const MAX_ROUTE_POINTS: usize = 500_000;

/// The digits that the unrolled legs hold together.
pub(crate) const MAX_UNROLLED_DIGITS: usize = 1_000_000_000;

/// The digits of an area or a total speed. A sum of unrelated fractions grows with each term, its cost as the square.
pub(crate) const MAX_SUM_DIGITS: usize = 100_000;

/// The pixels of an exported image.
pub(crate) const MAX_PIXELS: u64 = 100_000_000;

/// The rows of a timetable, or the points of its tracks. A spreadsheet holds about as many.
pub(crate) const MAX_TIMETABLE_ROWS: usize = 1_000_000;

/// The pages of a timetable's sheets.
pub(crate) const MAX_PAGES: usize = 1000;
