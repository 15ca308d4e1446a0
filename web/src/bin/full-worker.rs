//! The worker with its extras. The page fetches it when it first needs one of them.

fn main() {
    soloist_web::serve_page_with_extras();
}
