#pragma once

namespace sonomorph::system {

/// For choosing between data. Code that differs belongs in this folder's subfolders.
#ifdef _WIN32
inline constexpr bool isWindows = true;
#else
inline constexpr bool isWindows = false;
#endif

} // namespace sonomorph::system
