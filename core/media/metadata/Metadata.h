#pragma once

#include <map>
#include <string>
#include <vector>

namespace sonomorph::metadata {

/// Raised whenever the same file would give other metadata. A scan then reads the headers again,
/// and analyses only the files whose markers or channel layout turn out to differ.
inline constexpr int headersVersion = 1;

/// A cue point or region that a recorder or editor left in the file.
struct Marker {
    double startS = 0;
    double endS = 0; ///< equal to startS for a point
    std::string label;

    bool operator==(const Marker&) const = default;
};

/// What a file says about itself. All text is valid UTF-8.
struct Metadata {
    /// By lower-case name, such as "description" or "category". No value is empty.
    std::map<std::string, std::string> fields;
    std::vector<Marker> markers;

    bool operator==(const Metadata&) const = default;
};

} // namespace sonomorph::metadata
