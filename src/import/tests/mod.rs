mod any_bytes;
mod logs;
mod maps;
mod noise;
mod routes;
mod times;
