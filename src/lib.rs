mod figure;
mod construct;
mod coverage;
mod file;
mod limits;
mod number;
mod schedule;
#[cfg(test)]
mod testing;
mod wording;
