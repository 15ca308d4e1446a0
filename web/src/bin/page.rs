//! The page and its workers are one program, so that the core is downloaded and compiled once.

fn main() {
    if web_sys::window().is_some() {
        soloist_web::show_page();
    } else {
        soloist_web::start_worker();
    }
}
