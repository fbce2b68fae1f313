mod any_bytes;
mod logs;
mod maps;
mod routes;
mod times;
