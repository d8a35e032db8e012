#pragma once

namespace sonomorph::db {

/// The main loop of a worker process: answers its parent's requests until that goes. False if this
/// process was not started as a worker.
bool serveAsWorker();

} // namespace sonomorph::db
