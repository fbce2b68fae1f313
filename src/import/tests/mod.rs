mod any_bytes;
mod logs;
mod routes;
