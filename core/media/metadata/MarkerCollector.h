#pragma once

#include "core/media/metadata/Metadata.h"

#include <functional>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace sonomorph::metadata {

/// The limit per origin. Readers must go past it if the file does, so that the excess is noticed.
inline constexpr std::size_t mostMarkers = 5000;
inline constexpr std::size_t mostLabelBytes = 500;

/// Where a marker was found. Programs write the same markers in several ways, so only those of the
/// first origin that has any are kept. Loops are kept beside them.
enum class MarkerOrigin { Chunks, Chapters, CueText, CueBlock, Xmp, Loop };

class MarkerCollector {
public:
    /// The label is raw text. A marker whose times make no sense is dropped.
    void add(MarkerOrigin origin, double startS, double endS, std::string_view label);

    /// The same with times that count frames.
    void addFrames(MarkerOrigin origin, double start, double end, std::string_view label);

    /// Takes a tag that is a chapter, a loop point or a cue sheet, and returns whether it was one.
    bool addTag(std::string_view name, std::string_view value);

    bool has(MarkerOrigin origin) const { return entries_.contains(origin); }

    /// Sorted by time. `sampleRateHz` is called only if needed, and may return 0 for unknown.
    std::vector<Marker> markers(const std::function<int()>& sampleRateHz, int codePage) const;

    /// Whether a limit has dropped markers that `markers` would otherwise return.
    bool leavesSomeOut() const;

private:
    struct Entry {
        Marker marker;
        bool countsFrames = false;
    };

    void addEntry(MarkerOrigin origin, Entry entry);
    void addCueSheet(std::string_view sheet);
    void addFromTags();

    std::map<MarkerOrigin, std::vector<Entry>> entries_;
    std::map<std::string, std::string> tags_; ///< chapter and loop tags, to be paired up
    std::set<MarkerOrigin> cutShort_;         ///< origins that exceeded a limit
};

} // namespace sonomorph::metadata
