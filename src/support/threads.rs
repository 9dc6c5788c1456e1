//! Starting threads, waking the screen from them, and surviving their panics.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// Starts a thread, which a machine may refuse.
pub(crate) fn spawn(work: impl FnOnce() + Send + 'static) -> std::io::Result<()> {
    std::thread::Builder::new().spawn(work).map(drop)
}

thread_local! {
static IS_CATCHING: std::cell::Cell<bool> = const { std::cell::Cell::new(false) };
}

/// Runs another crate's code on a file that may be damaged; `None` if that panics.
pub(crate) fn catch_panic<T>(work: impl FnOnce() -> T) -> Option<T> {
    let outer = IS_CATCHING.replace(true);
    let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(work));
    IS_CATCHING.set(outer);
    outcome.ok()
}

/// Lets `hook` see each panic that `catch_panic` will not turn into an error. It is given the usual
/// report to make.
pub(crate) fn on_panic(hook: impl Fn(&dyn Fn()) + Send + Sync + 'static) {
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if !IS_CATCHING.get() {
            hook(&|| report(panic));
        }
    }));
}

type Waker = Box<dyn Fn() + Send>;
static WAKER: Mutex<Option<Waker>> = Mutex::new(None);

/// Sets how `wake` reaches the event loop.
pub(crate) fn wake_by(waker: impl Fn() + Send + 'static) {
    *lock(&WAKER) = Some(Box::new(waker));
}

/// Tells an idle screen that there is news, so that it need not keep looking.
pub(crate) fn wake() {
    for waker in lock(&WAKER).iter() {
        waker();
    }
}

pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
