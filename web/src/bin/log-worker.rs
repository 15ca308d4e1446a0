//! The worker with the log readers in it. The page fetches it only when it is given a file.

fn main() {
    soloist_web::serve_page(Some(soloist_web::read_log));
}
