#pragma once

namespace sonomorph::db {

/// The life of a worker process: analyses what its pool sends, until the pool goes. False if no
/// pool started this process.
bool serveAsWorker();

} // namespace sonomorph::db
