mod brute_force;
mod cases;
mod gaps;
mod inspection;
mod properties;
mod regions;
