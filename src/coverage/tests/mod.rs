mod brute_force;
mod cases;
mod properties;
