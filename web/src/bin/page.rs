//! The page and its worker are one module, so that the core is downloaded and compiled once.

fn main() {
    if web_sys::window().is_some() {
        soloist_web::show_page();
    } else {
        soloist_web::serve_page();
    }
}
