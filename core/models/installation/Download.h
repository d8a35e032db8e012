#pragma once

#include "core/base/Result.h"

#include <functional>
#include <string>

namespace sonomorph::installation {

/// Fetches an HTTP or HTTPS address, following redirects, and fails on more than `mostBytes`.
/// `goOn` gets the byte count at least once a second, and cancels the download by returning false.
/// This is the programs' only access to the internet.
Result<std::string> download(const std::string& address, std::size_t mostBytes,
                             const std::function<bool(std::size_t)>& goOn);

} // namespace sonomorph::installation
