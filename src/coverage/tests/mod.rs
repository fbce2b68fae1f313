mod brute_force;
mod cases;
mod edits;
mod gaps;
mod inspection;
mod properties;
mod regions;
mod zones;
