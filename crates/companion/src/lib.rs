//! The companion: an HTTP server that serves the page and runs Z3 for it, a child process a request.

pub mod child;
mod guard;
mod page;
mod pool;
mod reply;
mod routes;

use std::io;
use std::net::TcpListener;
use std::process::Command;
use std::sync::Arc;
use std::time::Duration;

use axum::{Router, middleware};
use guard::Guard;
pub use guard::Origin;
use hyper::server::conn::http1;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
pub use page::{HOW_TO_GET_THE_PAGE, has_page};
use soloist_api::Status;

/// How long a connection may stay open without sending the head of a request.
const HEAD_TIMEOUT: Duration = Duration::from_secs(30);

pub struct Config {
    /// What `/api/v1/status` answers. Its limits are enforced.
    pub status: Status,
    /// Pages hosted elsewhere that may use the companion.
    pub allowed_origins: Vec<Origin>,
    /// Makes the command that solves one [`child::Job`].
    pub solver: fn() -> io::Result<Command>,
}

/// Serves until the process is interrupted or told to end.
pub fn serve(listener: TcpListener, config: Config) -> io::Result<()> {
    let guard =
        Arc::new(Guard { address: listener.local_addr()?, allowed: config.allowed_origins });
    let pool = pool::Pool::new(config.solver, config.status.limits);
    let router = routes::router(config.status, pool)
        .layer(middleware::from_fn_with_state(guard, guard::admit));
    listener.set_nonblocking(true)?;
    // Dropping the runtime drops every job, which kills its child.
    tokio::runtime::Builder::new_current_thread().enable_all().build()?.block_on(async {
        let listener = tokio::net::TcpListener::from_std(listener)?;
        tokio::select! {
            never = accept(listener, router) => never,
            ended = end_signal() => ended,
        }
    })
}

async fn accept(listener: tokio::net::TcpListener, router: Router) -> ! {
    let mut http = http1::Builder::new();
    http.timer(TokioTimer::new()).header_read_timeout(HEAD_TIMEOUT);
    loop {
        match listener.accept().await {
            Ok((socket, _)) => {
                // Progress lines are small and should not wait for each other.
                let _ = socket.set_nodelay(true);
                let service = TowerToHyperService::new(router.clone());
                tokio::spawn(http.serve_connection(TokioIo::new(socket), service));
            }
            // Out of file descriptors, most likely: some will come free.
            Err(_) => tokio::time::sleep(Duration::from_millis(100)).await,
        }
    }
}

#[cfg(unix)]
async fn end_signal() -> io::Result<()> {
    use tokio::signal::unix::{SignalKind, signal};
    let mut terminate = signal(SignalKind::terminate())?;
    tokio::select! {
        interrupted = tokio::signal::ctrl_c() => interrupted,
        _ = terminate.recv() => Ok(()),
    }
}

#[cfg(not(unix))]
async fn end_signal() -> io::Result<()> {
    tokio::signal::ctrl_c().await
}
