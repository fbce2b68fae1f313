mod brute_force;
mod cases;
mod gaps;
mod properties;
mod regions;
